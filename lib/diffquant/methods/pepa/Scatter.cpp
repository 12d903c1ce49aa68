#include <diffquant/methods/pepa/Scatter.h>

#include <algorithm>
#include <array>

namespace DiffQuant::Pepa
{
  namespace
  {
    // A peptide's R is D - H, where D marks the observed samples and H projects on the fit, so that
    //   ‖Σ w R‖² = |Σ w diag D|² - 2 (Σ w diag D)·(Σ w diag H) + ‖Σ w H‖².
    // It is needed for two sets of weights, which are carried side by side.
    enum Weighting
    {
      Biological,
      Technical
    };

    constexpr std::array both{Biological, Technical};
    using Two = std::array<double, both.size()>;

    /// trace(H_a H_b): the sum of the squared products of the two bases.
    double overlap(const SampleSet& set, const Regression& a, const Regression& b)
    {
      double sum = 0;
      for (int category = 0; category + 1 < length(set.segments); ++category)
      {
        const auto part = [&](std::span<const double> values) {
          return values.subspan(set.segments[category], set.segments[category + 1] - set.segments[category]);
        };
        sum += std::pow(simdDot(part(a.categories), part(b.categories)), 2);
        for (int v = 0; v < b.vectors; ++v) sum += std::pow(simdDot(part(a.categories), part(b.basis.row(v))), 2);
        for (int u = 0; u < a.vectors; ++u) sum += std::pow(simdDot(part(b.categories), part(a.basis.row(u))), 2);
      }
      for (int u = 0; u < a.vectors; ++u)
        for (int v = 0; v < b.vectors; ++v) sum += std::pow(simdDot(a.basis.row(u), b.basis.row(v)), 2);
      return sum;
    }

    /// ‖Σ w H‖² for both weightings: from the overlaps of all pairs of fits, or from the sum itself, whichever is smaller.
    class FitNorms
    {
    public:
      void start(const SampleSet& set, int peptides)
      {
        set_ = &set;
        weights_.clear();
        by_pairs_ = peptides * (set.free.rows() + 2.0) < length(set.samples);
        for (std::vector<double>& sum : sums_) sum.assign(by_pairs_ ? 0 : set.samples.size() * set.samples.size(), 0);
      }

      /// May exchange `fit` for a used one.
      void add(Regression& fit, Two weights)
      {
        if (by_pairs_)
        {
          if (fits_.size() == weights_.size()) fits_.emplace_back();
          std::swap(fits_[weights_.size()], fit);
          weights_.push_back(weights);
          return;
        }
        for (int category = 0; category + 1 < length(set_->segments); ++category)
          addProduct_(fit.categories, set_->segments[category], set_->segments[category + 1], weights);
        for (int v = 0; v < fit.vectors; ++v) addProduct_(fit.basis.row(v), 0, length(set_->samples), weights);
      }

      [[nodiscard]] Two norms() const
      {
        Two norms{};
        for (int a = 0; a < length(weights_); ++a)
          for (int b = 0; b <= a; ++b)
          {
            const double product = a == b ? fits_[a].free_rank + 1 : 2 * overlap(*set_, fits_[a], fits_[b]);
            for (const Weighting k : both) norms[k] += weights_[a][k] * weights_[b][k] * product;
          }
        for (const Weighting k : both)
        {
          norms[k] += 2 * simdDot(sums_[k], sums_[k]);
          for (std::size_t i = 0; i < sums_[k].size(); i += set_->samples.size() + 1) norms[k] -= sums_[k][i] * sums_[k][i];
        }
        return norms;
      }

    private:
      /// Adds the upper triangle of the outer product of a part of a vector.
      void addProduct_(std::span<const double> values, int first, int end, Two weights)
      {
        for (int i = first; i < end; ++i)
          for (const Weighting k : both)
            if (const double factor = weights[k] * values[i]; factor != 0)
              addScaled(std::span(sums_[k]).subspan(i * values.size() + i, end - i), factor, values.subspan(i));
      }

      const SampleSet* set_ = nullptr;
      bool by_pairs_ = true;
      std::vector<Regression> fits_;
      std::vector<Two> weights_;
      std::array<std::vector<double>, 2> sums_;
    };

    /// The diagonal of H.
    void findLeverages(const Regression& fit, std::vector<double>& leverages)
    {
      leverages = fit.categories;
      for (double& value : leverages) value *= value;
      for (int v = 0; v < fit.vectors; ++v)
        for (int i = 0; i < length(leverages); ++i) leverages[i] += fit.basis(v, i) * fit.basis(v, i);
    }

    /// Sums over the peptides of one set of samples, each with a value per sample.
    struct SampleSums
    {
      explicit SampleSums(int samples)
          : residuals(samples), contrast(samples), observed(both.size(), samples, 0), leverages(both.size(), samples, 0)
      {}

      std::vector<double> residuals; ///< Σ weight r.
      std::vector<double> contrast;  ///< Σ biological g.
      Matrix observed;               ///< Σ w diag D, by Weighting.
      Matrix leverages;              ///< Σ w diag H, likewise.
    };

    void addSet(const SampleModel& model, const SampleSet& set, std::span<const Term> terms, Scatter& scatter)
    {
      thread_local Regression fit;
      thread_local FitNorms fit_norms;
      thread_local std::vector<double> leverages;
      SampleSums sums(length(set.samples));
      fit_norms.start(set, length(terms));
      for (const Term& term : terms)
      {
        model.fitNull(term.feature, fit);
        fit.fitChange();
        addScaled(sums.contrast, term.biological / fit.information, fit.adjusted.row(0));
        if (fit.observed == fit.free_rank + 1) continue; // no residuals
        addScaled(sums.residuals, term.weight, fit.residuals);
        findLeverages(fit, leverages);
        const Two weights{term.biological, term.technical};
        for (const Weighting k : both)
        {
          addScaled(sums.observed.row(k), weights[k], fit.mask);
          addScaled(sums.leverages.row(k), weights[k], leverages);
        }
        fit_norms.add(fit, weights);
      }
      Two norms = fit_norms.norms();
      for (const Weighting k : both)
        norms[k] += simdDot(sums.observed.row(k), sums.observed.row(k)) - 2 * simdDot(sums.observed.row(k), sums.leverages.row(k));
      scatter.squares += simdDot(sums.residuals, sums.residuals);
      scatter.biological_variance += simdDot(sums.contrast, sums.contrast);
      scatter.biological_squares += norms[Biological];
      scatter.technical_spread += norms[Technical];
    }
  }

  Scatter measureScatter(const SampleModel& model, std::span<Term> terms)
  {
    const auto set_of = [&](const Term& term) { return model.setOf(term.feature); };
    std::ranges::sort(terms, {}, [&](const Term& term) { return std::pair(set_of(term), term.feature); });
    Scatter scatter;
    while (!terms.empty())
    {
      const int set = set_of(terms.front());
      const auto count = std::ranges::upper_bound(terms, set, {}, set_of) - terms.begin();
      addSet(model, model.set(set), terms.first(count), scatter);
      terms = terms.subspan(count);
    }
    return scatter;
  }
}
