#include <diffquant/design/Confounding.h>
#include <diffquant/design/JointTests.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/sets/RowTests.h>
#include <diffquant/sets/ScoreTests.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// Enough to know how the changes vary among the proteins. Random subjects take a search for each.
    constexpr int most_mixed_fits = 1500;
    /// Proteins of one intensity do not lose their values quite alike, so this share of the allowance for depth counts as an error.
    constexpr double depth_doubt = 0.1;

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

    SetTest testAgainstChance(const TestResult& score, const ChangeVariances& proteins, double chance_factor, double depth_error)
    {
      if (!(score.se > 0)) return {};
      const double own = score.se * score.se;
      const double if_independent = chance_factor * proteins.of_errors;
      const double of_chance = chance_factor * proteins.of_truth + depth_error * depth_error;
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

    /// Of the conditions that the contrast involves, the greatest share of samples with a value.
    double bestCoverage(std::span<const double> abundances, std::span<const std::vector<int>> sides)
    {
      double best = 0;
      for (const std::vector<int>& samples : sides) best = std::max(best, 1.0 * countPresent(pick(abundances, samples)) / length(samples));
      return best;
    }

    /// For each protein, the part of its allowance for depth that is in doubt. One that is rare on both sides has little to lose to a
    /// shallow run, and one that both lack has nothing, so there it is up to all.
    std::vector<double> findDepthErrors(const Contrast& contrast, const VisitMeans& study, const Matrix& depth_shifts)
    {
      const std::vector<double> influence = influenceOn(contrast, study.model);
      std::vector<std::vector<int>> sides;
      for (int c = 0; c < length(study.model.conditions); ++c)
        if (contrast.involves(c)) sides.push_back(study.model.samplesOf(c));
      std::vector<double> errors(depth_shifts.rows());
      for (int p = 0; p < length(errors); ++p)
        errors[p] =
            std::max(depth_doubt, std::pow(1 - bestCoverage(study.abundances.row(p), sides), 2)) * dot(influence, depth_shifts.row(p));
      return errors;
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

  std::vector<std::vector<SetTest>> testScores(const SetScores& sets, const VisitMeans& study, const ScaledAbundances& proteins,
                                               const Contrasts& contrasts, const RunLog& log)
  {
    const Design& model = study.model;
    const Matrix& scaled = proteins.values;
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
        const std::vector<double> depth_errors = findDepthErrors(directions[next], study, proteins.depth_shifts);
        const RowTests row_tests(of_proteins, surveyor, next++);
        const ChangeVariances among_proteins = splitVarianceOfChanges(row_tests.of(of_proteins));
        const std::vector<TestResult> scores = row_tests.of(of_sets);
        for (int i = 0; i < length(scores); ++i)
          in_direction.push_back(
              testAgainstChance(scores[i], among_proteins, sets.chance_factors[i], mean(pick(depth_errors, sets.places[i]))));
        log.progress("Testing sets", static_cast<double>(next) / length(directions));
      }
      tests.push_back(contrast.isJoint() ? combineDirections(own) : std::move(own.front()));
    }
    return tests;
  }
}
