#include <diffquant/methods/precision/AbsenceTest.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>

#include <numbers>
#include <set>

namespace DiffQuant::Precision
{
  namespace
  {
    // The falls, in log2, by which the absent conditions may lie below their prediction: an even grid.
    constexpr double spacing = 0.25;
    constexpr int zero_point = 32;
    constexpr int points = 128;

    /// A sample of an absent condition, and its abundance if nothing had changed.
    struct Prediction
    {
      const ProteinFit::Gap* gap;
      double abundance;
      double unscaled_variance;
    };

    /// The absent conditions get one mean: that for which the contrast is zero. A subject's absences count once.
    std::vector<Prediction> predict(const AbundanceData& data, const ProteinFit& protein, std::span<const double> weights,
                                    double absent_weight)
    {
      const int conditions = length(data.model.conditions);
      std::vector<Prediction> predictions;
      std::set<std::string_view> subjects;
      for (const ProteinFit::Gap& gap : protein.gaps())
      {
        const int own = data.model.samples[gap.row].condition;
        if (protein.valuesIn(own) > 0 || weights[own] == 0) continue;
        if (!subjects.insert(data.model.samples[gap.row].subject).second) continue;
        std::vector<double> row(data.x.row(gap.row).begin(), data.x.row(gap.row).end());
        for (int c = 0; c < conditions; ++c) row[c] = protein.valuesIn(c) > 0 ? -weights[c] / absent_weight : 0;
        if (const auto estimate = protein.estimate(row)) predictions.push_back({&gap, estimate->value, estimate->unscaled_variance});
      }
      return predictions;
    }

    /// By the grid's falls: the chance that the abundance alone causes one absence.
    std::vector<double> lowChances(const Abundances& abundances, const Prediction& prediction, double shared_variance)
    {
      // As in the fit, a part of the shared variance is given to each ion, so that a sharp limit cannot fall between the points.
      const double blur = std::min(shared_variance, spacing * spacing);
      std::vector<double> sharp(points, 1);
      for (int i = 0; i < points && (i == 0 || sharp[i - 1] < 1 - 1e-4); ++i)
        sharp[i] = abundances.chanceOf(prediction.gap->absence, prediction.abundance - (i - zero_point) * spacing, blur);
      const double sd = std::sqrt(shared_variance - blur) / spacing;
      const int reach = std::min(points, static_cast<int>(5 * sd));
      if (reach == 0) return sharp;
      std::vector<double> chances(points);
      double total = 0;
      for (int shift = -reach; shift <= reach; ++shift)
      {
        const double weight = std::exp(-shift * shift / (2 * sd * sd));
        total += weight;
        for (int i = 0; i < points; ++i) chances[i] += weight * sharp[std::clamp(i + shift, 0, points - 1)];
      }
      for (double& chance : chances) chance /= total;
      return chances;
    }

    /// By the grid's falls: the chance of all the absences, whether by abundance or by dropout.
    std::vector<double> chancesOfAll(const AbundanceData& data, const ProteinFit& protein, std::span<const Prediction> predictions,
                                     double variance, const DropoutPrior& dropout)
    {
      Matrix by_rate(points, length(dropout_rates), 1);
      for (const Prediction& prediction : predictions)
      {
        const std::vector<double> low = lowChances(data.abundances, prediction, protein.sharedVariance(variance));
        const double excess = dropout.excess[data.model.samples[prediction.gap->row].condition];
        for (int i = 0; i < points; ++i)
          for (int k = 0; k < by_rate.columns(); ++k) by_rate(i, k) *= 1 - (1 - low[i]) * (1 - excess) * (1 - dropout_rates[k]);
      }
      const RateWeights rates = posteriorRates(dropout.rates, protein.rateLikelihood());
      std::vector<double> chances(points);
      for (int i = 0; i < points; ++i) chances[i] = dot(rates, by_rate.row(i));
      return chances;
    }

