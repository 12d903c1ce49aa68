#pragma once
// Which samples deserve a second look. docs/report.md gives the rules in brief.

#include <diffquant/base/RunLog.h>
#include <diffquant/review/UnusedColumns.h>

namespace DiffQuant
{
  struct Finding
  {
    enum class Kind
    {
      FewValues,
      StandsApart,
      CloserToOther
    };

    int sample; ///< Of Results::design.
    Kind kind;
    std::string text;
  };

  struct SampleReview
  {
    std::vector<Finding> findings;
    std::vector<UnusedColumn> omitted; ///< What these explain is held against no sample.
    int judged = 0;                    ///< Samples with enough replicates and proteins to be compared.
    std::string scope;                 ///< In words: what was compared, and what could not be judged.
  };

  [[nodiscard]] SampleReview reviewSamples(const Results& results, const SampleSpace& space);

  enum class Suspicion
  {
    Swaps, ///< For every analysis. The other findings are common in sound cohorts, and want the report's plots to judge them by.
    All
  };

  /// Names the columns that the model lacks, and makes a warning of each finding, unless an earlier message has said as much.
  void warnOfOddSamples(const Results& results, Suspicion wanted, RunLog& log);
}
