// In the parameters mean/σ and 1/σ the log-likelihood is concave (Olsen 1978, Econometrica 46:1211), so Newton's method with step
// halving finds the maximum.

#include <diffquant/stats/CensoredImputation.h>
#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/EigenView.h>

#include <algorithm>
#include <numbers>

namespace DiffQuant
{
  namespace
  {
    /// A cell's log-likelihood, with its derivative and negative second derivative by the standardised residual.
    struct CellTerms
    {
      double likelihood;
      double slope;
      double weight;
    };

    CellTerms censoredTerms(double z)
    {
      const double log_density = -z * z / 2 - std::log(2 * std::numbers::pi) / 2;
      if (z < -30) // Φ is about to underflow: use its asymptotic series
      {
        const double hazard = -z - 1 / z + 2 / (z * z * z);
        return {log_density - std::log(hazard), hazard, hazard * (z + hazard)};
      }
      const double below = normalCdf(z);
      const double hazard = std::exp(log_density) / below;
      return {std::log(below), hazard, hazard * (z + hazard)};
    }

    /// A cell's standardised residual is precision × value - features[f] - channels[c]. The first channel's effect stays fixed.
    struct Parameters
    {
      Eigen::VectorXd features;
      Eigen::VectorXd channels;
      double precision = 0; ///< 1/σ.

      void add(const Parameters& step, double share)
      {
        features += share * step.features;
        channels += share * step.channels;
        precision += share * step.precision;
      }
    };

    class CensoredTable
    {
    public:
      explicit CensoredTable(Matrix& table)
          : table_(table), values_(table), centres_(table.rows()), terms_(table.values().size()), observed_(countPresent(table.values()))
      {
        for (int f = 0; f < table.rows(); ++f)
        {
          double least = infinite;
          for (const double value : table.row(f)) least = value < least ? value : least;
          std::ranges::replace_if(values_.row(f), isMissing, 0.99 * least);
          centres_[f] = mean(values_.row(f));
          for (double& value : values_.row(f)) value -= centres_[f];
        }
      }

      /// Least squares, with the limits taken as data.
      [[nodiscard]] Parameters start() const
      {
        Parameters fit = zeros_();
        for (int f = 0; f < values_.rows(); ++f) fit.channels += view(values_.row(f)) / values_.rows();
        double squares = 0;
        for (int f = 0; f < values_.rows(); ++f)
          for (int c = 0; c < values_.columns(); ++c) squares += (values_(f, c) - fit.channels[c]) * (values_(f, c) - fit.channels[c]);
        fit.precision = 1 / std::max(std::sqrt(squares / observed_), 0.01);
        fit.channels *= fit.precision;
        return fit;
      }

      /// The log-likelihood, up to a constant. The next newtonStep is taken from this point.
      double moveTo(const Parameters& fit)
      {
        double sum = observed_ * std::log(fit.precision);
        auto terms = terms_.begin();
        for (int f = 0; f < values_.rows(); ++f)
          for (int c = 0; c < values_.columns(); ++c, ++terms)
          {
            const double z = fit.precision * values_(f, c) - fit.features[f] - fit.channels[c];
            *terms = isMissing(table_(f, c)) ? censoredTerms(z) : CellTerms{-z * z / 2, -z, 1};
            sum += terms->likelihood;
          }
        return sum;
      }

      /// The features' block of the information is diagonal and is eliminated. In the system that remains, the precision takes
      /// the place of the first channel.
      [[nodiscard]] Parameters newtonStep(double precision) const
      {
        const int size = values_.columns();
        Equations equations{Matrix(size, size, 0), Matrix(size, 1, 0)};
        equations.information(0, 0) = observed_ / (precision * precision);
        equations.score(0, 0) = observed_ / precision;
        Matrix couplings(values_.rows(), size, 0); // of each feature with the rest, over its own information
        Parameters step = zeros_();
        for (int f = 0; f < values_.rows(); ++f) step.features[f] = addFeature_(f, equations, couplings.row(f));

        const Matrix solution = solvePositiveDefinite(equations.information, equations.score);
        step.precision = solution(0, 0);
        step.channels.tail(size - 1) = view(solution).col(0).tail(size - 1);
        for (int c = 0; c < size; ++c) step.features -= view(couplings).col(c) * solution(c, 0);
        return step;
      }

