#include "PlainWeights.h"

namespace Plain
{
  namespace
  {
    struct Square
    {
      int sample;
      double value;     ///< The squared residual, over 1 less its leverage.
      double weight;    ///< Of its abundance.
      double from_ions; ///< The variance of its abundance.
    };

    using Squares = std::vector<std::vector<Square>>; ///< By protein.

    Squares findSquares(const Study& study, const Weighting& weighting)
    {
      Squares squares;
      for (const Protein& protein : study.proteins)
      {
        const Regression fit(study.x, protein.abundances, weighting.of(protein));
        std::vector<Square>& own = squares.emplace_back();
        for (int s = 0; s < study.samples(); ++s)
          if (protein.has(s) && fit.leverages[s] < 0.95)
            own.push_back({s, std::pow(fit.residuals[s], 2) / (1 - fit.leverages[s]), fit.weights[s], protein.variances[s]});
      }
      return squares;
    }

    /// The variance of the logarithms of the squares over what τ² predicts.
    double misfit(const Squares& squares, const VectorXd& factors, double tau_squared)
    {
      std::vector<double> logs;
      for (const std::vector<Square>& own : squares)
        for (const Square& square : own) logs.push_back(std::log(square.value / factors[square.sample] / (tau_squared + square.from_ions)));
      const Eigen::Map<Eigen::ArrayXd> all(logs.data(), std::ssize(logs));
      return (all - all.mean()).square().mean();
    }

    double fitTauSquared(const Squares& squares, const VectorXd& factors)
    {
      const Function by_log = [&](double log_variance) { return misfit(squares, factors, std::exp(log_variance)); };
      return std::exp(root([&](double at) { return slope(by_log, at); }, -8, 2));
    }

    /// Each sample's mean weighted square, relative to the others of the same protein.
    VectorXd relativeSquares(const Squares& squares, int samples)
    {
      VectorXd sums = VectorXd::Zero(samples);
      VectorXd counts = sums;
      for (const std::vector<Square>& own : squares)
      {
        if (own.size() < 3) continue;
        double mean = 0;
        for (const Square& square : own) mean += square.weight * square.value / own.size();
        for (const Square& square : own) sums[square.sample] += square.weight * square.value / mean;
        for (const Square& square : own) ++counts[square.sample];
      }
      return sums.cwiseQuotient(counts);
    }

    /// Only what exceeds twice the median of the sample's condition.
    VectorXd excessFactors(const VectorXd& factors, const Study& study)
    {
      VectorXd excess(factors.size());
      for (int s = 0; s < study.samples(); ++s)
      {
        std::vector<double> peers;
        for (int other = 0; other < study.samples(); ++other)
          if (study.condition[other] == study.condition[s]) peers.push_back(factors[other]);
        excess[s] = std::max(1.0, factors[s] / (2 * median(peers)));
      }
      return excess;
    }
  }

  VectorXd Weighting::of(const Protein& protein) const
  {
    VectorXd weights = VectorXd::Zero(protein.samples());
    for (int s = 0; s < protein.samples(); ++s)
      if (protein.has(s)) weights[s] = 1 / (factors[s] * (shared + protein.variances[s]));
    return weights * (weights.array() > 0).count() / weights.sum();
  }

  Weighting learnWeighting(const Study& study)
  {
    Weighting weighting{1, VectorXd::Ones(study.samples())};
    converge([&] {
      const Squares squares = findSquares(study, weighting);
      const VectorXd relative = relativeSquares(squares, study.samples());
      weighting.shared = 4 * fitTauSquared(squares, weighting.factors);
      weighting.factors = weighting.factors.cwiseProduct(relative);
      return (relative.array() - 1).square().maxCoeff();
    });
    weighting.factors = excessFactors(weighting.factors, study);
    return weighting;
  }
}
