#include <diffquant/methods/precision/Presence.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>

namespace DiffQuant::Precision
{
  namespace
  {
    /// The p-value of the counts is multiplied by this, as the price of a second test.
    constexpr double second_test = 2;

    double rateOf(const Presence& presence, int side)
    {
      return (presence.seen[side] + 0.5) / (presence.samples[side] + 1);
    }

    double odds(double chance)
    {
      return chance / (1 - chance);
    }

    double testInLinearModel(const AbundanceData& data, const ProteinFit& protein, std::span<const double> weights)
    {
      std::vector<double> detected(data.x.rows());
      std::vector<int> rows = indicesWhere(length(detected), [&](int s) { return protein.abundances().weights[s] > 0; });
      for (const int s : rows) detected[s] = 1;
      for (const ProteinFit::Gap& gap : protein.gaps()) rows.push_back(gap.row);

      const LeastSquares model(data.x, rows);
      const std::optional<std::vector<double>> basis = model.weigh(weights);
      if (!basis || model.residualDf() == 0) return 1;
      const LeastSquares::Fit fit = model.fit(detected);
      const double error = std::sqrt(dot(*basis, *basis) * std::max(1e-6, fit.residual_squares / model.residualDf()));
      return twoSidedP(dot(*basis, fit.effects) / error, model.residualDf());
    }

    /// Two-sided. Whatever depth could explain is granted to the null hypothesis: the odds ratio of the usual protein, and that of
    /// the detection curves twice over, since they are the least sure where they matter.
    double testCounts(const Presence& presence, double usual)
    {
      const int high = rateOf(presence, 0) > rateOf(presence, 1) ? 0 : 1;
      const double by_curves = std::min(1.0, std::pow(presence.depth_ratio, high == 0 ? -2 : 2));
      const double rate = rateOf(presence, high);
      const double granted = std::max(odds(rate) / odds(rate * std::max(1e-6, by_curves)), std::exp(high == 0 ? usual : -usual));
      const double tail =
          upperTailOfCounts({presence.seen[high], presence.seen[1 - high]}, {presence.samples[high], presence.samples[1 - high]}, granted);
      return std::max(2 * tail, presence.adjusted_p);
    }
  }

  double Presence::logOddsRatio() const
  {
    return std::log(odds(rateOf(*this, 0)) / odds(rateOf(*this, 1)));
  }

  double upperTailOfCounts(std::array<int, 2> seen, std::array<int, 2> samples, double odds_ratio)
  {
    // Fisher's noncentral hypergeometric distribution, each term from the one before.
    const int total = seen[0] + seen[1];
    const int least = std::max(0, total - samples[1]);
    std::vector<double> logs{0};
    for (int k = least; k < std::min(total, samples[0]); ++k)
      logs.push_back(logs.back() + std::log(odds_ratio * (samples[0] - k) * (total - k) / ((k + 1.0) * (samples[1] - total + k + 1))));

    const double peak = std::ranges::max(logs);
    double all = 0;
    double tail = 0;
    for (int i = 0; i < length(logs); ++i)
    {
      all += std::exp(logs[i] - peak);
      if (least + i >= seen[0]) tail += std::exp(logs[i] - peak) * (least + i == seen[0] ? 0.5 : 1);
    }
    return tail / all;
  }

  std::optional<Presence> countPresence(const AbundanceData& data, const ProteinFit& protein, ConditionPair pair,
                                        std::span<const double> weights)
  {
    constexpr int least_count = 5; // of detections, and of gaps
    Presence presence{.seen = {protein.valuesIn(pair.numerator), protein.valuesIn(pair.denominator)}};
    presence.samples = presence.seen;
    for (const ProteinFit::Gap& gap : protein.gaps())
    {
      const int condition = data.model.samples[gap.row].condition;
      presence.samples[0] += condition == pair.numerator ? 1 : 0;
      presence.samples[1] += condition == pair.denominator ? 1 : 0;
    }
    const int seen = presence.seen[0] + presence.seen[1];
    if (std::min(seen, presence.samples[0] + presence.samples[1] - seen) < least_count || std::ranges::min(presence.samples) == 0)
      return std::nullopt;
    if (data.x.columns() > length(data.model.conditions)) presence.adjusted_p = testInLinearModel(data, protein, weights);
    return presence;
  }

  void addPresence(TestResult& row, const Presence& presence, double usual)
  {
    const double p = std::max(1e-200, second_test * testCounts(presence, usual));
    if (!(p < std::min(row.p, 0.05))) return;
    const double of_rates = std::log2(rateOf(presence, 0) / rateOf(presence, 1));
    const bool agrees = row.log2fc * of_rates > 0;
    if (!agrees && row.p < 0.05) return;

    const double change = agrees && std::abs(row.log2fc) > std::abs(of_rates) ? row.log2fc : of_rates;
    row.setTTest(change, std::abs(change) / twoSidedQuantile(p, row.df), row.df);
    if (row.absenceDirection() == 0) row.addFlag(Flag::DetectionDiffers);
  }
}
