#include <diffquant/methods/pepa/Scatter.h>

#include <algorithm>
#include <array>

namespace DiffQuant::Pepa
{
  namespace
  {
    // R = D - H, where D marks the observed samples and H projects on the fit. Two weighted sums of them are built side by side.
    using Two = std::array<double, 2>;

    /// trace(H_a H_b): the sum of the squared products of the two bases.
    double overlap(const SampleSet& set, const Regression& a, const Regression& b)
    {
      double sum = 0;
      for (int level = 0; level + 1 < length(set.segments); ++level)
      {
        const auto part = [&](std::span<const double> values) {
          return values.subspan(set.segments[level], set.segments[level + 1] - set.segments[level]);
        };
        sum += std::pow(simdDot(part(a.levels), part(b.levels)), 2);
        for (int v = 0; v < b.vectors; ++v) sum += std::pow(simdDot(part(a.levels), part(b.basis.row(v))), 2);
        for (int u = 0; u < a.vectors; ++u) sum += std::pow(simdDot(part(b.levels), part(a.basis.row(u))), 2);
      }
      for (int u = 0; u < a.vectors; ++u)
        for (int v = 0; v < b.vectors; ++v) sum += std::pow(simdDot(a.basis.row(u), b.basis.row(v)), 2);
      return sum;
    }

    /// ‖Σ weight H‖² for two sets of weights.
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
        for (int level = 0; level + 1 < length(set_->segments); ++level)
          addProduct_(fit.levels, set_->segments[level], set_->segments[level + 1], weights);
        for (int v = 0; v < fit.vectors; ++v) addProduct_(fit.basis.row(v), 0, length(set_->samples), weights);
      }

      [[nodiscard]] Two norms() const
      {
        Two norms{};
        for (int a = 0; a < length(weights_); ++a)
          for (int b = 0; b <= a; ++b)
          {
            const double product = a == b ? fits_[a].free_rank + 1 : 2 * overlap(*set_, fits_[a], fits_[b]);
            for (const int k : {0, 1}) norms[k] += weights_[a][k] * weights_[b][k] * product;
          }
        for (const int k : {0, 1})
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
          for (const int k : {0, 1})
            if (const double factor = weights[k] * values[i]; factor != 0)
              addScaled(std::span(sums_[k]).subspan(i * values.size() + i, end - i), factor, values.subspan(i));
      }

      const SampleSet* set_ = nullptr;
      bool by_pairs_ = true;
      std::vector<Regression> fits_;
      std::vector<Two> weights_;
      std::array<std::vector<double>, 2> sums_;
    };

    void addSet(const SampleModel& model, const SampleSet& set, std::span<const Term> terms, Scatter& scatter)
    {
      thread_local Regression fit;
      thread_local FitNorms fit_norms;
      thread_local std::vector<double> leverages;
      enum Row
      {
        Observed, // two rows each
        Fitted = 2,
        Residuals = 4,
        Contrast,
        Rows
      };
      Matrix sums(Rows, length(set.samples), 0);
      fit_norms.start(set, length(terms));
      for (const Term& term : terms)
      {
        model.fitNull(term.feature, fit);
        fit.fitChange();
        addScaled(sums.row(Contrast), term.biological / fit.information, fit.adjusted.row(0));
        if (fit.observed == fit.free_rank + 1) continue; // no residuals
        addScaled(sums.row(Residuals), term.weight, fit.residuals);
        leverages = fit.levels;
        for (double& value : leverages) value *= value;
        for (int v = 0; v < fit.vectors; ++v)
          for (int i = 0; i < length(leverages); ++i) leverages[i] += fit.basis(v, i) * fit.basis(v, i);
        const Two weights{term.biological, term.technical};
        for (const int k : {0, 1})
        {
          addScaled(sums.row(Observed + k), weights[k], fit.mask);
          addScaled(sums.row(Fitted + k), weights[k], leverages);
        }
        fit_norms.add(fit, weights);
      }
      const auto product = [&](int a, int b) { return simdDot(sums.row(a), sums.row(b)); };
      Two norms = fit_norms.norms();
      for (const int k : {0, 1}) norms[k] += product(Observed + k, Observed + k) - 2 * product(Observed + k, Fitted + k);
      scatter.squares += product(Residuals, Residuals);
      scatter.biological_variance += product(Contrast, Contrast);
      scatter.biological_squares += norms[0];
      scatter.technical_spread += norms[1];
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
