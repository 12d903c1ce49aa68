#pragma once
// Significant results that a slight bias would explain. The false discovery rate knows only the scatter of replicates.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// What turns the contrast's log2FC into the change between its two ends: the range of a slope's column in the whole study, else 1.
  [[nodiscard]] double spanOf(const Contrast& contrast, const Design& design);

  /// The significant rows whose change is under 1.2-fold. A joint test has no fold change, and that of an absence is only a bound.
  [[nodiscard]] std::vector<int> findSmallCalls(const Results& results, const ContrastResults& contrast, double fdr);

  /// What normalisation did to one contrast.
  struct NormalizationEffect
  {
    double added = missing; ///< To every log2FC, before any adjustment for a proteome; missing for a joint test.
    /// The significant rows that would not be so without it. Not known for tests against a threshold, or apart from a proteome.
    std::optional<std::vector<int>> dependent_calls;
  };

  /// One for each contrast.
  [[nodiscard]] std::vector<NormalizationEffect> weighNormalization(const Results& results, double fdr);

  /// Says how many findSmallCalls finds, if any, and, if they are many, what -min_log2fc does.
  void announceSmallCalls(const Results& results, const ContrastResults& contrast, double fdr, RunLog& log);

  /// Says, for the contrast that has most, how many calls depend on the normalisation, if they are many.
  void announceCallsOfNormalization(const Results& results, double fdr, RunLog& log);
}
