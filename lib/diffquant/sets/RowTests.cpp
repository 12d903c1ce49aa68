#include <diffquant/design/Plexes.h>
#include <diffquant/sets/RowTests.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/Reml.h>
#include <diffquant/testing/AcrossPlexes.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// Proteins may share one ratio of the plexes' variance to the samples'. Sets may not: some have members that share their plex's
    /// effect.
    std::optional<MixedModelData> withRandomPlexes(const Design& model)
    {
      const Design plain = withoutPlexBlock(model);
      if (model.random_subjects || !hasReplicatePlexes(plain)) return std::nullopt;
      return MixedModelData{{}, plain.modelMatrix(), plain.testedColumns(), {model.plexes().category}};
    }
  }

  Tester fitRows(Matrix rows, const Design& model, const Contrasts& contrasts)
  {
    RunLog unheard;
    const int count = rows.rows();
    const Moderator unmoderated = [](const std::vector<Variance>& residuals) {
      return Stratum{residuals, std::vector<Variance>(residuals.size()), infinite, 1e-20};
    };
    LinearFits fits = model.random_subjects ? LinearFits(count, length(contrasts)) : fitProteins(rows, model, contrasts, {}, unheard);
    Stratum stratum = unmoderated(fits.residuals);
    // With random subjects this takes the variances that are fit for a prior: those of lmerTest gain degrees of freedom whenever a
    // row's subjects happen to show no variance.
    TestInput input{.model = model,
                    .contrasts = contrasts,
                    .abundances = std::move(rows),
                    .across_plexes = contrastsAcrossPlexes(model, contrasts),
                    .reference_noise = std::vector<double>(count, infinite)};
    return {std::move(input), std::move(fits), std::move(stratum), unmoderated, unheard};
  }

  RowTests::RowTests(const Tester& proteins, const VarianceSurvey& surveyor, int contrast)
      : contrast_(contrast), weights_(proteins.input().model.weightsOf(proteins.input().contrasts[contrast])),
        across_plexes_(std::ranges::count(proteins.input().across_plexes, contrast) > 0)
  {
    const TestInput& input = proteins.input();
    if (across_plexes_) random_plexes_ = withRandomPlexes(input.model);
    const ContrastSurvey survey = surveyor.examine(input.contrasts[contrast]);
    const auto as_fitted = [&](int row) {
      const TestResult test = asModelled_(proteins, row);
      return Variance{test.se * test.se, test.df};
    };
    if (survey.model == nullptr || !survey.isUnderstatedBy(as_fitted, input.model.random_subjects)) return;
    clusters_ = survey.model;
    factors_ = survey.groupFactors(length(input.model.conditions));
  }

  std::vector<TestResult> RowTests::of(const Tester& tester) const
  {
    std::vector<TestResult> tests(tester.input().abundances.rows());
    parallelFor(length(tests), [&](int row) { tests[row] = test_(tester, row); });
    return tests;
  }

  TestResult RowTests::asModelled_(const Tester& tester, int row) const
  {
    if (!random_plexes_) return tester.test(row, contrast_);
    const std::span<const double> values = tester.input().abundances.row(row);
    const RemlFit fit(observedRows(values, indices(length(values)), *random_plexes_));
    const LinearEstimate found = fit.estimate(weights_);
    if (!(found.df > 0)) return {};
    const Variance variance = fit.unboundedVariance(weights_);
    const double centred_away = tester.input().contrasts[contrast_].sumOfWeights() * mean(values);
    return {.log2fc = found.value + centred_away, .se = variance.df > 0 ? std::sqrt(variance.value) : missing, .df = variance.df};
  }

  TestResult RowTests::test_(const Tester& tester, int row) const
  {
    TestResult modelled = asModelled_(tester, row);
    if (clusters_ == nullptr || isMissing(modelled.se)) return modelled;
    const SandwichEstimate found = SandwichFit(*clusters_, tester.input().abundances.row(row), {}).estimate(weights_);
    const Variance own = found.own(factors_);
    const double error = std::sqrt(own.value * found.unscaledVariance(factors_));
    if (!(error > (across_plexes_ ? modelled.se : 0))) return modelled; // the sandwich does not see the plexes' part
    return {.log2fc = found.change, .se = error, .df = across_plexes_ ? std::min(own.df, modelled.df) : own.df};
  }
}
