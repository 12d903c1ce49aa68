#include <diffquant/methods/precision/IonErrors.h>

#include <numeric>

namespace DiffQuant::Precision
{
  namespace
  {
    /// S v, where S is the information on the ions' effects that is left once the abundances are fitted.
    std::vector<double> timesInformation(const IonTable& table, std::span<const double> v, double effect_variance)
    {
      std::vector<double> of_abundances(table.abundances().size());
      for (int i = 0; i < length(v); ++i)
        for (int s = 0; s < length(of_abundances); ++s) of_abundances[s] += table.weight(i, s) * v[i];
      for (int s = 0; s < length(of_abundances); ++s) of_abundances[s] /= table.sampleWeight(s) > 0 ? table.sampleWeight(s) : 1;
      std::vector<double> product(v.size());
      for (int i = 0; i < length(v); ++i)
      {
        product[i] = (table.ionWeight(i) + 1 / effect_variance) * v[i];
        for (int s = 0; s < length(of_abundances); ++s) product[i] -= table.weight(i, s) * of_abundances[s];
      }
      return product;
    }

    /// bᵀ S⁻¹ b, by conjugate gradients with the diagonal as preconditioner.
    double varianceOfEffects(const IonTable& table, std::vector<double> residual, double effect_variance)
    {
      constexpr int most_steps = 10;
      std::vector<double> direction(residual.size());
      std::vector<double> scaled(residual.size());
      double variance = 0;
      double previous = infinite;
      for (int step = 0; step < std::min(most_steps, length(residual)); ++step)
      {
        for (int i = 0; i < length(residual); ++i) scaled[i] = residual[i] / (table.ionWeight(i) + 1 / effect_variance);
        const double size = dot(residual, scaled);
        if (size <= 1e-20 + 1e-8 * variance) break;
        for (int i = 0; i < length(residual); ++i) direction[i] = scaled[i] + size / previous * direction[i];
        const std::vector<double> image = timesInformation(table, direction, effect_variance);
        const double stride = size / dot(direction, image);
        variance += stride * size;
        for (int i = 0; i < length(residual); ++i) residual[i] -= stride * image[i];
        previous = size;
      }
      return variance;
    }

    /// How the change depends on each ion's effect.
    std::vector<double> loadings(const Abundances::RunFit& run, std::span<const int> columns, const LinearChange& change)
    {
      const IonTable& table = run.table;
      std::vector<double> loads(table.ions().size());
      double all = 0;
      for (int i = 0; i < length(loads); ++i)
      {
        for (const int s : columns) loads[i] += change.influence[run.samples[s]] * table.weight(i, s) / table.sampleWeight(s);
        all += table.ionWeight(i);
      }
      // What is left of the sum lies with absent samples or other runs, where the ions would have their usual shares.
      const double rest = change.against_zero ? 0 : std::reduce(loads.begin(), loads.end());
      for (int i = 0; i < length(loads); ++i) loads[i] -= rest * table.ionWeight(i) / all;
      return loads;
    }

    /// The weighted regression of an ion's residuals on the predictor: its own change less the protein's is score / information.
    struct OwnChange
    {
      double score = 0;
      double information = 0;
    };

    OwnChange ownChange(const Abundances::RunFit& run, int ion, std::span<const int> columns, const LinearChange& change)
    {
      OwnChange sums;
      double weights = 0;
      double predictors = 0;
      double residuals = 0;
      for (const int s : columns)
      {
        const double residual = run.table.values()(ion, s) - run.table.expected(ion, s);
        if (isMissing(residual)) continue;
        const double weight = run.table.weight(ion, s);
        const double x = change.predictor[run.samples[s]];
        weights += weight;
        predictors += weight * x;
        residuals += weight * residual;
        sums = {sums.score + weight * x * residual, sums.information + weight * x * x};
      }
      const double information = sums.information - predictors * predictors / weights;
      return information > 1e-6 * sums.information ? OwnChange{sums.score - predictors * residuals / weights, information} : OwnChange();
    }
  }

  void IonErrors::add(const IonErrors& other)
  {
    of_effects += other.of_effects;
    of_noise += other.of_noise;
    if (other.heterogeneity.df > 0)
      heterogeneity = {posteriorVariance(heterogeneity, other.heterogeneity), heterogeneity.df + other.heterogeneity.df};
  }

  double IonErrors::addedVariance(double usual, double dispersion) const
  {
    constexpr double prior_df = 4;
    return of_effects + of_noise * std::max(0.0, posteriorVariance(heterogeneity, {usual, prior_df}) - dispersion);
  }

  IonErrors findIonErrors(std::span<const Abundances::RunFit> runs, const LinearChange& change, double effect_variance)
  {
    IonErrors errors;
    double squares = 0;
    double information = 0;
    for (const Abundances::RunFit& run : runs)
    {
      const std::vector<int> columns = indicesWhere(
          length(run.samples), [&](int s) { return run.table.sampleWeight(s) > 0 && std::abs(change.influence[run.samples[s]]) > 1e-12; });
      if (columns.empty()) continue;
      errors.of_effects += varianceOfEffects(run.table, loadings(run, columns, change), effect_variance);
      OwnChange all;
      for (int i = 0; i < length(run.table.ions()); ++i)
      {
        const OwnChange own = ownChange(run, i, columns, change);
        if (own.information == 0) continue;
        errors.heterogeneity.df += all.information > 0 ? 1 : 0;
        squares += own.score * own.score / own.information;
        all = {all.score + own.score, all.information + own.information};
      }
      squares -= all.information > 0 ? all.score * all.score / all.information : 0;
      information += all.information;
    }
    if (errors.heterogeneity.df > 0) errors.heterogeneity.value = squares / errors.heterogeneity.df;
    errors.of_noise = information > 0 ? 1 / information : 0;
    return errors;
  }
}
