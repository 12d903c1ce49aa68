#include <diffquant/methods/pepa/Scatter.h>

#include <algorithm>

namespace DiffQuant::Pepa
{
  namespace
  {
    // A peptide's R is D - H, where D marks the observed samples and H projects on the fit, so that
    //   ‖Σ w R‖² = |Σ w diag D|² - 2 (Σ w diag D)·(Σ w diag H) + ‖Σ w H‖².
    // It is needed for two sets of weights per tested column, which are all carried side by side.
    int biological(int column)
    {
      return 2 * column;
    }

    int technical(int column)
    {
      return 2 * column + 1;
    }

    int countWeightings(const SampleSet& set)
    {
      return 2 * set.tested.rows();
    }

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

    /// ‖Σ w H‖² for each weighting: from the overlaps of all pairs of fits, or from the sum itself, whichever is smaller.
    class FitNorms
    {
    public:
      void start(const SampleSet& set, int peptides)
      {
        set_ = &set;
        weights_.clear();
        const std::size_t samples = set.samples.size();
        by_pairs_ = peptides * (set.free.rows() + set.tested.rows() + 1.0) < length(set.samples);
        sums_.resize(countWeightings(set));
        for (std::vector<double>& sum : sums_) sum.assign(by_pairs_ ? 0 : samples * (samples + 1) / 2, 0);
      }

      /// May exchange `fit` for a used one.
      void add(Regression& fit, const std::vector<double>& weights)
      {
        if (!by_pairs_) return addProjector_(fit, weights);
        if (fits_.size() == weights_.size()) fits_.emplace_back();
        std::swap(fits_[weights_.size()], fit);
        weights_.push_back(weights);
      }

      [[nodiscard]] std::vector<double> norms() const { return by_pairs_ ? normsOfPairs_() : normsOfSums_(); }

    private:
      /// Where row `i` of an upper triangle starts.
      [[nodiscard]] std::size_t diagonal_(std::size_t i) const { return i * (2 * set_->samples.size() + 1 - i) / 2; }

      /// Row `i` of H from its diagonal on; the sample's category ends at `end`. A fit with a tested column has a basis vector.
      void formRow_(const Regression& fit, int i, int end)
      {
        const std::span<const double> first = fit.basis.row(0).subspan(i);
        const double factor = first.front();
        row_.resize(first.size());
        const std::span<double> row = row_;
#pragma omp simd
        for (std::size_t j = 0; j < first.size(); ++j) row[j] = factor * first[j];
        for (int v = 1; v < fit.vectors; ++v) addScaled(row_, fit.basis(v, i), fit.basis.row(v).subspan(i));
        addScaled(std::span(row_).first(end - i), fit.categories[i], std::span(fit.categories).subspan(i));
      }

      /// To both sums of a tested column in one pass; this loop takes most of the time of a large study.
      void addRow_(int i, int column, const std::vector<double>& weights)
      {
        const std::span<const double> row = row_;
        const std::span<double> first = std::span(sums_[biological(column)]).subspan(diagonal_(i));
        const std::span<double> second = std::span(sums_[technical(column)]).subspan(diagonal_(i));
        const double first_weight = weights[biological(column)];
        const double second_weight = weights[technical(column)];
#pragma omp simd
        for (std::size_t j = 0; j < row.size(); ++j)
        {
          const double value = row[j];
          first[j] += first_weight * value;
          second[j] += second_weight * value;
        }
      }

      /// Forms each row of H once, and adds it to all the sums.
      void addProjector_(const Regression& fit, const std::vector<double>& weights)
      {
        for (int category = 0; category + 1 < length(set_->segments); ++category)
          for (int i = set_->segments[category], end = set_->segments[category + 1]; i < end; ++i)
          {
            if (fit.mask[i] == 0) continue;
            formRow_(fit, i, end);
            for (int c = 0; c < set_->tested.rows(); ++c) addRow_(i, c, weights);
          }
      }

      [[nodiscard]] std::vector<double> normsOfPairs_() const
      {
        std::vector<double> norms(sums_.size());
        for (int a = 0; a < length(weights_); ++a)
          for (int b = 0; b <= a; ++b)
          {
            const double product = a == b ? fits_[a].rank : 2 * overlap(*set_, fits_[a], fits_[b]);
            for (int k = 0; k < length(norms); ++k) norms[k] += weights_[a][k] * weights_[b][k] * product;
          }
        return norms;
      }

