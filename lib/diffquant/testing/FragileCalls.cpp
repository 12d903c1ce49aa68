#include <diffquant/design/Plexes.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/testing/FragileCalls.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr double small_change = 0.263; ///< log2 of 1.2.

    bool areMany(int some, int calls, double share)
    {
      return some >= 10 && some >= share * calls;
    }

    std::vector<int> callsOf(const ContrastResults& contrast, double fdr)
    {
      return indicesWhere(length(contrast.tests), [&](int p) { return contrast.tests[p].adjusted_p < fdr; });
    }

    /// The calls whose statistic, with `shift` added to the change, falls short of the weakest call's or has the other sign.
    std::optional<std::vector<int>> findLostCalls(const ContrastResults& contrast, std::vector<int> calls, double shift)
    {
      std::erase_if(calls, [&](int p) { return contrast.tests[p].absenceDirection() != 0; });
      double weakest = infinite;
      for (const TestResult& row : pick(contrast.tests, calls)) weakest = std::fmin(weakest, std::abs(row.log2fc) / row.se);
      if (!calls.empty() && weakest == infinite) return std::nullopt; // a test without standard errors
      std::erase_if(calls, [&](int p) {
        const TestResult& row = contrast.tests[p];
        return !((row.log2fc + shift) / std::copysign(row.se, row.log2fc) < weakest);
      });
      return calls;
    }
  }

  double spanOf(const Contrast& contrast, const Design& design)
  {
    if (!contrast.isSlope()) return 1;
    const auto [least, greatest] = std::ranges::minmax(presentValues(design.covariates[contrast.slopeTerms().front().slope].value));
    return greatest - least;
  }

  std::vector<int> findSmallCalls(const Results& results, const ContrastResults& contrast, double fdr)
  {
    const double limit = small_change / spanOf(contrast.contrast, results.design);
    return indicesWhere(length(contrast.tests), [&](int p) {
      const TestResult& row = contrast.tests[p];
      return row.adjusted_p < fdr && row.absenceDirection() == 0 && std::abs(row.log2fc) < limit;
    });
  }

  std::vector<NormalizationEffect> weighNormalization(const Results& results, double fdr)
  {
    std::vector<NormalizationEffect> effects(results.contrasts.size());
    if (results.offsets.empty()) return effects;
    const Design model = withPlexBlock(results.design);
    const Matrix x = model.modelMatrix();
    const LeastSquares solver(x, model.testedSamples());
    const std::vector<double> coefficients = solver.fit(results.offsets).effects;
    for (int c = 0; c < length(effects); ++c)
    {
      const ContrastResults& contrast = results.contrasts[c];
      const auto weights = contrast.contrast.isJoint() ? std::nullopt : solver.weigh(model.weightsOf(contrast.contrast));
      if (!weights) continue;
      effects[c].added = -dot(*weights, coefficients);
      if (!results.proteome && results.min_log2fc == 0)
        effects[c].dependent_calls = findLostCalls(contrast, callsOf(contrast, fdr), -effects[c].added);
    }
    return effects;
  }

  void announceSmallCalls(const Results& results, const ContrastResults& contrast, double fdr, RunLog& log)
  {
    if (contrast.contrast.isJoint()) return;
    const int calls = length(callsOf(contrast, fdr));
    const double limit = small_change / spanOf(contrast.contrast, results.design);
    const int small = length(findSmallCalls(results, contrast, fdr));
    if (small == 0 || results.min_log2fc >= limit) return;
    const std::string advice =
        fmt::format(" A slight bias of preparation or normalisation is enough to make such a change significant. -min_log2fc {:.2g} tests "
                    "whether a change exceeds 1.2-fold, and keeps the false discovery rate, which a filter on log2FC does not.",
                    limit);
    log.info("{} of the significant changes {} under 1.2-fold{}.{}", small, small == 1 ? "is" : "are",
             contrast.contrast.isSlope() ? " over the whole range of the column" : "",
             areMany(small, calls, 0.2) && results.min_log2fc == 0 ? advice : "");
  }

  void announceCallsOfNormalization(const Results& results, double fdr, RunLog& log)
  {
    const std::vector<NormalizationEffect> effects = weighNormalization(results, fdr);
    std::string text;
    int most = 0;
    for (int c = 0; c < length(effects); ++c)
    {
      const int calls = length(callsOf(results.contrasts[c], fdr));
      const int lost = length(effects[c].dependent_calls.value_or(std::vector<int>()));
      if (lost <= most || !areMany(lost, calls, 0.1)) continue;
      most = lost;
      text = fmt::format("Normalisation added {:+.2g} to every log2FC of '{}', and about {} of its {} significant changes depend on that. "
                         "They stand if the samples differed so much in loading; -normalization none takes them as loaded equally.",
                         effects[c].added, results.contrasts[c].contrast.label, lost, calls);
    }
    if (most > 0) log.info("{}", text);
  }
}
