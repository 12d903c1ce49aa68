#include "PlainAbsence.h"

namespace Plain
{
  namespace
  {
    constexpr double spacing = 0.05;       // of the falls, in log2
    constexpr double deepest_fall = 23.75; // that the model considers

    /// P(d): the chance that all samples of a condition lack the protein if they lie d below their prediction.
    class AbsenceCurve
    {
    public:
      AbsenceCurve(const Study& study, const Protein& protein, const CensoredFit& fit, const Dropouts& dropouts, int absent)
          : df_(fit.posterior.df)
      {
        MatrixXd by_rate = MatrixXd::Ones(2 * reach_ + 1, rates.size());
        double unscaled_variance = 0;
        int predicted = 0;
        for (int s = 0; s < study.samples(); ++s)
        {
          const VectorXd if_unchanged = study.x.row(s).transpose() + (absent == 0 ? 1 : -1) * study.contrast();
          if (study.condition[s] != absent || !fit.regression.canEstimate(if_unchanged)) continue;
          const VectorXd low = lowChances_(study, protein, s, if_unchanged.dot(fit.regression.coefficients), fit.shared_variance);
          for (int k = 0; k < by_rate.cols(); ++k)
            by_rate.col(k).array() *= 1 - (1 - low.array()) * (1 - rates[k]) * (1 - dropouts.excess[absent]);
          unscaled_variance += fit.regression.unscaledVariance(if_unchanged);
          ++predicted;
        }
        exact_ = by_rate.lazyProduct(fit.rate_posterior);
        weighErrors_(std::sqrt(unscaled_variance / predicted * fit.posterior.value + 0.5 * 0.5));
      }

      /// Averaged over the error of the prediction.
      [[nodiscard]] double operator()(double fall) const
      {
        const int below = static_cast<int>(fall / spacing);
        return std::lerp(at_(below), at_(below + 1), fall / spacing - below);
      }

    private:
      static constexpr int reach_ = 600; ///< Points on each side of 0.

      /// The model gives up to 1/16 of the shared variance to each ion on its own.
      static VectorXd lowChances_(const Study& study, const Protein& protein, int sample, double prediction, double shared_variance)
      {
        const double blur = std::min(shared_variance, 1.0 / 16);
        VectorXd given(2 * reach_ + 1);
        for (int i = 0; i < given.size(); ++i)
          given[i] = chanceOfNoIon(protein, study.calibration, sample, prediction - (i - reach_) * spacing, blur);
        const auto density = [&](double deviation) { return std::exp(-deviation * deviation / (2 * (shared_variance - blur) + 1e-12)); };
        const VectorXd kernel = tabulate_(density, 1 + static_cast<int>(6 * std::sqrt(shared_variance) / spacing));
        VectorXd low(given.size());
        for (int i = 0; i < low.size(); ++i) low[i] = smooth_(given, kernel, i);
        return low;
      }

      static VectorXd tabulate_(const Function& density, int reach)
      {
        VectorXd kernel(2 * reach + 1);
        for (int i = 0; i < kernel.size(); ++i) kernel[i] = density((i - reach) * spacing);
        return kernel / kernel.sum();
      }

      /// The curve is flat beyond its ends.
      static double smooth_(const VectorXd& curve, const VectorXd& kernel, int point)
      {
        double sum = 0;
        for (int i = 0; i < kernel.size(); ++i) sum += kernel[i] * curve[std::clamp<int>(point + i - kernel.size() / 2, 0, 2 * reach_)];
        return sum;
      }

      void weighErrors_(double scale)
      {
        const double df = std::min(df_, 100.0);
        errors_ = tabulate_([&](double error) { return std::pow(1 + std::pow(error / scale, 2) / df, -(df + 1) / 2); }, reach_);
      }

      [[nodiscard]] double at_(int point) const { return smooth_(exact_, errors_, reach_ + point); }

      double df_;
      VectorXd exact_; ///< If the prediction has no error.
      VectorXd errors_;
    };

