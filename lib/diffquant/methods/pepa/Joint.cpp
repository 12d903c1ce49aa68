#include <diffquant/methods/pepa/Joint.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/PriorFit.h>

#include <algorithm>
#include <map>

namespace DiffQuant::Pepa
{
  namespace
  {
    constexpr double largest_prior_df = 1e6;
    /// A peptide with more units than this says next to nothing about one that has its own, and would cost the square of their number.
    constexpr int most_units = 100;

    /// A rough log2 abundance: that of the unique peptides, or else half that of all.
    double abundance(const PeptideClasses& all, int unit)
    {
      double sum = 0;
      int count = 0;
      for (const int c : all.of_unit[unit])
      {
        if (all.unique[unit] >= 0 && c != all.unique[unit]) continue;
        sum += all.classes[c].summed_means;
        count += length(all.classes[c].peptides);
      }
      return sum / count - (all.unique[unit] >= 0 ? 0 : 1);
    }

    /// For each class, its units' parts of the signal. They follow the square root of the abundances, since these are rough.
    std::vector<std::vector<double>> findShares(const PeptideClasses& all)
    {
      std::vector<double> sizes(all.unique.size());
      for (int unit = 0; unit < length(sizes); ++unit) sizes[unit] = std::exp2(abundance(all, unit) / 2);
      std::vector<std::vector<double>> shares(all.classes.size());
      for (int c = 0; c < length(shares); ++c)
      {
        double total = 0;
        for (const int unit : all.classes[c].units) total += sizes[unit];
        for (const int unit : all.classes[c].units) shares[c].push_back(sizes[unit] / total);
      }
      return shares;
    }

    /// What one class says about a unit.
    struct Witness
    {
      double weight = 0;
      double own_share = 0;
      double others = 0;        ///< The share-weighted sum of the other parents' changes,
      double other_squares = 0; ///< and of their squares.

      /// The spread of the parents' changes, if the unit's own is `change`.
      [[nodiscard]] double mixing(double change) const
      {
        return std::max(0.0, other_squares + own_share * change * change - std::pow(others + own_share * change, 2));
      }
    };

    /// The classes that enter the unit's change, which is the sum of their changes times their weights.
    std::map<int, Witness> findWitnesses(const PeptideClasses& all, const std::vector<std::vector<double>>& shares, int unit)
    {
      std::map<int, Witness> witnesses;
      double total = 0;
      for (const int c : all.of_unit[unit])
      {
        const std::vector<int>& parents = all.classes[c].units;
        if (length(parents) > most_units && all.unique[unit] >= 0) continue;
        if (std::ranges::any_of(parents, [&](int other) { return other != unit && all.unique[other] < 0; })) continue;
        Witness& witness = witnesses[c];
        double variance = all.classes[c].variance;
        for (int i = 0; i < length(parents); ++i)
        {
          const double share = shares[c][i];
          if (parents[i] == unit)
          {
            witness.own_share = share;
            continue;
          }
          const PeptideClass& other = all.classes[all.unique[parents[i]]];
          witness.others += share * other.change;
          witness.other_squares += share * other.change * other.change;
          variance += share * share * other.variance;
        }
        witness.weight = witness.own_share / (variance + witness.mixing(0));
        total += witness.weight * witness.own_share;
        for (int i = 0; i < length(parents); ++i)
          if (parents[i] != unit) witnesses[all.unique[parents[i]]].weight -= witness.weight * shares[c][i];
      }
      for (auto& [c, witness] : witnesses) witness.weight /= total;
      return witnesses;
    }

    void countPeptides(const PeptideClasses& all, int j, UnitEstimate& unit)
    {
      for (const int c : all.of_unit[j])
      {
        if (c == all.unique[j]) unit.unique_peptides += length(all.classes[c].peptides);
        else unit.shared_peptides += length(all.classes[c].peptides);
      }
      if (all.unique[j] >= 0) unit.disagreement = all.classes[all.unique[j]].disagreement;
    }

    /// All but the scatter, whose terms it appends.
    void estimateUnit(const PeptideClasses& all, const std::map<int, Witness>& witnesses, int column, UnitEstimate& unit,
                      std::vector<Term>& terms)
    {
      if (witnesses.empty()) return;
      unit.change = 0;
      for (const auto& [c, witness] : witnesses)
      {
        const PeptideClass& own = all.classes[c];
        unit.change += witness.weight * own.change;
        unit.technical_variance += witness.weight * witness.weight * own.variance;
        unit.noise += witness.weight * witness.weight * own.noise;
        for (const PeptideChange& peptide : own.peptides)
        {
          const double weight = witness.weight * peptide.share;
          terms.push_back({peptide.feature, weight, weight * witness.own_share, weight * weight * peptide.noise, column});
          unit.technical_squares += terms.back().technical * peptide.df;
        }
      }
      double in_step = 0;
      for (const auto& [c, witness] : witnesses)
      {
        const double error = std::abs(witness.weight) * std::sqrt(witness.mixing(unit.change));
        unit.mixing_variance += witness.weight * witness.weight * witness.mixing(0);
        unit.changed_mixing_variance += error * error / 2;
        in_step += error;
      }
      // A share rests on two abundances, and the unit's own is the same in all its classes: their errors correlate by 1/2.
      unit.changed_mixing_variance += in_step * in_step / 2;
    }