    /// The same for falls from 0 upwards, when all predictions share an error that follows Student's t.
    std::vector<double> allowForError(std::span<const double> chances, double scale, double df)
    {
      df = std::min(df, 100.0);
      std::vector<double> beyond(points + 1); // the chance of an error above i - 1/2 points
      beyond[points] = twoSidedP((points - 0.5) * spacing / scale, df) / 2;
      const double peak = std::exp(std::lgamma((df + 1) / 2) - std::lgamma(df / 2)) / std::sqrt(df * std::numbers::pi) * spacing / scale;
      for (int i = points - 1; i > 0; --i)
        beyond[i] = beyond[i + 1] + peak * std::pow(1 + std::pow(i * spacing / scale, 2) / df, -(df + 1) / 2);
      std::vector<double> mixed(points - zero_point, chances.front());
      for (int fall = zero_point; fall < points; ++fall)
        for (int i = 1; i < points; ++i)
          mixed[fall - zero_point] += (chances[i] - chances[i - 1]) * (i > fall ? beyond[i - fall] : 1 - beyond[fall - i + 1]);
      return mixed;
    }

    /// The mean of the falls that the absences call for, among those above zero: the curve read as their distribution.
    double typicalFall(std::span<const double> chances)
    {
      double area = -(chances.back() - chances.front()) / 2;
      for (const double chance : chances) area += chances.back() - chance;
      return spacing * std::fmax(0.5, area / std::max(1e-9, chances.back() - chances.front()));
    }

    /// The fall at which the curve reaches `chance`; it starts below.
    double fallAt(std::span<const double> chances, double chance)
    {
      const auto i = std::min(length(chances) - 1, static_cast<int>(std::ranges::lower_bound(chances, chance) - chances.begin()));
      return spacing * (i - std::clamp((chances[i] - chance) / (chances[i] - chances[i - 1]), 0.0, 1.0));
    }

    /// Student's t with this p-value, or with a greater one if its interval would otherwise claim a fall that the curve does not.
    TestResult asTTest(std::span<const double> chances, double per_fall, double df)
    {
      const double either_side = 1 - std::pow(1 - std::clamp(chances.front(), 1e-14, 0.9), 2);
      const double fall = typicalFall(chances);
      double error = fall / twoSidedQuantile(either_side, df);
      if (chances.front() < 0.025) error = std::max(error, (fall - fallAt(chances, 0.025)) / twoSidedQuantile(0.05, df));
      TestResult row;
      row.setTTest(per_fall * fall, std::abs(per_fall) * error, df);
      row.addFlag(per_fall < 0 ? Flag::AbsentInNumerator : Flag::AbsentInDenominator);
      return row;
    }
  }

  std::optional<TestResult> testAbsence(const AbundanceData& data, const ProteinFit& protein, std::span<const double> weights,
                                        const Variance& variance, const DropoutPrior& dropout)
  {
    constexpr double limit_variance = 0.25; // a protein's ions may all have their limit half a log2 unit off the run's
    double absent_weight = 0;
    for (int c = 0; c < length(data.model.conditions); ++c)
    {
      if (protein.valuesIn(c) > 0) continue;
      if (absent_weight * weights[c] < 0) return std::nullopt;
      absent_weight += weights[c];
    }
    if (absent_weight == 0 || !(variance.value > 0 && variance.df > 0)) return std::nullopt;
    const std::vector<Prediction> predictions = predict(data, protein, weights, absent_weight);
    if (predictions.empty()) return std::nullopt;
    RunningMean unscaled;
    for (const Prediction& prediction : predictions) unscaled.add(prediction.unscaled_variance);
    const double scale = std::sqrt(data.samples_per_subject * unscaled.value() * variance.value + limit_variance);
    return asTTest(allowForError(chancesOfAll(data, protein, predictions, variance.value, dropout), scale, variance.df), -absent_weight,
                   variance.df);
  }
}