    /// With the curve as the distribution function of the falls above 0.
    double meanFall(const AbsenceCurve& chance)
    {
      const int steps = static_cast<int>(std::lround(deepest_fall / spacing));
      double sum = 0;
      for (int i = 0; i < steps; ++i) sum += (i + 0.5) * spacing * (chance((i + 1) * spacing) - chance(i * spacing));
      return sum / (chance(deepest_fall) - chance(0));
    }

    double choose(int n, int k)
    {
      return k == 0 ? 1 : choose(n - 1, k - 1) * n / k;
    }

    /// Fisher's mid-p that condition `high` has so many of the detections, if its odds are `odds_ratio` times the other's.
    double midP(const Study& study, const Protein& protein, int high, double odds_ratio)
    {
      const int own = study.valuesIn(protein, high);
      const int total = own + study.valuesIn(protein, 1 - high);
      double all = 0;
      double tail = 0;
      for (int k = 0; k <= total; ++k)
      {
        if (k > study.sizeOf(high) || total - k > study.sizeOf(1 - high)) continue;
        const double ways = choose(study.sizeOf(high), k) * choose(study.sizeOf(1 - high), total - k) * std::pow(odds_ratio, k);
        all += ways;
        tail += k > own ? ways : k == own ? ways / 2 : 0;
      }
      return tail / all;
    }

    /// Of the detections as values of 0 and 1.
    double linearModelP(const Study& study, const Protein& protein)
    {
      const Regression fit(study.x, protein.abundances.array().isFinite().cast<double>(), VectorXd::Ones(study.samples()));
      const double variance = std::max(1e-6, fit.residual.value) * fit.unscaledVariance(study.contrast());
      return studentP(study.contrast().dot(fit.coefficients) / std::sqrt(variance), fit.residual.df);
    }
  }

  TTest testAbsence(const Study& study, const Protein& protein, const CensoredFit& fit, const Dropouts& dropouts)
  {
    const int absent = study.valuesIn(protein, 0) == 0 ? 0 : 1;
    const AbsenceCurve chance(study, protein, fit, dropouts, absent);
    const double df = fit.posterior.df;
    const double fall = meanFall(chance);
    double se = fall / studentQuantile(1 - std::pow(1 - std::clamp(chance(0), 1e-14, 0.9), 2), df);
    if (chance(0) < 0.025)
    {
      const double least_fall = root([&](double at) { return chance(at) - 0.025; }, 0, deepest_fall);
      se = std::max(se, (fall - least_fall) / studentQuantile(0.05, df));
    }
    return {absent == 0 ? fall : -fall, se, studentP(fall / se, df)};
  }

  std::optional<std::array<double, 2>> detectionRates(const Study& study, const Protein& protein)
  {
    const int values = study.valuesIn(protein, 0) + study.valuesIn(protein, 1);
    if (values < 5 || study.sizeOf(0) + study.sizeOf(1) - values < 5) return std::nullopt;
    const auto rate = [&](int c) { return (study.valuesIn(protein, c) + 0.5) / (study.sizeOf(c) + 1); };
    return std::array{rate(0), rate(1)};
  }

  double testCounts(const Study& study, const Protein& protein, double detection_ratio, double usual_odds)
  {
    // The null hypothesis is granted the usual odds ratio, or the square of the ratio that the detection curves predict.
    const std::array<double, 2> detected = detectionRates(study, protein).value_or(std::array<double, 2>());
    const int high = detected[1] > detected[0] ? 1 : 0;
    const double towards_high = high == 1 ? 1 : -1;
    const double low_by_depth = detected[high] / std::clamp(std::pow(detection_ratio, 2 * towards_high), 1.0, 1e6);
    const double granted = std::max(odds(detected[high]) / odds(low_by_depth), std::pow(usual_odds, towards_high));
    const bool has_blocks = study.x.cols() > study.conditions();
    return 2 * std::max(2 * midP(study, protein, high, granted), has_blocks ? linearModelP(study, protein) : 0);
  }
}