    void setScatter(const Scatter& scatter, UnitEstimate& unit)
    {
      unit.scatter = scatter;
      if (unit.scatter.squares > 1e-12 && unit.technical_squares > 1e-12)
        unit.df = unit.technical_squares * unit.technical_squares / unit.scatter.technical_spread;
    }

    /// The unit's scatter over that expected of it.
    double excess(const UnitEstimate& unit, double biological)
    {
      return unit.scatter.squares / (unit.technical_squares + biological * unit.scatter.biological_squares);
    }

    /// Zero, and from 1/64 to 256 times the typical noise in steps of √2.
    std::vector<double> biologicalCandidates(std::span<const UnitEstimate> units)
    {
      std::vector<double> noises;
      for (const UnitEstimate& unit : units) noises.push_back(unit.noise);
      const double typical = median(noises);
      std::vector<double> candidates{0};
      for (int step = -12; step <= 16; ++step) candidates.push_back(typical * std::exp2(step / 2.0));
      return candidates;
    }

    /// Takes the biological variance under which the units' excesses are most alike, and then fits their prior.
    JointPrior fitPrior(std::span<const UnitEstimate> all)
    {
      const std::vector<UnitEstimate> units = pick(all, indicesWhere(length(all), [&](int j) { return all[j].df > 0; }));
      if (units.size() < 3) return {};
      std::vector<Variance> estimates;
      estimates.reserve(units.size());
      for (const UnitEstimate& unit : units) estimates.push_back({excess(unit, 0), unit.df});
      const LogVariances variances(estimates);
      const auto log_excesses = [&](double biological) {
        std::vector<double> excesses(units.size());
        for (int j = 0; j < length(units); ++j) excesses[j] = excess(units[j], biological);
        return variances.logsOf(excesses);
      };

      const std::vector<double> candidates = biologicalCandidates(units);
      std::vector<double> scatters(candidates.size());
      parallelFor(length(candidates), [&](int i) { scatters[i] = variance(log_excesses(candidates[i])); });
      const auto best = std::ranges::min_element(scatters) - scatters.begin();
      const double df = std::min(largest_prior_df, variances.priorDf(scatters[best]));
      return {candidates[best], priorAt(mean(log_excesses(candidates[best])), df)};
    }

    /// Returns the standard error of the interval.
    double testUnit(const UnitEstimate& unit, const JointPrior& prior, double scale, TestResult& test)
    {
      const double from_samples = posteriorVariance({excess(unit, prior.biological), unit.df}, prior.scale) *
                                  (unit.technical_variance + prior.biological * unit.scatter.biological_variance);
      const double spare_peptides = std::max(0, unit.unique_peptides - 1);
      const double from_peptides =
          posteriorVariance({unit.disagreement / spare_peptides, spare_peptides}, prior.scale) * unit.technical_variance;
      const double variance = std::max(from_samples, from_peptides);
      test.setTTest(scale * unit.change, scale * std::sqrt(variance + unit.mixing_variance), prior.scale.df + unit.df);
      // Never narrower than the test's own, so that an interval excludes 0 only if p < 0.05.
      const double interval_se = scale * std::sqrt(variance + std::max(unit.mixing_variance, unit.changed_mixing_variance));
      const double reach = (test.ci_high - test.log2fc) * interval_se / test.se;
      test.ci_low = test.log2fc - reach;
      test.ci_high = test.log2fc + reach;
      return interval_se;
    }

    /// From the units' estimates.
    void finishTests(double scale, JointTests& joint)
    {
      joint.tests.resize(joint.units.size());
      joint.interval_se.assign(joint.units.size(), missing);
      joint.prior = fitPrior(joint.units);
      if (isMissing(joint.prior.biological)) return;
      parallelFor(length(joint.units), [&](int j) {
        if (!isMissing(joint.units[j].change)) joint.interval_se[j] = testUnit(joint.units[j], joint.prior, scale, joint.tests[j]);
      });
    }
  }

  std::vector<JointTests> testJointly(const Peptides& peptides, const Graph& units, const SampleModel& model,
                                      const std::vector<bool>& eligible, const RunLog& log)
  {
    const std::vector<PeptideClasses> classes = summariseClasses(peptides, units, model, log);
    std::vector<std::vector<std::vector<double>>> shares;
    std::vector<JointTests> joints;
    for (const PeptideClasses& all : classes)
    {
      shares.push_back(findShares(all));
      joints.push_back({.units = std::vector<UnitEstimate>(units.size()), .trend = all.trend});
    }
    log.forEach("Estimating changes", units.size(), [&](int j) {
      std::vector<Term> terms;
      for (int c = 0; c < length(joints); ++c)
      {
        countPeptides(classes[c], j, joints[c].units[j]);
        if (eligible[j] && !classes[c].trend.empty())
          estimateUnit(classes[c], findWitnesses(classes[c], shares[c], j), c, joints[c].units[j], terms);
      }
      const std::vector<Scatter> scatters = measureScatter(model, terms);
      for (int c = 0; c < length(joints); ++c) setScatter(scatters[c], joints[c].units[j]);
    });
    for (int c = 0; c < length(joints); ++c) finishTests(model.scale(c), joints[c]);
    return joints;
  }
}
