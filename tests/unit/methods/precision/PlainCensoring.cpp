#include "PlainCensoring.h"

namespace Plain
{
  namespace
  {
    constexpr int rate_count = rates.size();

    int classOf(const Protein& protein)
    {
      return protein.ions() == 1 ? 0 : protein.ions() <= 3 ? 1 : 2;
    }

    VectorXd posteriorOf(const VectorXd& prior, const VectorXd& likelihood)
    {
      return prior.cwiseProduct(likelihood) / prior.dot(likelihood);
    }

    class Censoring
    {
    public:
      Censoring(const Study& study, int protein, const Weighting& weighting, const Dropouts& dropouts)
          : study_(study), protein_(study.proteins[protein]), prior_(study.priors[protein]), dropouts_(dropouts),
            of_values_(study.x, protein_.abundances, weighting.of(protein_)),
            fitted_(of_values_.fitted), fit_{.regression = of_values_,
                                             .residual = of_values_.residual,
                                             .low = VectorXd::Constant(study.samples(), NAN)}
      {
        for (int s = 0; s < study.samples(); ++s)
          if (!protein_.has(s) && of_values_.canEstimate(study.x.row(s))) absences_.push_back(s);
      }

      CensoredFit run()
      {
        if (!absences_.empty()) converge([&] { return step_(); });
        updateVariances_();
        updateRates_();
        return fit_;
      }

    private:
      void updateVariances_()
      {
        const VectorXd& weights = of_values_.weights;
        const double from_ions = (weights.array() > 0).select(weights.cwiseProduct(protein_.variances), 0).sum() / weights.sum();
        fit_.posterior = {moderate(fit_.residual, prior_), fit_.residual.df + prior_.df};
        fit_.shared_variance = std::max(fit_.posterior.value - from_ions, 0.1 * fit_.posterior.value);
      }

      /// The model gives a quarter of the shared variance to each ion on its own.
      [[nodiscard]] double low_(int sample, double abundance) const
      {
        const auto given = [&](double own) { return chanceOfNoIon(protein_, study_.calibration, sample, own, fit_.shared_variance / 4); };
        return normalMean(given, abundance, 0.75 * fit_.shared_variance);
      }

      [[nodiscard]] double chanceOfAbsence_(int sample, double low, double rate) const
      {
        return 1 - (1 - low) * (1 - rate) * (1 - dropouts_.excess[study_.condition[sample]]);
      }

      /// Of the pattern in the conditions that have a value, given that not all their samples dropped out.
      [[nodiscard]] double likelihoodOf_(double rate) const
      {
        double likelihood = 1;
        for (int c = 0; c < study_.conditions(); ++c)
          if (study_.valuesIn(protein_, c) > 0) likelihood /= 1 - std::pow(rate, study_.sizeOf(c));
        for (int s = 0; s < study_.samples(); ++s)
          if (study_.valuesIn(protein_, study_.condition[s]) > 0)
            likelihood *= protein_.has(s) ? 1 - rate : chanceOfAbsence_(s, std::fmax(1e-12, fit_.low[s]), rate);
        return likelihood;
      }

      void updateRates_()
      {
        for (const int s : absences_) fit_.low[s] = low_(s, fitted_[s]);
        fit_.rate_likelihood.resize(rate_count);
        for (int k = 0; k < rate_count; ++k) fit_.rate_likelihood[k] = likelihoodOf_(rates[k]);
        fit_.rate_posterior = posteriorOf(dropouts_.priorOf(protein_), fit_.rate_likelihood);
      }

      /// The larger of the weighted squares and the squared scores.
      [[nodiscard]] double squaresOfValues_() const
      {
        const VectorXd& weights = of_values_.weights;
        const VectorXd squares = (weights.array() > 0).select((protein_.abundances - fitted_).cwiseAbs2(), 0);
        return std::max(weights.dot(squares), weights.cwiseAbs2().dot(squares));
      }

