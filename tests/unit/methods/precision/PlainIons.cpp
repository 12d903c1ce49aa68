#include "PlainIons.h"

#include <algorithm>

namespace Plain
{
  namespace
  {
    constexpr double student_df = 4;
    constexpr double gap_weight = 0.25;
    constexpr double propensity_variance = 2;

    double logistic(double x)
    {
      return 1 / (1 + std::exp(-x));
    }

    double noiseOf(const Protein& protein, const Calibration& calibration, int ion, int sample)
    {
      return protein.scatters[ion] * calibration.factors[sample] * calibration.noise(protein.expected(ion, sample));
    }

    template <typename Cell>
    MatrixXd overValues(const Protein& protein, const Cell& cell)
    {
      MatrixXd cells = MatrixXd::Zero(protein.ions(), protein.samples());
      for (int i = 0; i < protein.ions(); ++i)
        for (int s = 0; s < protein.samples(); ++s)
          if (protein.has(i, s)) cells(i, s) = cell(i, s);
      return cells;
    }

    /// 1 less the exact leverage of each value.
    MatrixXd residualDfs(const Protein& protein, const MatrixXd& weights, const Calibration& calibration)
    {
      const MatrixXd covariance = inverse(information(weights, calibration));
      return overValues(protein, [&](int i, int s) {
        const int effect = protein.samples() + i;
        return 1 - weights(i, s) * (covariance(s, s) + 2 * covariance(s, effect) + covariance(effect, effect));
      });
    }

    MatrixXd studentWeights(const Protein& protein, const MatrixXd& dfs, const Calibration& calibration)
    {
      return overValues(protein, [&](int i, int s) {
        const double square = std::pow(protein.residual(i, s), 2) / std::max(0.1, dfs(i, s));
        return (student_df + 1) / (student_df * noiseOf(protein, calibration, i, s) + square);
      });
    }

    MatrixXd normalWeights(const Protein& protein, const Calibration& calibration)
    {
      return overValues(protein, [&](int i, int s) { return 1 / noiseOf(protein, calibration, i, s); });
    }

    class IonFit
    {
    public:
      IonFit(const MatrixXd& values, const Calibration& calibration) : calibration_(calibration)
      {
        protein_ = {values,
                    VectorXd(values.cols()),
                    VectorXd(values.cols()),
                    VectorXd::Zero(values.rows()),
                    VectorXd::Constant(values.rows(), calibration.scatter.value),
                    VectorXd::Zero(values.rows())};
        const MatrixXd known = overValues(protein_, [&](int i, int s) { return values(i, s); });
        weights_ = overValues(protein_, [](int, int) { return 1; });
        protein_.abundances = known.colwise().sum().cwiseQuotient(weights_.colwise().sum());
      }

      Protein run()
      {
        converge([&] { return stepByLeastSquares_(); });
        if (protein_.ions() > 1) converge([&] { return step_(); });
        findVariances_();
        return protein_;
      }

    private:
      /// For a start from which Student's likelihood has one nearest peak.
      double stepByLeastSquares_()
      {
        weights_ = normalWeights(protein_, calibration_);
        return move_(scoresOfValues_());
      }

      double step_()
      {
        const MatrixXd dfs = residualDfs(protein_, weights_, calibration_);
        for (int i = 0; i < protein_.ions(); ++i)
        {
          protein_.scatters[i] = moderate(ownScatter_(i, dfs), calibration_.scatter);
          if (protein_.values.row(i).hasNaN()) protein_.propensities[i] = likeliestPropensity_(i);
        }
        weights_ = studentWeights(protein_, dfs, calibration_);
        MatrixXd scores = scoresOfValues_();
        for (int i = 0; i < protein_.ions(); ++i)
          for (int s = 0; s < protein_.samples(); ++s)
            if (protein_.has(s) && !protein_.has(i, s)) addGap_(i, s, scores);
        return move_(scores);
      }

      [[nodiscard]] MatrixXd scoresOfValues_() const
      {
        return overValues(protein_, [&](int i, int s) { return weights_(i, s) * protein_.residual(i, s); });
      }

      [[nodiscard]] double logChanceOfGap_(int ion, int sample, double expected, double propensity) const
      {
        return std::log(1 - calibration_.curves[sample].seen(expected, noiseOf(protein_, calibration_, ion, sample), propensity));
      }

      void addGap_(int ion, int sample, MatrixXd& scores)
      {
        const Function likelihood = [&](double expected) {
          return gap_weight * calibration_.dispersion * logChanceOfGap_(ion, sample, expected, protein_.propensities[ion]);
        };
        const double score = slope(likelihood, protein_.expected(ion, sample));
        scores(ion, sample) = score;
        weights_(ion, sample) = std::max(-curvature(likelihood, protein_.expected(ion, sample)), score * score / 4);
      }

      /// Half of Newton's step, in all abundances and effects at once.
      double move_(const MatrixXd& scores)
      {
        VectorXd gradient(protein_.samples() + protein_.ions());
        gradient.head(protein_.samples()) = scores.colwise().sum();
        gradient.tail(protein_.ions()) = scores.rowwise().sum() - protein_.effects / calibration_.effect_variance;
        const VectorXd step = inverse(information(weights_, calibration_)).lazyProduct(gradient) / 2;
        protein_.abundances += step.head(protein_.samples());
        protein_.effects += step.tail(protein_.ions());
        return step.cwiseAbs().maxCoeff();
      }

