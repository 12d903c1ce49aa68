#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/testing/VarianceSurvey.h>

#include <fmt/format.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr int least_proteins = 20;

    VarianceRatio meanOf(std::span<const double> ratios)
    {
      const int count = countPresent(ratios);
      return count < least_proteins ? VarianceRatio() : VarianceRatio{mean(ratios), std::sqrt(variance(ratios) / count)};
    }

    /// The variance that the clusters would have in common, once that of each group is divided by its factor.
    Variance commonVariance(const SandwichEstimate& estimate, std::span<const double> factors = {})
    {
      double squares = 0;
      double df = 0;
      for (const ClusterPart& part : estimate.parts)
      {
        if (part.df == 0) continue;
        squares += part.df * part.variance / (factors.empty() ? 1 : factors[part.group]);
        df += part.df;
      }
      return {squares / df, df};
    }

    VarianceRatio compareLogs(const ContrastSurvey& survey, const std::function<Variance(const SandwichEstimate&)>& variance_of,
                              const ContrastSurvey::SquaredError& squared_error)
    {
      std::vector<double> logs;
      for (int i = 0; i < length(survey.rows); ++i)
      {
        const Variance own = variance_of(survey.estimates[i]);
        const Variance other = squared_error(survey.rows[i]);
        const double ratio = own.value * survey.estimates[i].unscaledVariance() / other.value;
        if (ratio > 1e-12 && own.df >= 1 && other.df >= 1)
          logs.push_back(std::log(ratio) - logVarianceBias(own.df) + logVarianceBias(other.df));
      }
      const VarianceRatio of_logs = meanOf(logs);
      return {std::exp(of_logs.value), std::exp(of_logs.value) * of_logs.error};
    }

    /// The proteins with the most values tell most, and their sandwiches weigh the groups as the design does.
    std::vector<int> chooseRows(const Matrix& abundances)
    {
      std::vector<double> counts(abundances.rows());
      for (int row = 0; row < length(counts); ++row) counts[row] = countPresent(abundances.row(row));
      const double least = std::min(0.7 * abundances.columns(), median(counts));
      const std::vector<int> rows = indicesWhere(length(counts), [&](int row) { return counts[row] >= least; });
      return evenSelection(rows, std::clamp(40'000 / abundances.columns(), 300, 1500));
    }
  }

  VarianceRatio ContrastSurvey::toPooled() const
  {
    // The pool holds the residuals of own(), so the ratio is bounded, and its mean is 1 even if the tails are heavy.
    std::vector<double> ratios;
    for (const SandwichEstimate& estimate : estimates)
    {
      const bool between_subjects = model->hasVisits() && !model->fits_subjects;
      const double pooled = between_subjects ? commonVariance(estimate).value : estimate.pooled.value;
      if (pooled > 1e-20) ratios.push_back(estimate.own().value / pooled);
    }
    return meanOf(ratios);
  }

  VarianceRatio ContrastSurvey::to(const SquaredError& squared_error) const
  {
    return compareLogs(
        *this, [](const SandwichEstimate& estimate) { return estimate.own(); }, squared_error);
  }

  bool ContrastSurvey::isUnderstatedBy(const SquaredError& squared_error, bool random_subjects) const
  {
    if (const VarianceRatio to_test = to(squared_error); toPooled().isHigh() && !(to_test.value + 2 * to_test.error < 1.1)) return true;
    if (!random_subjects) return false;
    // Between subjects, only this shows that one visit varies more than the others. The two estimators differ a little in any study.
    const VarianceRatio of_subjects = compareLogs(
        *this, [](const SandwichEstimate& estimate) { return commonVariance(estimate); }, squared_error);
    return of_subjects.value - 2 * of_subjects.error > 1.2;
  }

  std::vector<double> ContrastSurvey::groupFactors(int groups) const
  {
    constexpr int rounds = 4;
    constexpr double prior_df = 10; // a group with few residuals stays near the others
    std::vector<double> factors(groups, 1);
    for (int round = 0; round < rounds; ++round)
    {
      std::vector<double> sums(groups, prior_df);
      std::vector<double> dfs(groups, prior_df);
      for (const SandwichEstimate& estimate : estimates)
      {
        const double common = commonVariance(estimate, factors).value;
        for (const ClusterPart& part : estimate.parts)
        {
          if (part.df == 0 || !(common > 1e-20)) continue;
          sums[part.group] += part.df * part.variance / common;
          dfs[part.group] += part.df;
        }
      }
      for (int g = 0; g < groups; ++g) factors[g] = sums[g] / dfs[g];
    }
    return factors;
  }

  std::string ContrastSurvey::describeCause(const Design& design, const Contrast& contrast) const
  {
    const std::vector<double> factors = groupFactors(length(design.conditions));
    // With visits, a group stands for all conditions of its subjects.
    const auto is_compared = [&](int group) { return model->hasVisits() || contrast.involves(group); };
    std::vector<int> involved;
    for (const SandwichEstimate& estimate : estimates)
      for (const ClusterPart& part : estimate.parts)
        if (is_compared(part.group) && std::ranges::count(involved, part.group) == 0) involved.push_back(part.group);
    constexpr const char* unspecific = "the samples that it rests on scatter more widely than the others";
    if (involved.empty()) return unspecific;
    const auto [quietest, noisiest] = std::ranges::minmax(involved, {}, [&](int g) { return factors[g]; });

    if (const double ratio = std::sqrt(factors[noisiest] / factors[quietest]); ratio > 1.1)
      return fmt::format("the {} of '{}' scatter {:.1f} times as widely as those of '{}'", model->hasVisits() ? "subjects" : "replicates",
                         design.conditions[noisiest], ratio, design.conditions[quietest]);
    return model->hasVisits() ? "the subjects drift apart, or some of their visits scatter more widely than others" : unspecific;
  }

  VarianceSurvey::VarianceSurvey(const Design& design, bool by_subject, const Matrix& abundances, const Matrix& weights)
      : design_(design), models_(listClusteredModels(design, by_subject)), rows_(chooseRows(abundances)), fits_(rows_.size())
  {
    parallelFor(length(rows_), [&](int i) {
      const std::span<const double> own_weights = weights.rows() > 0 ? weights.row(rows_[i]) : std::span<const double>();
      for (const ClusteredModel& model : models_) fits_[i].emplace_back(model, abundances.row(rows_[i]), own_weights);
    });
  }

  ContrastSurvey VarianceSurvey::examine(const Contrast& contrast) const
  {
    const std::vector<double> weights = design_.weightsOf(contrast);
    const auto can_estimate = [&](const ClusteredModel& model) {
      return LeastSquares(model.x, indices(model.x.rows())).weigh(weights).has_value();
    };
    const auto chosen = std::ranges::find_if(models_, can_estimate);
    if (chosen == models_.end()) return {};

    ContrastSurvey survey{&*chosen, rows_, std::vector<SandwichEstimate>(rows_.size())};
    parallelFor(length(rows_), [&](int i) { survey.estimates[i] = fits_[i][chosen - models_.begin()].estimate(weights); });
    return survey;
  }
}
