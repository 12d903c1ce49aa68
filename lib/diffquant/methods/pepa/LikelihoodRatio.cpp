#include <diffquant/methods/pepa/LikelihoodRatio.h>
#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Pepa
{
  namespace
  {
    /// What the null fits of some peptides add up to.
    struct NullFit
    {
      int peptides = 0;
      double squares = 0;
      double df = 0;

      void add(const NullFit& more) { *this = {peptides + more.peptides, squares + more.squares, df + more.df}; }
    };

    /// The normal equations of a change common to some peptides: information × change = score.
    struct ChangeFit
    {
      std::vector<double> score;
      Matrix information;

      explicit ChangeFit(int columns = 0) : score(columns), information(columns, columns, 0) {}
    };

    struct GroupFit
    {
      NullFit null;
      ChangeFit change;
    };

    GroupFit fitGroup(const SampleModel& model, std::span<const FeatureRef> features)
    {
      thread_local Regression fit;
      const int columns = model.testedColumns();
      GroupFit group{{}, ChangeFit(columns)};
      for (const FeatureRef feature : features)
      {
        model.fitNull(feature, fit);
        if (!fit.informative()) continue;
        group.null.add({1, simdDot(fit.residuals, fit.residuals), static_cast<double>(fit.observed - fit.free_rank)});
        for (int a = 0; a < columns; ++a)
        {
          group.change.score[a] += simdDot(fit.adjusted.row(a), fit.residuals);
          for (int b = 0; b < columns; ++b) group.change.information(a, b) += simdDot(fit.adjusted.row(a), fit.adjusted.row(b));
        }
      }
      return group;
    }

    /// Fills in one group for each slope, whose null fit has the other slopes.
    void fitGroupBySlope(const SampleModel& model, std::span<const FeatureRef> features, int g,
                         std::vector<std::vector<GroupFit>>& by_slope)
    {
      thread_local Regression fit;
      for (const FeatureRef feature : features)
      {
        model.fitNull(feature, fit);
        fit.fitChanges();
        const double squares = simdDot(fit.residuals, fit.residuals);
        for (int k = 0; k < length(by_slope); ++k)
        {
          const Coefficient& slope = fit.coefficients[k];
          if (!slope.informative()) continue;
          GroupFit& group = by_slope[k][g];
          group.null.add({1, squares + slope.change * slope.change * slope.information, fit.observed - fit.rank + 1.0});
          group.change.score[0] += slope.change * slope.information;
          group.change.information(0, 0) += slope.information;
        }
      }
    }

    /// The squares that the change explains, and the number of its coefficients that can be estimated.
    std::pair<double, int> explain(const ChangeFit& fit)
    {
      const SymmetricEigen eigen = decomposeSymmetric(fit.information);
      double squares = 0;
      int rank = 0;
      for (int e = 0; e < length(eigen.values); ++e)
      {
        if (eigen.values[e] <= 1e-9) continue;
        squares += std::pow(simdDot(eigen.vectors.column(e), fit.score), 2) / eigen.values[e];
        ++rank;
      }
      return {squares, rank};
    }

    void testProtein(const ChangeFit& fit, const NullFit& component, double scale, RatioTest& test)
    {
      const auto [explained, rank] = explain(fit);
      const double left = component.squares - explained;
      // Each peptide's mean counts as an observation, as in the paper; other coefficients do not, or pairing would double the statistic.
      const double observations = component.df + component.peptides;
      test.rank = rank;
      test.residual_df = component.df - rank;
      test.squares = {component.squares / observations, left / observations, observations};
      test.tested = rank > 0 && left > 1e-12 * component.squares && left > 1e-20 * observations;
      if (scale == 0 || rank == 0) return;
      test.change = scale * fit.score[0] / fit.information(0, 0);
      if (test.tested) test.se = scale * std::sqrt(left / test.residual_df / fit.information(0, 0));
    }

    void addFudgeFactor(RatioTests& tests)
    {
      std::vector<MeanSquares> squares;
      double sum = 0;
      for (const RatioTest& test : tests.proteins)
      {
        if (!test.tested) continue;
        squares.push_back(test.squares);
        sum += test.squares.changed;
      }
      tests.fudge = chooseFudgeFactor(squares);
      tests.weight = 1 + tests.fudge / (sum / length(squares));
    }

    RatioTests testGroups(std::span<const GroupFit> groups, const Graph& proteins, double scale, const std::vector<bool>& eligible,
                          Components components)
    {
      std::vector<int> used(groups.size());
      std::ranges::transform(groups, used.begin(), [](const GroupFit& group) { return group.null.peptides; });
      std::vector<int> component = findComponents(proteins, used);
      if (components == Components::Global)
        for (int& number : component) number = std::min(number, 0);
      std::vector<NullFit> nulls(proteins.size());
      for (int g = 0; g < length(groups); ++g)
        if (used[g] > 0) nulls[component[proteins.nodes[g].front()]].add(groups[g].null);

      RatioTests tests{std::vector<RatioTest>(proteins.size())};
      parallelFor(proteins.size(), [&](int j) {
        if (component[j] < 0) return;
        RatioTest& test = tests.proteins[j];
        test.component = component[j];
        test.component_peptides = nulls[component[j]].peptides;
        ChangeFit fit(length(groups.front().change.score));
        for (const int g : proteins.groups[j])
        {
          test.peptides += used[g];
          test.shared_peptides += proteins.nodes[g].size() > 1 ? used[g] : 0;
          addScaled(fit.score, 1, groups[g].change.score);
          addScaled(fit.information.values(), 1, groups[g].change.information.values());
        }
        if (eligible[j]) testProtein(fit, nulls[component[j]], scale, test);
      });
      if (components == Components::Local) addFudgeFactor(tests);
      return tests;
    }
  }

  double RatioTests::statistic(int protein, Variant method) const
  {
    if (!proteins[protein].tested) return missing;
    return proteins[protein].squares.statistic(method == Variant::Ml ? 0 : fudge) * (method == Variant::MapReweighted ? weight : 1);
  }

  double RatioTests::pValue(int protein, Variant method) const
  {
    return chiSquaredUpperTail(statistic(protein, method), proteins[protein].rank);
  }

  RatioTests testRatios(const Peptides& peptides, const Graph& proteins, const Contrast& contrast, const std::vector<bool>& eligible,
                        Components components, const RunLog& log)
  {
    const SampleModel model = peptides.model(contrast);
    std::vector<GroupFit> groups(peptides.features.size());
    log.forEach("Fitting peptides", length(groups), [&](int g) { groups[g] = fitGroup(model, peptides.features[g]); });
    return testGroups(groups, proteins, model.scale(), eligible, components);
  }

  std::vector<RatioTests> testRatiosOfSlopes(const Peptides& peptides, const Graph& proteins, const SampleModel& model,
                                             const std::vector<bool>& eligible, Components components, const RunLog& log)
  {
    std::vector by_slope(model.testedColumns(), std::vector(peptides.features.size(), GroupFit{{}, ChangeFit(1)}));
    log.forEach("Fitting peptides", length(peptides.features), [&](int g) { fitGroupBySlope(model, peptides.features[g], g, by_slope); });
    std::vector<RatioTests> tests;
    tests.reserve(by_slope.size());
    for (int k = 0; k < length(by_slope); ++k) tests.push_back(testGroups(by_slope[k], proteins, model.scale(k), eligible, components));
    return tests;
  }
}
