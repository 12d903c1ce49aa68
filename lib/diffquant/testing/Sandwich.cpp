#include <diffquant/design/Plexes.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/stats/Factors.h>
#include <diffquant/testing/Sandwich.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr double least_cluster_df = 0.02; ///< Of a cluster. With less, its residual is mostly rounding and the others' noise.

    ClusteredModel cluster(const Design& design, std::span<const int> categories)
    {
      ClusteredModel model{design.modelMatrix()};
      model.clusters.resize(std::ranges::max(categories) + 1);
      for (int s = 0; s < length(categories); ++s) model.clusters[categories[s]].push_back(s);
      std::erase_if(model.clusters, [](const std::vector<int>& samples) { return samples.empty(); });

      const auto condition_of = [&](int s) { return design.samples[s].condition; };
      for (const std::vector<int>& samples : model.clusters)
        model.groups.push_back(condition_of(std::ranges::min(samples, {}, condition_of)));
      const std::vector<int> all = indices(length(categories));
      model.fits_subjects =
          std::ranges::any_of(design.blocks, [&](const Factor& block) { return isNested(block.category, categories, all); });
      return model;
    }

    double factorOf(const ClusterPart& part, std::span<const double> factors)
    {
      return factors.empty() ? 1 : factors[part.group];
    }

    std::vector<double> weightsOfValues(std::span<const double> values, std::span<const double> weights)
    {
      std::vector<double> own(values.size());
      for (int s = 0; s < length(own); ++s)
        if (!isMissing(values[s])) own[s] = weights.empty() ? 1 : weights[s];
      return own;
    }
  }

  std::vector<ClusteredModel> listClusteredModels(const Design& design, bool by_subject)
  {
    const std::vector<int> categories = by_subject ? Subjects(design).ofSamples() : indices(length(design.samples));
    const Design blocked = withPlexBlock(design);
    std::vector<ClusteredModel> models{cluster(blocked, categories)};
    if (models.front().hasVisits() && !models.front().fits_subjects)
    {
      Design within = blocked;
      within.blocks.push_back({"subject", std::vector<std::string>(std::ranges::max(categories) + 1), categories});
      models.insert(models.begin(), cluster(within, categories));
    }
    Design unblocked = design;
    if (std::erase_if(unblocked.blocks, [&](const Factor& block) { return block.name == design.plexes().name; }) > 0 ||
        blocked.blocks.size() > design.blocks.size())
      models.push_back(cluster(unblocked, categories));
    return models;
  }

  double SandwichEstimate::unscaledVariance(std::span<const double> factors) const
  {
    double sum = 0;
    for (const ClusterPart& part : parts) sum += part.unscaled_variance * factorOf(part, factors);
    return sum;
  }

  Variance SandwichEstimate::own(std::span<const double> factors) const
  {
    double observed = 0;
    double expected = 0;
    double squares = 0;
    for (const ClusterPart& part : parts)
    {
      if (part.df == 0) continue;
      const double share = part.unscaled_variance * factorOf(part, factors);
      observed += part.unscaled_variance * part.variance;
      expected += share;
      squares += share * share / part.df;
    }
    return expected > 0 ? Variance{observed / expected, expected * expected / squares} : Variance();
  }

  Variance SandwichEstimate::rest(std::span<const double> factors) const
  {
    // The clusters that weigh most in own() leave the pool wholly, and the others in proportion.
    const auto weight_of = [&](const ClusterPart& part) { return part.unscaled_variance * factorOf(part, factors) / part.df; };
    double heaviest = 0;
    for (const ClusterPart& part : parts)
      if (part.df > 0) heaviest = std::max(heaviest, weight_of(part));

    double squares = pooled.value * pooled.df;
    double df = pooled.df;
    for (const ClusterPart& part : parts)
    {
      if (part.df == 0) continue;
      const double taken = part.df * weight_of(part) / heaviest;
      squares -= taken * part.variance;
      df -= taken;
    }
    return df > 0.5 && squares > 0 ? Variance{squares / df, df} : Variance();
  }

  SandwichFit::SandwichFit(const ClusteredModel& model, std::span<const double> values, std::span<const double> weights)
      : model_(model), equations_(model.x, weightsOfValues(values, weights)), fit_(equations_.fit(values)), residuals_(values.size())
  {
    if (!model.hasVisits()) leverages_.resize(values.size());
    for (int s = 0; s < length(values); ++s)
    {
      if (equations_.weights()[s] == 0) continue;
      residuals_[s] = values[s] - fit_.fitted[s];
      if (!model.hasVisits()) leverages_[s] = equations_.weights()[s] * equations_.varianceOfFitted(s);
    }
  }

  ClusterPart SandwichFit::partOf_(int cluster, std::span<const double> influence) const
  {
    const std::vector<int>& samples = model_.clusters[cluster];
    ClusterPart part{.group = model_.groups[cluster]};
    double residual = 0;
    for (const int s : samples)
    {
      if (influence[s] == 0) continue;
      part.unscaled_variance += influence[s] * influence[s] / equations_.weights()[s];
      residual += influence[s] * residuals_[s];
    }
    if (part.unscaled_variance == 0) return part;
    const double leverage =
        model_.hasVisits() ? equations_.varianceOfFitted(samples, influence) / part.unscaled_variance : leverages_[samples.front()];
    if (!(1 - leverage > least_cluster_df)) return part;
    part.df = 1 - leverage;
    part.variance = residual * residual / (part.df * part.unscaled_variance);
    return part;
  }

  SandwichEstimate SandwichFit::estimate(std::span<const double> combination) const
  {
    const std::optional<std::vector<double>> basis = equations_.weigh(combination);
    if (!basis) return {};
    const double df = equations_.residualDf();
    SandwichEstimate estimate{dot(*basis, fit_.effects), {}, df > 0 ? Variance{fit_.residual_squares / df, df} : Variance()};

    const std::vector<double> influence = equations_.influence(*basis);
    const double negligible = 1e-12 * dot(*basis, *basis);
    for (int cluster = 0; cluster < length(model_.clusters); ++cluster)
      if (const ClusterPart part = partOf_(cluster, influence); part.unscaled_variance > negligible) estimate.parts.push_back(part);
    return estimate;
  }
}
