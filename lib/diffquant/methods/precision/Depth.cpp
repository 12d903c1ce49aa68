#include <diffquant/methods/precision/Depth.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/NormalNodes.h>

namespace DiffQuant::Precision
{
  namespace
  {
    /// Over the columns whose factor has this sign, weighted by it.
    DetectionCurve meanCurve(std::span<const DetectionCurve> curves, std::span<const double> factors, double sign)
    {
      double total = 0;
      for (const double factor : factors) total += std::max(0.0, sign * factor);
      DetectionCurve mean{.centre = curves.front().centre, .width = 0};
      for (int c = 0; c < length(curves); ++c)
        for (const auto member : {&DetectionCurve::odds, &DetectionCurve::slope, &DetectionCurve::limit, &DetectionCurve::width})
          mean.*member += std::max(0.0, sign * factors[c]) / total * curves[c].*member;
      return mean;
    }

    /// By how much the levels that are seen exceed the true one. The values of an ion that are seen exceed its expected intensity by
    /// its variance times the slope of ln chance (Tweedie's formula).
    double selectionBias(const DetectionCurve& curve, std::span<const Levels::TypicalIon> protein, double shared_variance)
    {
      const double sd = std::sqrt(0.75 * shared_variance);
      double seen = 0;
      double excess = 0;
      for (const auto [z, weight] : normal_nodes)
      {
        double any = 0;
        double pull = 0;
        double information = 1e-300;
        for (const Levels::TypicalIon& ion : protein)
        {
          const double noise = ion.noise + 0.25 * shared_variance;
          const DetectionCurve::Chance chance = curve.at(ion.intensity + sd * z, noise, ion.propensity);
          any += (1 - any) * chance.seen;
          pull += chance.seen * chance.log_slope;
          information += chance.seen / noise;
        }
        seen += weight * any;
        excess += weight * any * (sd * z + pull / information);
      }
      return excess / std::max(seen, 1e-300);
    }
  }

  LevellingPlan levelOnCompleteProteins(LevellingPlan plan, const Levels& levels, const Design& design, bool protein_table, RunLog& log)
  {
    constexpr double complete = 0.9;
    constexpr int least_proteins = 100;
    if (!plan.assumes_most_unchanged || levels.calibration().model.curves.empty()) return plan;
    std::vector<RunningMean> by_condition(design.conditions.size());
    std::vector<double> shares(plan.serves.size());
    for (int protein = 0; protein < length(shares); ++protein)
    {
      RunningMean share;
      for (int c = 0; c < length(levels.columns()); ++c)
        if (const int condition = design.samples[levels.columns()[c].sample].condition; condition >= 0)
          for (RunningMean* each : {&share, &by_condition[condition]}) each->add(levels.has(protein, c) ? 1 : 0);
      shares[protein] = share.value();
    }
    const auto [shallowest, deepest] = std::ranges::minmax(by_condition, {}, &RunningMean::value);
    if (shallowest.value() > complete * deepest.value() || length(shares) <= least_proteins) return plan;
    if (protein_table)
      log.warn("The conditions differ in depth, and a table of proteins cannot show which peptides the shallower one lost. Weak proteins "
               "may seem higher there. Give the table of peptides to -in if you have it.");

    std::vector<double> sorted = shares;
    std::ranges::sort(sorted, std::greater());
    const double least = std::min(complete, sorted[std::max(least_proteins, length(sorted) / 5)]);
    for (int protein = 0; protein < length(shares); ++protein) plan.serves[protein] = shares[protein] >= least;
    log.info("The conditions differ in depth, so the samples are normalised on the proteins seen in at least {:.0f} % of them.",
             100 * least);
    return plan;
  }

  SideDepths::SideDepths(const LevelData& data, const WeightedFit& complete, std::span<const double> weights) : levels_(data.levels)
  {
    const std::vector<DetectionCurve>& curves = levels_.calibration().model.curves;
    const std::optional<WeightedFit::Estimate> estimate = complete.estimate(weights);
    if (curves.empty() || !estimate || estimate->unscaled_variance == 0) return;
    const std::vector<double> influence = complete.influence(*estimate);
    std::vector<double> by_sample(data.quantities.abundances.columns());
    for (int s = 0; s < length(influence); ++s)
    {
      by_sample[data.samples[s]] = influence[s];
      lever_ += std::max(0.0, influence[s]);
    }
    std::vector<double> by_column;
    for (const IonReader::Column& column : levels_.columns()) by_column.push_back(by_sample[column.sample]);
    above_ = meanCurve(curves, by_column, 1);
    below_ = meanCurve(curves, by_column, -1);
  }

  double SideDepths::feignedChange(int protein, double shared_variance) const
  {
    if (lever_ == 0) return 0;
    const std::vector<Levels::TypicalIon> profile = levels_.profile(protein);
    return lever_ * (selectionBias(above_, profile, shared_variance) - selectionBias(below_, profile, shared_variance));
  }
}
