#include <diffquant/design/Plexes.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/Parallel.h>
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

    /// The p-value, had `shift` been added to the change. A test that is no t test counts as the t test with its change and p-value.
    double shiftedP(const TestResult& row, double shift)
    {
      if (row.absenceDirection() != 0 || row.has(Flag::DetectionDiffers)) return row.p;
      const double df = row.df > 0 ? row.df : infinite;
      const bool is_t_test = std::abs(row.statistic * row.se - row.log2fc) < 1e-9 * row.se;
      const double error = is_t_test ? row.se : std::abs(row.log2fc) / twoSidedQuantile(std::max(row.p, 1e-100), df);
      return error > 0 && !isMissing(row.p) ? twoSidedP((row.log2fc + shift) / error, df) : row.p;
    }

    /// The calls that, with `shift` added to every change, are not significant or have the other sign.
    std::vector<int> findLostCalls(const ContrastResults& contrast, double fdr, double shift)
    {
      std::vector<int> calls = callsOf(contrast, fdr);
      std::erase_if(calls, [&](int p) { return contrast.tests[p].absenceDirection() != 0; });
      if (calls.empty()) return calls;
      std::vector<double> shifted(contrast.tests.size());
      parallelFor(length(shifted), [&](int p) { shifted[p] = shiftedP(contrast.tests[p], shift); });
      const std::vector<double> adjusted = adjustBenjaminiHochberg(shifted);
      std::erase_if(calls,
                    [&](int p) { return adjusted[p] < fdr && !(contrast.tests[p].log2fc * (contrast.tests[p].log2fc + shift) < 0); });
      return calls;
    }

    double smallChangeOf(const Contrast& contrast, const Design& design)
    {
      return small_change / spanOf(contrast, design);
    }
  }

  double spanOf(const Contrast& contrast, const Design& design)
  {
    if (!contrast.isSlope()) return 1;
    std::vector<double> values;
    for (const Covariate& part :
         std::span(design.covariates).subspan(contrast.slope, std::max<std::size_t>(1, contrast.by_condition.size())))
      std::ranges::copy(presentValues(part.value), std::back_inserter(values));
    const auto [least, greatest] = std::ranges::minmax(values);
    return greatest - least;
  }

  std::vector<int> findSmallCalls(const Results& results, const ContrastResults& contrast, double fdr)
  {
    const double limit = smallChangeOf(contrast.contrast, results.design);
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
      if (!results.proteome && results.min_log2fc == 0) effects[c].dependent_calls = findLostCalls(contrast, fdr, -effects[c].added);
    }
    return effects;
  }

  void announceSmallCalls(const Results& results, const ContrastResults& contrast, double fdr, RunLog& log)
  {
    if (contrast.contrast.isJoint()) return;
    const int calls = length(callsOf(contrast, fdr));
    const double limit = smallChangeOf(contrast.contrast, results.design);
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
