#include <diffquant/methods/precision/AbundanceWeights.h>
#include <diffquant/stats/Brent.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/Parallel.h>

namespace DiffQuant::Precision
{
  AbundanceWeights::AbundanceWeights(const AbundanceData& data, std::span<const int> proteins, const Ingredients& ingredients)
      : data_(data), by_ions_(ingredients.abundance_weights && data.abundances.calibration().knows_noise), factors_(data.samples.size(), 1)
  {
    constexpr int rounds = 3;
    for (int round = 0; round < rounds; ++round)
    {
      const Matrix squares = squaredResiduals_(proteins);
      if (by_ions_) learnShared_(proteins, squares);
      if (ingredients.sample_weights) learnFactors_(proteins, squares);
    }
    if (ingredients.sample_weights) keepExcess_(proteins);
  }

  void AbundanceWeights::keepExcess_(std::span<const int> proteins)
  {
    // Weights that follow the residuals make small studies liberal, so only what exceeds twice the usual variance counts. Usual is
    // what the sample's own condition shows: one that scatters more as a whole is a matter for -variances.
    std::vector<double> excess(factors_.size());
    for (int c = 0; c < length(data_.model.conditions); ++c)
    {
      const std::vector<int> members = data_.model.samplesOf(c);
      const double tolerated = 2 * median(members.size() > 2 ? pick(factors_, members) : factors_);
      for (const int s : members) excess[s] = factors_[s] / tolerated;
    }
    const std::vector<int> noisy = indicesWhere(length(excess), [&](int s) { return excess[s] > 1; });
    std::ranges::fill(factors_, 1);
    if (noisy.empty()) return;
    const Matrix residuals = standardisedResiduals_(proteins);
    for (const int s : noisy) factors_[s] = std::max(1.0, excess[s] * ownShare_(s, residuals));
  }

  Matrix AbundanceWeights::standardisedResiduals_(std::span<const int> proteins) const
  {
    Matrix residuals(data_.x.rows(), length(proteins), 0);
    parallelFor(length(proteins), [&](int p) {
      const WeightedAbundances own = weigh(proteins[p]);
      const LeastSquares::Fit fit = LeastSquares(data_.x, own.weights).fit(own.values);
      for (int s = 0; s < residuals.rows() && fit.residual_squares > 1e-20; ++s)
        if (own.weights[s] > 0) residuals(s, p) = (own.values[s] - fit.fitted[s]) * std::sqrt(own.weights[s] / fit.residual_squares);
    });
    return residuals;
  }

  double AbundanceWeights::ownShare_(int sample, const Matrix& residuals) const
  {
    constexpr double least_shared = 0.2; // of the variance; the likest of many patients may show that much by chance
    const LeastSquares complete(data_.x, indices(data_.x.rows()));
    std::vector<double> unit(data_.x.rows());
    unit[sample] = 1;
    const std::vector<double> hat = complete.fit(unit).fitted;

    double shared = 0;
    const std::span<const double> own = residuals.row(sample);
    for (int other = 0; other < residuals.rows(); ++other)
    {
      // The model itself ties the residuals of a condition or of a pair together.
      const bool tied = std::pow(hat[other], 2) > 0.04 * (1 - hat[sample]) * (1 - complete.varianceOfFitted(other));
      if (tied || data_.model.samples[other].condition == data_.model.samples[sample].condition) continue;
      const std::span<const double> theirs = residuals.row(other);
      shared = std::fmax(shared, std::pow(dot(own, theirs), 2) / (dot(own, own) * dot(theirs, theirs)));
    }
    return shared > least_shared ? std::pow(1 - shared, 2) : 1;
  }

  WeightedAbundances AbundanceWeights::weigh(int protein) const
  {
    const std::vector<double> own = pick(data_.abundances.variances(protein), data_.samples);
    WeightedAbundances result{pick(data_.quantities.abundances.row(protein), data_.samples), std::vector<double>(own.size())};
    RunningMean precision;
    RunningMean from_ions;
    for (int s = 0; s < length(own); ++s)
    {
      if (isMissing(result.values[s])) continue;
      result.weights[s] = 1 / (factors_[s] * (shared_ + (by_ions_ ? own[s] : 0)));
      precision.add(result.weights[s]);
      from_ions.add(own[s] * result.weights[s]);
    }
    for (double& weight : result.weights) weight /= precision.value();
    result.expected = 1 / precision.value();
    result.from_ions = from_ions.value() / precision.value();
    return result;
  }

  Matrix AbundanceWeights::squaredResiduals_(std::span<const int> proteins) const
  {
    Matrix squares(length(proteins), data_.x.rows());
    parallelFor(length(proteins), [&](int p) {
      const WeightedAbundances own = weigh(proteins[p]);
      const LeastSquares model(data_.x, own.weights);
      const LeastSquares::Fit fit = model.fit(own.values);
      for (int s = 0; s < squares.columns(); ++s)
      {
        const double leverage = own.weights[s] > 0 ? own.weights[s] * model.varianceOfFitted(s) : 1;
        const double square = leverage < 0.95 ? std::pow(own.values[s] - fit.fitted[s], 2) / (1 - leverage) : 0;
        if (square > 1e-20) squares(p, s) = square;
      }
    });
    return squares;
  }

  void AbundanceWeights::learnShared_(std::span<const int> proteins, const Matrix& squares)
  {
    // Proteins differ by factors, so the fit is on the logarithms.
    std::vector<double> logs;
    std::vector<double> own;
    constexpr int enough_residuals = 6000; // for one number
    for (const int p : evenSelection(indices(squares.rows()), std::max(50, enough_residuals / squares.columns())))
    {
      const std::span<const double> variances = data_.abundances.variances(proteins[p]);
      for (int s = 0; s < squares.columns(); ++s)
      {
        if (isMissing(squares(p, s))) continue;
        logs.push_back(std::log(squares(p, s) / factors_[s]));
        own.push_back(variances[data_.samples[s]]);
      }
    }
    if (logs.size() < 2) return;
    std::vector<double> misfits(logs.size());
    const auto misfit = [&](double log_shared) {
      const double shared = std::exp(log_shared);
      for (int i = 0; i < length(logs); ++i) misfits[i] = logs[i] - std::log(shared + own[i]);
      return variance(misfits);
    };
    const double typical = std::log(median(own));
    // That suits the typical protein. One that varies more suffers more from uneven weights than one that varies less from even ones.
    constexpr double caution = 4;
    shared_ = caution * std::exp(minimiseByBrent(misfit, typical - 3, typical + 5));
  }

  void AbundanceWeights::learnFactors_(std::span<const int> proteins, const Matrix& squares)
  {
    // Each residual is measured against the others of its protein. A sample with few residuals stays near the usual.
    constexpr double prior_residuals = 30;
    std::vector<RunningMean> shares(factors_.size());
    for (int p = 0; p < squares.rows(); ++p)
    {
      if (countPresent(squares.row(p)) < 3) continue;
      std::vector<double> standardised = weigh(proteins[p]).weights;
      for (int s = 0; s < squares.columns(); ++s) standardised[s] *= squares(p, s);
      const double usual = mean(standardised);
      for (int s = 0; s < squares.columns(); ++s) shares[s].add(standardised[s] / usual);
    }
    for (int s = 0; s < length(factors_); ++s) factors_[s] *= (shares[s].sum + prior_residuals) / (shares[s].count + prior_residuals);
  }
}