      /// Half of Newton's step on the log-likelihood of values and absences.
      double step_()
      {
        updateVariances_();
        updateRates_();
        const double variance = fit_.posterior.value;
        const double rate = meanRate(fit_.rate_posterior);
        VectorXd values = protein_.abundances;
        VectorXd weights = of_values_.weights;
        double squares = squaresOfValues_();
        for (const int s : absences_)
        {
          const Function likelihood = [&](double abundance) { return std::log(chanceOfAbsence_(s, low_(s, abundance), rate)); };
          const double score = slope(likelihood, fitted_[s]);
          const double information = std::max({-curvature(likelihood, fitted_[s]), score * score / 4, 1e-6 / variance});
          values[s] = fitted_[s] + score / information;
          weights[s] = information * variance;
          squares += std::pow(score * variance, 2);
        }
        fit_.regression = Regression(study_.x, values, weights);
        const double df = fit_.residual.df + (weights - of_values_.weights).sum();
        if (fit_.residual.df > 0) fit_.residual.value = (fit_.residual.value + squares / df) / 2;
        const VectorXd step = (fit_.regression.fitted - fitted_) / 2;
        fitted_ += step;
        return std::max((weights.array() > 0).select(step.cwiseAbs(), 0).maxCoeff(), std::abs(moderate(fit_.residual, prior_) - variance));
      }

      const Study& study_;
      const Protein& protein_;
      Variance prior_;
      const Dropouts& dropouts_;
      Regression of_values_;
      VectorXd fitted_;
      CensoredFit fit_;
      std::vector<int> absences_; ///< Those that the values predict.
    };

    /// The most probable shares, if four proteins are added that follow `initial`.
    VectorXd fitShares(const std::vector<VectorXd>& likelihoods, const VectorXd& initial)
    {
      VectorXd shares = initial;
      converge([&] {
        const VectorXd before = shares;
        shares = 4 * initial;
        for (const VectorXd& likelihood : likelihoods) shares += posteriorOf(before, likelihood);
        shares /= shares.sum();
        return (shares - before).cwiseAbs().maxCoeff();
      });
      return shares;
    }

    /// Each condition's share of dropouts among the samples that should have shown a protein, less the least.
    VectorXd excessOf(const Study& study, const std::vector<CensoredFit>& fits)
    {
      VectorXd dropped = VectorXd::Zero(study.conditions());
      VectorXd seen = dropped;
      for (int p = 0; p < study.count(); ++p)
        for (int s = 0; s < study.samples(); ++s)
        {
          const double low = fits[p].low[s];
          const double by_dropout = meanRate(fits[p].rate_posterior) * (1 - low);
          if (study.proteins[p].has(s)) ++seen[study.condition[s]];
          else if (!std::isnan(low)) dropped[study.condition[s]] += by_dropout / (low + by_dropout);
        }
      const VectorXd shares = dropped.cwiseQuotient(dropped + seen);
      return shares.array() - shares.minCoeff();
    }
  }

  const VectorXd& Dropouts::priorOf(const Protein& protein) const
  {
    return shares[classOf(protein)];
  }

  double meanRate(const VectorXd& shares)
  {
    return shares.dot(Eigen::Map<const VectorXd>(rates.data(), rate_count));
  }

  CensoredFit fitCensored(const Study& study, int protein, const Weighting& weighting, const Dropouts& dropouts)
  {
    return Censoring(study, protein, weighting, dropouts).run();
  }

  Dropouts surveyDropouts(const Study& study, const Weighting& weighting)
  {
    VectorXd initial = VectorXd::Constant(rate_count, 0.5 / (rate_count - 1));
    initial[0] = 0.5;
    Dropouts dropouts{{initial, initial, initial}, VectorXd::Zero(study.conditions())};
    std::vector<CensoredFit> fits;
    std::array<std::vector<VectorXd>, 3> likelihoods;
    for (int p = 0; p < study.count(); ++p)
    {
      fits.push_back(fitCensored(study, p, weighting, dropouts));
      likelihoods[classOf(study.proteins[p])].push_back(fits.back().rate_likelihood);
    }
    dropouts.excess = excessOf(study, fits);
    for (int k = 0; k < 3; ++k) dropouts.shares[k] = fitShares(likelihoods[k], k == 0 ? initial : dropouts.shares[k - 1]);
    return dropouts;
  }
}