      [[nodiscard]] Variance ownScatter_(int ion, const MatrixXd& dfs) const
      {
        double squares = 0;
        for (int s = 0; s < protein_.samples(); ++s)
          if (protein_.has(ion, s)) squares += std::pow(protein_.residual(ion, s), 2) / noiseOf(protein_, calibration_, ion, s);
        const double df = dfs.row(ion).sum();
        return df > 1e-6 ? Variance{protein_.scatters[ion] * squares / df, df} : Variance();
      }

      /// A sample counts only if another ion shows that the protein is there.
      [[nodiscard]] double logPosterior_(int ion, double propensity) const
      {
        double sum = -propensity * propensity / (2 * propensity_variance);
        for (int s = 0; s < protein_.samples(); ++s)
        {
          const bool seen = protein_.has(ion, s);
          if (protein_.values.col(s).array().isFinite().count() < (seen ? 2 : 1)) continue;
          sum += seen ? std::log(calibration_.curves[s].identified(protein_.values(ion, s), propensity))
                      : logChanceOfGap_(ion, s, protein_.expected(ion, s), propensity);
        }
        return sum;
      }

      /// Newton's step towards it; the posterior is at least as narrow as the prior.
      [[nodiscard]] double likeliestPropensity_(int ion) const
      {
        const Function posterior = [&](double propensity) { return logPosterior_(ion, propensity); };
        const double now = protein_.propensities[ion];
        return now + slope(posterior, now) / std::max(-curvature(posterior, now), 1 / propensity_variance) / 2;
      }

      /// From the information on each abundance once the effects are profiled out. Any one of n abundances loses 1 / n of it to the
      /// mean of all, which no comparison needs.
      void findVariances_()
      {
        const int samples = protein_.samples();
        const int ions = protein_.ions();
        const MatrixXd all = information(weights_, calibration_);
        const MatrixXd effects = inverse(all.bottomRightCorner(ions, ions));
        const double n = protein_.abundances.array().isFinite().count();
        for (int s = 0; s < samples; ++s)
        {
          const VectorXd shared = all.col(s).tail(ions);
          const double profiled = all(s, s) - shared.dot(effects.lazyProduct(shared));
          protein_.variances[s] = !protein_.has(s) ? NAN : ions > 1 && n > 1 ? (n - 1) / n / profiled : 1 / all(s, s);
        }
      }

      const Calibration& calibration_;
      Protein protein_;
      MatrixXd weights_;
    };
  }

  double Curve::identified(double value, double propensity) const
  {
    return logistic(odds + slope * (value - centre) + propensity);
  }

  double Curve::seen(double expected, double variance, double propensity) const
  {
    const double blurred_width = std::sqrt(width * width + variance / (1.7 * 1.7)); // logistic(1.7 z) is nearly Φ(z)
    return (1 - 1e-9) * identified(expected, propensity) * logistic((expected - limit) / blurred_width);
  }

  Protein fitIons(const MatrixXd& values, const Calibration& calibration)
  {
    return IonFit(values, calibration).run();
  }

  bool hasUndecidedConflict(const Protein& protein, const Calibration& calibration)
  {
    for (int s = 0; s < protein.samples(); ++s)
    {
      std::vector<double> residuals;
      double variance = 0;
      for (int i = 0; i < protein.ions(); ++i)
      {
        if (!protein.has(i, s)) continue;
        residuals.push_back(protein.residual(i, s));
        variance += noiseOf(protein, calibration, i, s) * calibration.scatter.value / protein.scatters[i];
      }
      if (residuals.size() == 2 && std::abs(residuals[0] - residuals[1]) > 3 * std::sqrt(variance)) return true;
    }
    return false;
  }

  MatrixXd weighValues(const Protein& protein, const Calibration& calibration)
  {
    return studentWeights(protein, residualDfs(protein, normalWeights(protein, calibration), calibration), calibration);
  }

  MatrixXd information(const MatrixXd& weights, const Calibration& calibration)
  {
    const Eigen::Index samples = weights.cols();
    const Eigen::Index ions = weights.rows();
    MatrixXd sum = MatrixXd::Zero(samples + ions, samples + ions);
    sum.diagonal().head(samples) = weights.colwise().sum().cwiseMax(1e-12); // a sample without values stands apart
    sum.diagonal().tail(ions) = weights.rowwise().sum().array() + 1 / calibration.effect_variance;
    sum.bottomLeftCorner(ions, samples) = weights;
    sum.topRightCorner(samples, ions) = weights.transpose();
    return sum;
  }

  double chanceOfNoIon(const Protein& protein, const Calibration& calibration, int sample, double abundance, double blur)
  {
    double chance = 1;
    for (int i = 0; i < protein.ions(); ++i)
    {
      const double expected = abundance + protein.effects[i];
      const double noise = protein.scatters[i] * calibration.factors[sample] * calibration.noise(expected);
      chance *= 1 - calibration.curves[sample].seen(expected, noise + blur, protein.propensities[i]);
    }
    return chance;
  }
}
