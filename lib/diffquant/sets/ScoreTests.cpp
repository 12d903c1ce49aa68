#include <diffquant/design/Confounding.h>
#include <diffquant/design/JointTests.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/sets/ScoreTests.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/testing/Tester.h>
#include <diffquant/testing/VarianceSurvey.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// Enough to know how the changes vary among the proteins. Random subjects take a search for each.
    constexpr int most_mixed_fits = 1500;
    /// Proteins of one intensity do not lose their values quite alike, so this share of the allowance for depth counts as an error.
    constexpr double depth_doubt = 0.1;

    /// Without moderation: sets overlap and differ in size, so they have no prior in common.
    Tester fitRows(Matrix rows, const Design& model, const Contrasts& contrasts)
    {
      RunLog unheard;
      const int count = rows.rows();
      const Moderator unmoderated = [](const std::vector<Variance>& residuals) {
        return Stratum{residuals, std::vector<Variance>(residuals.size()), infinite, 1e-20};
      };
      LinearFits fits = model.random_subjects ? LinearFits(count, length(contrasts)) : fitProteins(rows, model, contrasts, {}, unheard);
      Stratum stratum = unmoderated(fits.residuals);
      TestInput input{.model = model,
                      .contrasts = contrasts,
                      .abundances = std::move(rows),
                      .across_plexes = contrastsAcrossPlexes(model, contrasts),
                      .reference_noise = std::vector<double>(count, infinite),
                      .moderated = false};
      return {std::move(input), std::move(fits), std::move(stratum), unmoderated, unheard};
    }

    /// The t tests of one contrast. Where the proteins show that its variance is not the pooled one, each row has that of its subjects' own
    /// residuals.
    class RowTests
    {
    public:
      RowTests(const Tester& proteins, const VarianceSurvey& surveyor, int contrast) : contrast_(contrast)
      {
        const TestInput& input = proteins.input();
        const ContrastSurvey survey = surveyor.examine(input.contrasts[contrast]);
        const auto as_fitted = [&](int row) {
          const TestResult test = proteins.test(row, contrast);
          return Variance{test.se * test.se, test.df};
        };
        if (survey.model == nullptr || !survey.isUnderstatedBy(as_fitted, input.model.random_subjects)) return;
        clusters_ = survey.model;
        factors_ = survey.groupFactors(length(input.model.conditions));
      }

      [[nodiscard]] std::vector<TestResult> of(const Tester& tester) const
      {
        std::vector<TestResult> tests(tester.input().abundances.rows());
        parallelFor(length(tests), [&](int row) { tests[row] = test_(tester, row); });
        return tests;
      }

    private:
      [[nodiscard]] TestResult test_(const Tester& tester, int row) const
      {
        const TestResult pooled = tester.test(row, contrast_);
        if (clusters_ == nullptr || isMissing(pooled.p)) return pooled;
        const TestInput& input = tester.input();
        const SandwichEstimate found =
            SandwichFit(*clusters_, input.abundances.row(row), {}).estimate(input.model.weightsOf(input.contrasts[contrast_]));
        const Variance own = found.own(factors_);
        const double error = std::sqrt(own.value * found.unscaledVariance(factors_));
        const bool across = std::ranges::count(input.across_plexes, contrast_) > 0; // the sandwich does not see the plexes' part
        if (!(error > (across ? pooled.se : 0))) return pooled;
        return {.log2fc = found.change, .se = error, .df = own.df};
      }

      int contrast_;
      const ClusteredModel* clusters_ = nullptr;
      std::vector<double> factors_;
    };

    /// What the changes of all proteins are made of.
    struct ChangeVariances
    {
      double of_errors = 0;
      double of_truth = 0;
    };

    ChangeVariances splitVarianceOfChanges(std::span<const TestResult> proteins)
    {
      std::vector<double> changes;
      RunningMean squared_error;
      for (const TestResult& protein : proteins)
      {
        changes.push_back(protein.log2fc);
        squared_error.add(protein.se * protein.se);
      }
      return {squared_error.value(), std::fmax(0, variance(changes) - squared_error.value())};
    }

    SetTest testAgainstChance(const TestResult& score, const ChangeVariances& proteins, double chance_factor, double depth_shift)
    {
      if (!(score.se > 0)) return {};
      const double own = score.se * score.se;
      const double if_independent = chance_factor * proteins.of_errors;
      const double of_chance = chance_factor * proteins.of_truth + std::pow(depth_doubt * depth_shift, 2);
      const double t = score.log2fc / std::sqrt(own + of_chance);
      // Satterthwaite's, with the second part known. A set whose own variance came out too low would gain most, so here it has at
      // least that of independent members.
      const double df = score.df * std::pow(1 + of_chance / std::fmax(own, if_independent), 2);
      return {.statistic = t, .df = df, .p = twoSidedP(t, df)};
    }

    /// The factor of each sample in the contrast's estimate, leaving blocks aside where they stand in its way.
    std::vector<double> influenceOn(const Contrast& contrast, Design model)
    {
      if (!isEstimable(model, {contrast})) model.blocks.clear();
      const LeastSquares fit(model.modelMatrix(), model.testedSamples());
      const std::optional<std::vector<double>> basis = fit.weigh(model.weightsOf(contrast));
      return basis ? fit.influence(*basis) : std::vector<double>();
    }

    /// A joint test has one for each condition's deviation; one is enough if they are all the same but for their sign.
    Contrasts directionsOf(const Contrast& contrast, const Design& model)
    {
      if (!contrast.isJoint()) return {contrast};
      Contrasts deviations = listDeviations(contrast, length(model.conditions));
      if (hypothesisOf(contrast, model).rows() == 1) deviations.resize(1);
      return deviations;
    }

    /// By Bonferroni's bound. An F test would call random sets where the proteins vary most in one of the directions.
    std::vector<SetTest> combineDirections(std::span<const std::vector<SetTest>> directions)
    {
      std::vector<SetTest> combined(directions.front().size());
      for (int set = 0; set < length(combined); ++set)
        for (const std::vector<SetTest>& tests : directions)
          if (!isMissing(tests[set].p)) combined[set].p = std::fmin(combined[set].p, std::min(1.0, length(directions) * tests[set].p));
      return combined;
    }
  }

  std::vector<std::vector<SetTest>> testScores(const SetScores& sets, const Matrix& scaled, const Design& model, const Contrasts& contrasts,
                                               const RunLog& log)
  {
    Contrasts directions;
    for (const Contrast& contrast : contrasts) std::ranges::move(directionsOf(contrast, model), std::back_inserter(directions));
    const std::vector<int> surveyed = evenSelection(indices(scaled.rows()), model.random_subjects ? most_mixed_fits : scaled.rows());
    const Tester of_proteins = fitRows(scaled.selectRows(surveyed), model, directions);
    const Tester of_sets = fitRows(sets.scores, model, directions);
    const VarianceSurvey surveyor(model, model.random_subjects || Subjects(model).arePaired(), of_proteins.input().abundances, Matrix());

    std::vector<std::vector<SetTest>> tests;
    int next = 0;
    for (const Contrast& contrast : contrasts)
    {
      std::vector<std::vector<SetTest>> own(directionsOf(contrast, model).size());
      for (std::vector<SetTest>& in_direction : own)
      {
        const std::vector<double> influence = influenceOn(directions[next], model);
        const RowTests row_tests(of_proteins, surveyor, next++);
        const ChangeVariances among_proteins = splitVarianceOfChanges(row_tests.of(of_proteins));
        for (const TestResult& score : row_tests.of(of_sets))
          in_direction.push_back(testAgainstChance(score, among_proteins, sets.chance_factors[in_direction.size()],
                                                   dot(influence, sets.depth_shifts.row(length(in_direction)))));
        log.progress("Testing sets", static_cast<double>(next) / length(directions));
      }
      tests.push_back(contrast.isJoint() ? combineDirections(own) : std::move(own.front()));
    }
    return tests;
  }
}
