#pragma once
// Which samples deserve a second look. The rules are in docs/report.md.

#include <diffquant/report/SampleSpace.h>

namespace DiffQuant::Report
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
    int judged = 0;    ///< Samples with enough replicates and proteins to be compared.
    std::string scope; ///< In words: what was compared, and what could not be judged.
  };

  [[nodiscard]] SampleReview reviewSamples(const Results& results, const SampleSpace& space);
}
