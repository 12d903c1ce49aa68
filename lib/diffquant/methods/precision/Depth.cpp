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

    struct Selection
    {
      double chance = 0; ///< That any ion is seen.
      double bias = 0;   ///< By how much the abundances that are seen exceed the true one.
    };

    /// The values of an ion that are seen exceed its expected intensity by its variance times the slope of ln chance (Tweedie's formula).
    Selection select(const DetectionCurve& curve, std::span<const Abundances::TypicalIon> protein, double shared_variance)
    {
      const double sd = std::sqrt(0.75 * shared_variance);
      double seen = 0;
      double excess = 0;
      for (const auto [z, weight] : normal_nodes)
      {
        double any = 0;
        double pull = 0;
        double information = 1e-300;
        for (const Abundances::TypicalIon& ion : protein)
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
      seen = std::max(seen, 1e-300);
      return {seen, excess / seen};
    }
  }

  SideDepths::SideDepths(const AbundanceData& data, const LeastSquares& complete, std::span<const double> weights)
      : abundances_(data.abundances)
  {
    const std::vector<DetectionCurve>& curves = abundances_.calibration().model.curves;
    const std::optional<std::vector<double>> basis = complete.weigh(weights);
    if (curves.empty() || !basis || dot(*basis, *basis) == 0) return;
    const std::vector<double> influence = complete.influence(*basis);
    std::vector<double> by_sample(data.quantities.abundances.columns());
    for (int s = 0; s < length(influence); ++s)
    {
      by_sample[data.samples[s]] = influence[s];
      lever_ += std::max(0.0, influence[s]);
    }
    std::vector<double> by_column;
    for (const IonReader::Column& column : abundances_.columns()) by_column.push_back(by_sample[column.sample]);
    above_ = meanCurve(curves, by_column, 1);
    below_ = meanCurve(curves, by_column, -1);
  }

  double SideDepths::detectionRatio(int protein, double shared_variance) const
  {
    if (lever_ == 0) return 1;
    const std::vector<Abundances::TypicalIon> profile = abundances_.profile(protein);
    return select(above_, profile, shared_variance).chance / select(below_, profile, shared_variance).chance;
  }

  double SideDepths::depthBias(int protein, double shared_variance) const
  {
    if (lever_ == 0) return 0;
    const std::vector<Abundances::TypicalIon> profile = abundances_.profile(protein);
    return lever_ * (select(above_, profile, shared_variance).bias - select(below_, profile, shared_variance).bias);
  }
}
