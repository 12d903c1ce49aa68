#include <diffquant/base/Text.h>
#include <diffquant/model/Design.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  std::vector<int> Design::testedSamples() const
  {
    return indicesWhere(length(samples), [&](int s) { return samples[s].isTested(); });
  }

  std::vector<int> Design::samplesOf(int condition) const
  {
    return indicesWhere(length(samples), [&](int s) { return samples[s].condition == condition; });
  }

  std::vector<int> Design::testedAmong(std::span<const int> list) const
  {
    return indicesWhere(length(list), [&](int i) { return samples[list[i]].isTested(); });
  }

  std::vector<int> Design::referencesAmong(std::span<const int> list) const
  {
    return indicesWhere(length(list), [&](int i) { return samples[list[i]].role == Sample::Role::Reference; });
  }

  Factor Design::plexes() const
  {
    Factor factor{kind.hasMs1Labels() ? "run" : "plex", {}, std::vector<int>(samples.size(), -1)};
    for (const int s : testedSamples()) factor.category[s] = findOrAdd(factor.categories, samples[s].plex);
    return factor;
  }

  void Design::setAside(int sample)
  {
    samples[sample].role = Sample::Role::Empty;
    samples[sample].condition = -1;
    for (Factor& block : blocks) block.category[sample] = -1;
    for (Covariate& covariate : covariates) covariate.value[sample] = missing;
  }

  Design Design::select(std::span<const int> wanted) const
  {
    Design part{pick(samples, wanted), conditions, blocks, covariates, columns, kind, slopes, random_subjects, incomplete, naming_columns};
    for (Factor& block : part.blocks) block.category = pick(block.category, wanted);
    for (Covariate& covariate : part.covariates) covariate.value = pick(covariate.value, wanted);
    return part;
  }

  Matrix Design::modelMatrix() const
  {
    int width = length(conditions) + length(covariates);
    for (const Factor& block : blocks) width += length(block.categories) - 1;
    Matrix x(length(samples), width, 0);
    const std::vector<int> tested = testedSamples();
    for (const int s : tested) x(s, samples[s].condition) = 1;
    int next = testedColumns();
    for (const Factor& block : blocks)
    {
      const int columns_of_block = length(block.categories) - 1;
      for (const int s : tested)
      {
        if (kind.holdsRatios()) std::ranges::fill(x.row(s).subspan(next, columns_of_block), -1.0 / length(block.categories));
        if (block.category[s] > 0) x(s, next + block.category[s] - 1) += 1;
      }
      next += columns_of_block;
    }
    const Matrix scaled = covariateMatrix();
    for (const int s : tested)
      for (int k = 0; k < scaled.columns(); ++k) x(s, k < slopes ? length(conditions) + k : next + k - slopes) = scaled(s, k);
    return x;
  }

  std::vector<double> Design::weightsOf(const Contrast& contrast) const
  {
    std::vector<double> weights = contrast.weights;
    weights.resize(testedColumns());
    for (const auto [slope, weight] : contrast.slopeTerms())
      weights[length(conditions) + slope] = weight / std::sqrt(variance(covariates[slope].value));
    return weights;
  }

  Matrix Design::covariateMatrix() const
  {
    Matrix scaled(length(samples), length(covariates), 0);
    for (int k = 0; k < length(covariates); ++k)
    {
      // No contrast depends on a covariate's unit, but the numerical rank would: think of dates in seconds.
      const std::vector<double>& values = covariates[k].value;
      const double centre = covariates[k].part ? covariates[k].part->centre : mean(values);
      const double scale = std::sqrt(variance(values));
      for (const int s : testedSamples()) scaled(s, k) = scale > 0 ? (values[s] - centre) / scale : 0;
    }
    return scaled;
  }

  std::string Design::formula() const
  {
    std::string text = conditions.size() == 1 ? "intercept" : "condition";
    for (const Factor& block : blocks) text += " + " + block.name;
    for (const Covariate& covariate : covariates) text += " + " + covariate.name;
    return text;
  }
}
