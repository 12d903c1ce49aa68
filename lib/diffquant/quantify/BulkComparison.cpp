#include <diffquant/quantify/BulkComparison.h>
#include <diffquant/quantify/ConditionPairs.h>
#include <diffquant/stats/Descriptive.h>

#include <fmt/format.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    void addComparisons(const Contrast& contrast, BulkComparisons& comparisons)
    {
      if (const std::vector<SlopeTerm> slopes = contrast.slopeTerms(); slopes.size() == 1)
        comparisons.push_back({.slope = slopes.front().slope});
      if (contrast.isSlope()) return; // a difference of slopes comes with each of them
      if (const auto pair = contrast.asPair()) return comparisons.push_back({pair->denominator, pair->numerator});
      std::vector<FactorFit::Term> terms;
      for (int c = 0; c < length(contrast.weights); ++c)
        if (contrast.weights[c] != 0) terms.push_back({c, contrast.weights[c]});
      if (contrast.sumOfWeights() == 0) return comparisons.push_back({.terms = terms, .label = contrast.label});
      for (const FactorFit::Term& term : terms) comparisons.push_back({BulkComparison::unit_ratio, term.category});
    }
  }

  FactorFit::Difference BulkComparison::estimate(FactorFit& fit, std::span<const double> values,
                                                 std::span<const TestedColumn> columns) const
  {
    if (slope >= 0)
    {
      const FactorFit::Difference per_deviation = fit.slope(slope);
      return {slope_span * per_deviation.value, slope_span * slope_span * per_deviation.unscaled_variance};
    }
    if (!terms.empty()) return fit.contrast(terms);
    if (from != unit_ratio) return fit.difference(from, to);
    RunningMean abundance;
    for (int j = 0; j < length(columns); ++j)
      if (columns[j].condition == to) abundance.add(values[j]);
    return {abundance.value(), 1.0 / abundance.count};
  }

  std::string BulkComparison::name(const Design& design, std::string_view link) const
  {
    if (slope >= 0) return fmt::format("high {} low '{}'", link, design.covariates[slope].name);
    if (!terms.empty()) return fmt::format("the numerator {} the denominator of '{}'", link, label);
    return fmt::format("'{}' {} {}", design.conditions[to], link,
                       from == unit_ratio ? "a ratio of 1" : "'" + design.conditions[from] + "'");
  }

  BulkComparisons chooseComparisons(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
  {
    BulkComparisons comparisons;
    if (design.kind.holdsRatios())
      for (int c = 0; c < length(design.conditions); ++c) comparisons.push_back({BulkComparison::unit_ratio, c});
    else
      for (const auto& [from, to] : pairConditions(abundances, columns, design)) comparisons.push_back({from, to});
    for (int k = 0; k < design.slopes; ++k) comparisons.push_back({.slope = k});
    return comparisons;
  }

  BulkComparisons comparisonsAskedFor(const Contrasts& contrasts, const Matrix& abundances, std::span<const TestedColumn> columns,
                                      const Design& design)
  {
    BulkComparisons comparisons;
    const int most = std::max(100, 2 * length(design.conditions)); // so that the cost stays linear in the conditions
    for (const int k : evenSelection(indices(length(contrasts)), most))
      if (!contrasts[k].isJoint()) addComparisons(contrasts[k], comparisons);
    if (contrasts.empty() || std::ranges::any_of(contrasts, &Contrast::isJoint))
      std::ranges::move(chooseComparisons(abundances, columns, design), std::back_inserter(comparisons));
    return comparisons;
  }
}
