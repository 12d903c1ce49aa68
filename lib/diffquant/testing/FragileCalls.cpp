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

    /// What turns the contrast's log2FC into the change between its two ends.
    double spanOf(const Contrast& contrast, const Design& design)
    {
      if (!contrast.isSlope()) return 1;
      const auto [least, greatest] = std::ranges::minmax(presentValues(design.covariates[contrast.slopeTerms().front().slope].value));
      return greatest - least;
    }

    /// The calls whose statistic, with `shift` added to the change, falls short of the weakest call's or has the other sign.
    int countLostCalls(const ContrastResults& contrast, std::span<const int> calls, double shift)
    {
      const std::vector<TestResult> rows = pick(contrast.tests, calls);
      double weakest = infinite;
      for (const TestResult& row : rows)
        if (row.absenceDirection() == 0) weakest = std::fmin(weakest, std::abs(row.log2fc) / row.se);
      const auto is_lost = [&](const TestResult& row) {
        return row.absenceDirection() == 0 && (row.log2fc + shift) / std::copysign(row.se, row.log2fc) < weakest;
      };
      return static_cast<int>(std::ranges::count_if(rows, is_lost));
    }
  }

  void announceSmallCalls(const Results& results, const ContrastResults& contrast, double fdr, RunLog& log)
  {
    if (contrast.contrast.isJoint()) return;
    const std::vector<int> calls = callsOf(contrast, fdr);
    const double limit = small_change / spanOf(contrast.contrast, results.design);
    if (calls.empty() || results.min_log2fc >= limit) return;
    const auto is_small = [&](int p) { return contrast.tests[p].absenceDirection() == 0 && std::abs(contrast.tests[p].log2fc) < limit; };
    const auto small = static_cast<int>(std::ranges::count_if(calls, is_small));
    const bool advise = areMany(small, length(calls), 0.2) && results.min_log2fc == 0;
    log.info("Of these {} calls, {} {} under 1.2-fold{}.{}", calls.size(), small, small == 1 ? "is" : "are",
             contrast.contrast.isSlope() ? " over the whole range of the column" : "",
             advise
                 ? fmt::format(" A slight bias of preparation or normalisation is enough to make such calls. -min_log2fc {:.2g} tests "
                               "whether a change exceeds 1.2-fold, and keeps the false discovery rate, which a filter on log2FC does not.",
                               limit)
                 : "");
  }

  void announceCallsOfNormalization(const Results& results, double fdr, RunLog& log)
  {
    if (results.proteome || results.min_log2fc > 0 || results.offsets.empty()) return;
    const Design model = withPlexBlock(results.design);
    const Matrix x = model.modelMatrix();
    const LeastSquares solver(x, model.testedSamples());
    const std::vector<double> effects = solver.fit(results.offsets).effects;
    std::string text;
    int most = 0;
    for (const ContrastResults& contrast : results.contrasts)
    {
      const auto weights = contrast.contrast.isJoint() ? std::nullopt : solver.weigh(model.weightsOf(contrast.contrast));
      if (!weights) continue;
      const double shift = dot(*weights, effects);
      const std::vector<int> calls = callsOf(contrast, fdr);
      const int lost = countLostCalls(contrast, calls, shift);
      if (lost <= most || !areMany(lost, length(calls), 0.1)) continue;
      most = lost;
      text =
          fmt::format("Normalisation added {:+.2g} to the log2FC of '{}', and about {} of its {} calls depend on that. They stand if the "
                      "samples differed so much in loading; -normalization none takes them as loaded equally.",
                      -shift, contrast.contrast.label, lost, calls.size());
    }
    if (most > 0) log.info("{}", text);
  }
}