      [[nodiscard]] std::vector<double> normsOfSums_() const
      {
        std::vector<double> norms;
        for (const std::vector<double>& sum : sums_)
        {
          double& norm = norms.emplace_back(2 * simdDot(sum, sum));
          for (std::size_t i = 0; i < set_->samples.size(); ++i) norm -= sum[diagonal_(i)] * sum[diagonal_(i)];
        }
        return norms;
      }

      const SampleSet* set_ = nullptr;
      bool by_pairs_ = true;
      std::vector<Regression> fits_;
      std::vector<std::vector<double>> weights_; ///< Of each of those fits, by weighting.
      std::vector<std::vector<double>> sums_;    ///< Upper triangles, by weighting.
      std::vector<double> row_;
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
      explicit SampleSums(const SampleSet& set)
          : residuals(set.tested.rows(), length(set.samples), 0), contrast(residuals),
            observed(countWeightings(set), length(set.samples), 0), leverages(observed)
      {}

      Matrix residuals; ///< Σ weight r, by tested column.
      Matrix contrast;  ///< Σ biological g, likewise.
      Matrix observed;  ///< Σ w diag D, by weighting.
      Matrix leverages; ///< Σ w diag H, likewise.
    };

    /// `terms` are those of one peptide.
    void addPeptide(const SampleModel& model, std::span<const Term> terms, SampleSums& sums, FitNorms& fit_norms)
    {
      thread_local Regression fit;
      thread_local std::vector<double> leverages;
      thread_local std::vector<double> weights;
      model.fitNull(terms.front().feature, fit);
      fit.fitChanges();
      for (const Term& term : terms)
        addScaled(sums.contrast.row(term.column), term.biological / fit.coefficients[term.column].information,
                  fit.adjusted.row(term.column));
      if (fit.observed == fit.rank) return; // no residuals
      weights.assign(sums.observed.rows(), 0);
      for (const Term& term : terms)
      {
        addScaled(sums.residuals.row(term.column), term.weight, fit.residuals);
        weights[biological(term.column)] = term.biological;
        weights[technical(term.column)] = term.technical;
      }
      findLeverages(fit, leverages);
      for (int k = 0; k < length(weights); ++k)
      {
        addScaled(sums.observed.row(k), weights[k], fit.mask);
        addScaled(sums.leverages.row(k), weights[k], leverages);
      }
      fit_norms.add(fit, weights);
    }

    /// The stretches of sorted terms that share a key.
    template <typename Key>
    std::vector<std::span<const Term>> splitBy(std::span<const Term> terms, const Key& key_of)
    {
      std::vector<std::span<const Term>> parts;
      while (!terms.empty())
      {
        parts.push_back(terms.first(std::ranges::upper_bound(terms, key_of(terms.front()), {}, key_of) - terms.begin()));
        terms = terms.subspan(parts.back().size());
      }
      return parts;
    }

    void addSet(const SampleModel& model, std::span<const Term> terms, std::vector<Scatter>& scatters)
    {
      thread_local FitNorms fit_norms;
      const SampleSet& set = model.set(model.setOf(terms.front().feature));
      const std::vector<std::span<const Term>> peptides = splitBy(terms, [](const Term& term) { return term.feature; });
      SampleSums sums(set);
      fit_norms.start(set, length(peptides));
      for (const std::span<const Term> own : peptides) addPeptide(model, own, sums, fit_norms);
      std::vector<double> norms = fit_norms.norms();
      for (int k = 0; k < length(norms); ++k)
        norms[k] += simdDot(sums.observed.row(k), sums.observed.row(k)) - 2 * simdDot(sums.observed.row(k), sums.leverages.row(k));
      for (int c = 0; c < length(scatters); ++c)
      {
        scatters[c].squares += simdDot(sums.residuals.row(c), sums.residuals.row(c));
        scatters[c].biological_variance += simdDot(sums.contrast.row(c), sums.contrast.row(c));
        scatters[c].biological_squares += norms[biological(c)];
        scatters[c].technical_spread += norms[technical(c)];
      }
    }
  }

  std::vector<Scatter> measureScatter(const SampleModel& model, std::span<Term> terms)
  {
    const auto set_of = [&](const Term& term) { return model.setOf(term.feature); };
    std::ranges::sort(terms, {}, [&](const Term& term) { return std::pair(set_of(term), term.feature); });
    std::vector<Scatter> scatters(model.testedColumns());
    for (const std::span<const Term> of_set : splitBy(terms, set_of)) addSet(model, of_set, scatters);
    return scatters;
  }
}
