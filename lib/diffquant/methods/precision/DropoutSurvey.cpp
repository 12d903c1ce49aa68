#include <diffquant/methods/precision/DropoutSurvey.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

namespace DiffQuant::Precision
{
  namespace
  {
    /// Both are proteins by conditions: the expected number of dropouts, and the samples with a value.
    std::vector<double> excessRates(const Matrix& dropped, const Matrix& seen)
    {
      std::vector<double> rates = columnMeans(dropped);
      const std::vector<double> kept = columnMeans(seen);
      for (int c = 0; c < length(rates); ++c) rates[c] = kept[c] > 0 ? rates[c] / (rates[c] + kept[c]) : 0;
      const double least = std::ranges::min(rates);
      for (double& rate : rates) rate -= least;
      return rates;
    }
  }

  DropoutSurvey::DropoutSurvey(const AbundanceData& data, const AbundanceWeights& weights, std::span<const int> proteins,
                               std::span<const Variance> priors)
      : data_(data), excess_(data.model.conditions.size())
  {
    rates_.fill(initialRateWeights());
    if (data.abundances.calibration().model.curves.empty()) return;
    std::vector<RateWeights> likelihoods(proteins.size());
    Matrix dropped(length(proteins), length(excess_), 0);
    Matrix seen = dropped;
    parallelFor(length(proteins), [&](int i) {
      ProteinFit fit(data, proteins[i], weights.weigh(proteins[i]));
      fit.censor(priors[i], priorOf(proteins[i]));
      likelihoods[i] = fit.rateLikelihood();
      const double rate = meanRate(posteriorRates(initialRateWeights(), likelihoods[i]));
      for (int c = 0; c < seen.columns(); ++c) seen(i, c) = fit.valuesIn(c);
      for (const ProteinFit::Gap& gap : fit.gaps())
        if (gap.fitted) dropped(i, data.model.samples[gap.row].condition) += 1 - gap.low / (gap.low + rate * (1 - gap.low));
    });
    excess_ = excessRates(dropped, seen);
    // Proteins with more ions are no more prone to drop out, so each class starts from the one before.
    for (int k = 0; k < length(rates_); ++k)
      rates_[k] = fitRateWeights(pick(likelihoods, indicesWhere(length(proteins), [&](int i) { return classOf_(proteins[i]) == k; })),
                                 rates_[std::max(0, k - 1)]);
  }

  int DropoutSurvey::classOf_(int protein) const
  {
    const double count = data_.counts[protein];
    return (count >= 2 ? 1 : 0) + (count >= 4 ? 1 : 0);
  }
}
