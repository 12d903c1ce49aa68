#include <diffquant/base/Text.h>
#include <diffquant/model/Design.h>
#include <diffquant/stats/Descriptive.h>

namespace DiffQuant
{
  namespace
  {
    template <typename Value>
    std::vector<Value> pick(const std::vector<Value>& values, std::span<const int> wanted)
    {
      std::vector<Value> picked;
      picked.reserve(wanted.size());
      for (const int i : wanted) picked.push_back(values[i]);
      return picked;
    }
  }

  std::vector<int> Design::testedSamples() const
  {
    return indicesWhere(length(samples), [&](int s) { return samples[s].condition >= 0; });
  }

  std::vector<int> Design::samplesOf(int condition) const
  {
    return indicesWhere(length(samples), [&](int s) { return samples[s].condition == condition; });
  }

  Factor Design::plexes() const
  {
    Factor factor{"plex", {}, std::vector<int>(samples.size(), -1)};
    for (const int s : testedSamples()) factor.level[s] = findOrAdd(factor.levels, samples[s].plex);
    return factor;
  }

  Design Design::select(std::span<const int> wanted) const
  {
    Design part{pick(samples, wanted), conditions, blocks, covariates, columns};
    for (Factor& block : part.blocks) block.level = pick(block.level, wanted);
    for (Covariate& covariate : part.covariates) covariate.value = pick(covariate.value, wanted);
    return part;
  }

  Matrix Design::modelMatrix() const
  {
    int width = length(conditions) + length(covariates);
    for (const Factor& block : blocks) width += length(block.levels) - 1;
    Matrix x(length(samples), width, 0);
    const std::vector<int> tested = testedSamples();
    for (const int s : tested) x(s, samples[s].condition) = 1;
    int next = length(conditions);
    for (const Factor& block : blocks)
    {
      for (const int s : tested)
        if (block.level[s] > 0) x(s, next + block.level[s] - 1) = 1;
      next += length(block.levels) - 1;
    }
    for (const Covariate& covariate : covariates)
    {
      // No contrast depends on a covariate's unit, but the numerical rank would: think of dates in seconds.
      const double centre = mean(covariate.value);
      const double scale = std::sqrt(variance(covariate.value));
      for (const int s : tested) x(s, next) = scale > 0 ? (covariate.value[s] - centre) / scale : 0;
      ++next;
    }
    return x;
  }

  std::string Design::formula() const
  {
    std::string text = "condition";
    for (const Factor& block : blocks) text += " + " + block.name;
    for (const Covariate& covariate : covariates) text += " + " + covariate.name;
    return text;
  }
}