      void fill(const Parameters& fit)
      {
        for (int f = 0; f < values_.rows(); ++f)
          for (int c = 0; c < values_.columns(); ++c)
            if (isMissing(table_(f, c))) table_(f, c) = centres_[f] + (fit.features[f] + fit.channels[c]) / fit.precision;
      }

    private:
      /// For the precision and the channels but the first. Only the lower triangle of the information is filled.
      struct Equations
      {
        Matrix information;
        Matrix score;
      };

      [[nodiscard]] Parameters zeros_() const { return {Eigen::VectorXd::Zero(values_.rows()), Eigen::VectorXd::Zero(values_.columns())}; }

      /// Adds a feature's cells and eliminates its effect. Returns its step if nothing else moved.
      double addFeature_(int f, Equations& equations, std::span<double> coupling) const
      {
        auto& [information, score] = equations;
        const int size = values_.columns();
        double own_information = 0;
        double own_score = 0;
        for (int c = 0; c < size; ++c)
        {
          const CellTerms& cell = terms_[f * size + c];
          const double value = values_(f, c);
          own_information += cell.weight;
          own_score -= cell.slope;
          coupling[0] -= cell.weight * value;
          information(0, 0) += cell.weight * value * value;
          score(0, 0) += cell.slope * value;
          if (c == 0) continue;
          coupling[c] = cell.weight;
          information(c, c) += cell.weight;
          information(c, 0) -= cell.weight * value;
          score(c, 0) -= cell.slope;
        }
        // The feature's part of the Schur complement, row by row: on tables this small Eigen's triangular update is slower.
        for (int a = size - 1; a >= 0; --a)
        {
          const double share = coupling[a] / own_information;
          const std::span<double> row = information.row(a);
#pragma omp simd
          for (int b = 0; b <= a; ++b) row[b] -= share * coupling[b];
          score(a, 0) -= share * own_score;
          coupling[a] = share;
        }
        return own_score / own_information;
      }

      Matrix& table_;
      Matrix values_; ///< With the limits in the gaps, less the centre of each feature.
      std::vector<double> centres_;
      std::vector<CellTerms> terms_;
      int observed_;
    };

    /// In units of σ, and of the precision for itself.
    double stepLength(const Parameters& step, double precision)
    {
      return std::max({std::abs(step.precision) / precision, step.features.cwiseAbs().maxCoeff(), step.channels.cwiseAbs().maxCoeff()});
    }
  }

  void imputeCensored(Matrix& table)
  {
    if (std::ranges::none_of(table.values(), isMissing)) return;
    CensoredTable model(table);
    Parameters fit = model.start();
    Parameters next;
    double likelihood = model.moveTo(fit);
    // Without a maximum the precision doubles in every round, while the means settle on the exact fit.
    for (int round = 0; round < 100 && fit.precision < 1e6; ++round)
    {
      const Parameters step = model.newtonStep(fit.precision);
      if (isMissing(step.precision)) break;
      if (stepLength(step, fit.precision) < 1e-5)
      {
        fit.add(step, 1);
        break;
      }
      const double least = likelihood - 1e-12 * length(table.values());
      int halvings = 0;
      for (; halvings < 30; ++halvings)
      {
        next = fit;
        next.add(step, std::ldexp(1, -halvings));
        likelihood = model.moveTo(next);
        if (likelihood >= least) break;
      }
      if (halvings == 30) break;
      std::swap(fit, next);
    }
    model.fill(fit);
  }
}
