#include <diffquant/base/Text.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/testing/Corrected.h>

#include <algorithm>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    /// The tested samples. Where a method keeps a plex's technical runs apart, each is a batch.
    Design withRunBlock(const Design& given)
    {
      Design design = given.select(given.testedSamples());
      Factor runs{"run"};
      for (const Sample& sample : design.samples) runs.category.push_back(findOrAdd(runs.categories, sample.run));
      if (runs.categories.size() <= design.plexes().categories.size()) return withPlexBlock(std::move(design));
      design.blocks.push_back(std::move(runs));
      return design;
    }

    /// The matrix N of the terms to take out: a 0/1 column for every category of each block, and the covariates.
    class Nuisance
    {
    public:
      explicit Nuisance(const Design& design) : entries_(design.samples.size())
      {
        for (const Factor& block : design.blocks)
        {
          for (int s = 0; s < length(entries_); ++s) entries_[s].emplace_back(columns_ + block.category[s], 1);
          columns_ += length(block.categories);
        }
        const Matrix covariates = design.covariateMatrix();
        for (int k = design.slopes; k < covariates.columns(); ++k, ++columns_)
          for (int s = 0; s < length(entries_); ++s) entries_[s].emplace_back(columns_, covariates(s, k));
      }

      [[nodiscard]] std::vector<double> times(std::span<const double> effects) const
      {
        std::vector<double> product(entries_.size());
        for (int s = 0; s < length(entries_); ++s)
          for (const auto& [column, value] : entries_[s]) product[s] += value * effects[column];
        return product;
      }

      [[nodiscard]] std::vector<double> transposedTimes(std::span<const double> values) const
      {
        std::vector<double> product(columns_);
        for (int s = 0; s < length(entries_); ++s)
          for (const auto& [column, value] : entries_[s]) product[column] += value * values[s];
        return product;
      }

    private:
      std::vector<std::vector<std::pair<int, double>>> entries_; ///< By sample: column and value.
      int columns_ = 0;
    };

    /// Zero for the samples that take no part.
    std::vector<double> residualsOf(std::span<const double> values, const LeastSquares& kept)
    {
      std::vector<double> residuals = kept.fit(values).fitted;
      for (int s = 0; s < length(values); ++s) residuals[s] = kept.weights()[s] > 0 ? values[s] - residuals[s] : 0;
      return residuals;
    }

    void addMultiple(std::vector<double>& sum, double factor, std::span<const double> part)
    {
      for (int i = 0; i < length(sum); ++i) sum[i] += factor * part[i];
    }

    /// Solves Nᵀ(I − H)N b = Nᵀ(I − H)y, where H fits the kept terms. Conjugate gradients from zero end at the shortest solution, which
    /// is the one whose effects sum to zero, and cost little even with hundreds of pairs.
    std::vector<double> fitNuisance(std::span<const double> values, const Nuisance& nuisance, const LeastSquares& kept)
    {
      constexpr double solved = 1e-20; // squared log2 units
      std::vector<double> gradient = nuisance.transposedTimes(residualsOf(values, kept));
      std::vector<double> direction = gradient;
      std::vector<double> effects(gradient.size());
      double size = dot(gradient, gradient);
      for (int step = 0; step < 2 * length(effects) + 10 && size > solved * length(values); ++step)
      {
        const std::vector<double> moved = residualsOf(nuisance.times(direction), kept);
        const double stride = size / dot(moved, moved);
        addMultiple(effects, stride, direction);
        addMultiple(gradient, -stride, nuisance.transposedTimes(moved));
        const double earlier = std::exchange(size, dot(gradient, gradient));
        for (int i = 0; i < length(direction); ++i) direction[i] = gradient[i] + size / earlier * direction[i];
      }
      return effects;
    }
  }

  bool hasNuisance(const Design& design)
  {
    return !withRunBlock(design).blocks.empty() || length(design.covariates) > design.slopes;
  }

  Matrix correctAbundances(const Results& results)
  {
    const Design design = withRunBlock(results.design);
    const Nuisance nuisance(design);
    const ModelMatrix x = design.modelMatrix().selectColumns(indices(design.testedColumns()));
    Matrix corrected = results.abundances.selectColumns(results.design.testedSamples());
    parallelFor(corrected.rows(), [&](int protein) {
      const std::span<double> values = corrected.row(protein);
      const LeastSquares kept(x, indicesWhere(length(values), [&](int s) { return !isMissing(values[s]); }));
      const std::vector<double> unwanted = nuisance.times(fitNuisance(values, nuisance, kept));
      for (int s = 0; s < length(values); ++s) values[s] -= unwanted[s];
    });
    return corrected;
  }
}
