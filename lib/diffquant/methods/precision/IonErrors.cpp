#include <diffquant/methods/precision/IonErrors.h>

#include <map>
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
      {
        const std::span<const double> weights = table.weightsOf(i);
        for (int s = 0; s < length(of_abundances); ++s) of_abundances[s] += weights[s] * v[i];
      }
      for (int s = 0; s < length(of_abundances); ++s) of_abundances[s] /= table.sampleWeight(s) > 0 ? table.sampleWeight(s) : 1;

      std::vector<double> product(v.size());
      for (int i = 0; i < length(v); ++i)
        product[i] = (table.ionWeight(i) + 1 / effect_variance) * v[i] - dot(of_abundances, table.weightsOf(i));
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
        if (size <= 1e-20 + 1e-5 * variance) break;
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
      std::vector<double> per_weight(run.samples.size());
      for (const int s : columns) per_weight[s] = change.influence[run.samples[s]] / table.sampleWeight(s);
      for (int i = 0; i < length(loads); ++i)
      {
        loads[i] = dot(per_weight, table.weightsOf(i));
        all += table.ionWeight(i);
      }
      // What is left of the sum lies with absent samples or other runs, where the ions would have their usual shares.
      const double rest = change.against_zero ? 0 : std::reduce(loads.begin(), loads.end());
      for (int i = 0; i < length(loads); ++i) loads[i] -= rest * table.ionWeight(i) / all;
      return loads;
    }

    struct Observation
    {
      double residual = 0;
      double predictor = 0;
      double weight = 0;
    };

    /// The weighted regression of an ion's residuals on the predictor, whose slope is the ion's own change less the protein's.
    struct IonRegression
    {
      double weights = 0;
      double predictors = 0;
      double residuals = 0;
      double products = 0;
      double squares = 0;

      void add(const Observation& each)
      {
        if (each.weight == 0) return;
        weights += each.weight;
        predictors += each.weight * each.predictor;
        residuals += each.weight * each.residual;
        products += each.weight * each.predictor * each.residual;
        squares += each.weight * each.predictor * each.predictor;
      }

      [[nodiscard]] Observation mean() const
      {
        return weights > 0 ? Observation{residuals / weights, predictors / weights, weights} : Observation();
      }
    };

    IonRegression regress(const Abundances::RunFit& run, int ion, std::span<const int> columns, const LinearChange& change)
    {
      IonRegression sums;
      for (const int s : columns)
        if (const double residual = run.table.values()(ion, s) - run.table.expected(ion, s); !isMissing(residual))
          sums.add({residual, change.predictor[run.samples[s]], run.table.weight(ion, s)});
      return sums;
    }

    /// Cochran's Q, summed over sets of ions that each have a change in common.
    struct Heterogeneity
    {
      double squares = 0;
      double df = 0;
      double information = 0;
      int ions = 0;

      void add(std::span<const IonRegression> set)
      {
        double all_scores = 0;
        double all_information = 0;
        for (const IonRegression& ion : set)
        {
          const double own_information = ion.squares - ion.predictors * ion.predictors / ion.weights;
          if (!(own_information > 1e-6 * ion.squares)) continue;
          const double score = ion.products - ion.predictors * ion.residuals / ion.weights;
          df += all_information > 0 ? 1 : 0;
          squares += score * score / own_information;
          all_scores += score;
          all_information += own_information;
          ++ions;
        }
        squares -= all_information > 0 ? all_scores * all_scores / all_information : 0;
        information += all_information;
      }

      /// Q per degree of freedom. Interference compresses each ion's ratio by an amount of its own, so ions disagree the more, the
      /// greater the change. That casts no doubt on there being one, so a spread of up to half the change is not counted.
      [[nodiscard]] Variance beyondCompression(double change, double dispersion) const
      {
        constexpr double compression = 0.5;
        if (df == 0) return {};
        const double excused = std::pow(compression * change, 2) * information / ions;
        return {std::max(std::min(squares / df, dispersion), squares / df - excused), df};
      }
    };

    /// The columns of a run that take part in the change.
    std::vector<int> columnsOf(const Abundances::RunFit& run, const LinearChange& change)
    {
      return indicesWhere(length(run.samples),
                          [&](int s) { return run.table.sampleWeight(s) > 0 && std::abs(change.influence[run.samples[s]]) > 1e-12; });
    }

    /// Each run's ions against each other. Where the change lies between runs, the references are what a run's samples differ from.
    Heterogeneity withinRuns(std::span<const Abundances::RunFit> runs, const LinearChange& change)
    {
      Heterogeneity heterogeneity;
      for (const Abundances::RunFit& run : runs)
      {
        std::vector<int> columns = columnsOf(run, change);
        if (change.link == LinearChange::Link::References) columns.insert(columns.end(), run.references.begin(), run.references.end());
        std::vector<IonRegression> ions(run.table.ions().size());
        for (int i = 0; i < length(ions); ++i) ions[i] = regress(run, i, columns, change);
        heterogeneity.add(ions);
      }
      return heterogeneity;
    }

    /// How far an ion lies from its protein in a whole run.
    Observation inRun(const Abundances::RunFit& run, int ion, std::span<const int> columns, const LinearChange& change)
    {
      const Observation own = regress(run, ion, columns, change).mean();
      if (change.link == LinearChange::Link::Ions) return {own.residual + run.table.ions()[ion].effect, own.predictor, own.weight};
      const Observation reference = regress(run, ion, run.references, change).mean();
      if (own.weight == 0 || reference.weight == 0) return {};
      return {own.residual - reference.residual, own.predictor, 1 / (1 / own.weight + 1 / reference.weight)};
    }

    /// The ions that recur in runs on both sides of the change.
    Heterogeneity betweenRuns(std::span<const Abundances::RunFit> runs, const LinearChange& change)
    {
      std::vector<IonRegression> ions;
      std::map<std::pair<int, int>, int> places;
      for (const Abundances::RunFit& run : runs)
      {
        const std::vector<int> columns = columnsOf(run, change);
        for (int i = 0; i < length(run.ions); ++i)
        {
          const int place = places.try_emplace(run.ions[i], length(places)).first->second;
          ions.resize(places.size());
          ions[place].add(inRun(run, i, columns, change));
        }
      }
      Heterogeneity heterogeneity;
      heterogeneity.add(ions);
      return heterogeneity;
    }

    Heterogeneity findHeterogeneity(std::span<const Abundances::RunFit> runs, const LinearChange& change)
    {
      const Heterogeneity within = withinRuns(runs, change);
      if (change.link == LinearChange::Link::None) return within;
      // Recurring ions show it best, unless they are only a few of those that a run has.
      const Heterogeneity between = betweenRuns(runs, change);
      const bool recur = between.df > 0 && 2 * between.ions * length(runs) >= within.ions;
      return recur || change.link == LinearChange::Link::Ions ? between : within;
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

  IonErrors findIonErrors(std::span<const Abundances::RunFit> runs, const LinearChange& change, const IonModel& model)
  {
    IonErrors errors;
    for (const Abundances::RunFit& run : runs)
      if (const std::vector<int> columns = columnsOf(run, change); !columns.empty())
        errors.of_effects += varianceOfEffects(run.table, loadings(run, columns, change), model.effect_variance);
    const Heterogeneity heterogeneity = findHeterogeneity(runs, change);
    errors.heterogeneity = heterogeneity.beyondCompression(change.value, model.dispersion);
    errors.of_noise = heterogeneity.information > 0 ? 1 / heterogeneity.information : 0;
    return errors;
  }
}
