#include <diffquant/review/SampleSpace.h>
#include <diffquant/stats/Clustering.h>
#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <numeric>

namespace DiffQuant
{
  namespace
  {
    /// Those found in four fifths of the samples; if these are few, the most complete 50.
    std::vector<int> commonProteins(const Matrix& abundances, std::span<const int> samples)
    {
      std::vector<int> found(abundances.rows());
      for (int p = 0; p < length(found); ++p)
        for (const int s : samples) found[p] += isMissing(abundances(p, s)) ? 0 : 1;
      std::vector<int> sorted = found;
      std::ranges::sort(sorted, std::greater());
      const int fiftieth = sorted.empty() ? 0 : sorted[std::min(49, length(sorted) - 1)];
      const int least = std::max(2, std::min(fiftieth, (4 * length(samples) + 4) / 5));
      return indicesWhere(length(found), [&](int p) { return found[p] >= least; });
    }

    /// Subtracts from each value the mean of its category of a factor.
    void sweep(std::span<double> values, std::span<const int> category, int categories)
    {
      std::vector<double> sums(categories);
      std::vector<int> counts(categories);
      for (int s = 0; s < length(values); ++s)
      {
        if (isMissing(values[s])) continue;
        sums[category[s]] += values[s];
        ++counts[category[s]];
      }
      for (int s = 0; s < length(values); ++s) values[s] -= sums[category[s]] / counts[category[s]];
    }

    std::vector<int> clusterRows(const Matrix& rows)
    {
      Matrix distances = squaredDistances(rows);
      for (double& distance : distances.values()) distance = std::sqrt(distance);
      return clusterOrder(std::move(distances));
    }
  }

  SampleSpace chooseSampleSpace(const Results& results, int most_samples)
  {
    std::vector<int> samples = results.design.testedSamples();
    std::erase_if(samples, [&](int s) { return countPresent(results.abundances.column(s)) == 0; });
    std::ranges::stable_sort(samples, {}, [&](int s) { return results.design.samples[s].condition; });
    samples = evenSelection(samples, most_samples);
    // Comparing all pairs costs proteins times samples squared; this bound keeps it near a second.
    const std::int64_t most_proteins = 500'000'000 / std::max(1, length(samples) * length(samples));
    const std::vector<int> proteins = evenSelection(commonProteins(results.abundances, samples), most_proteins);
    return {samples, results.abundances.selectRows(proteins).selectColumns(samples).transposed()};
  }

  void centreRows(Matrix& values)
  {
    for (int i = 0; i < values.rows(); ++i)
    {
      const double centre = mean(values.row(i));
      for (double& value : values.row(i)) value -= centre;
    }
  }

  PrincipalComponents principalComponents(const Matrix& abundances, int most_components)
  {
    Matrix centred = abundances.transposed();
    centreRows(centred);
    std::ranges::replace_if(centred.values(), isMissing, 0);
    centred = centred.transposed();
    const int n = abundances.rows();
    Matrix products(n, n);
    parallelFor(n, [&](int i) {
      for (int j = 0; j <= i; ++j) products(i, j) = products(j, i) = dot(centred.row(i), centred.row(j));
    });
    const SymmetricEigen eigen = decomposeSymmetric(products);
    const double total = std::accumulate(eigen.values.begin(), eigen.values.end(), 0.0);
    const int rank = static_cast<int>(std::ranges::count_if(eigen.values, [&](double value) { return value > 1e-9 * total + 1e-18; }));
    PrincipalComponents components{Matrix(n, std::min(rank, most_components))};
    for (int c = 0; c < components.scores.columns(); ++c)
    {
      const std::vector<double> direction = eigen.vectors.column(n - 1 - c);
      const double variance = eigen.values[n - 1 - c];
      const double scale = std::copysign(std::sqrt(variance), std::ranges::max(direction, {}, [](double x) { return std::abs(x); }));
      for (int s = 0; s < n; ++s) components.scores(s, c) = scale * direction[s];
      components.shares.push_back(variance / total);
    }
    return components;
  }

  std::vector<Factor> batchesOf(const Design& design)
  {
    std::vector<Factor> batches = design.blocks;
    batches.push_back(design.plexes());
    std::erase_if(batches, [](const Factor& factor) { return factor.categories.size() < 2; });
    return batches;
  }

  Matrix withoutBatches(const Matrix& abundances, const Design& design)
  {
    const std::vector<Factor> batches = batchesOf(design);
    if (batches.empty()) return abundances;
    std::vector<int> conditions;
    conditions.reserve(design.samples.size());
    for (const Sample& sample : design.samples) conditions.push_back(sample.condition);
    Matrix proteins = abundances.transposed();
    // Backfitting, the condition first: what its sweeps take is given back, what the batches' sweeps take is not.
    parallelFor(proteins.rows(), [&](int p) {
      const std::span<double> adjusted = proteins.row(p);
      std::vector<double> residuals(adjusted.begin(), adjusted.end());
      for (int round = 0; round < 10; ++round)
      {
        sweep(residuals, conditions, length(design.conditions));
        const std::vector<double> before = residuals;
        for (const Factor& batch : batches) sweep(residuals, batch.category, length(batch.categories));
        for (int s = 0; s < length(adjusted); ++s) adjusted[s] -= before[s] - residuals[s];
      }
    });
    return proteins.transposed();
  }

  Matrix withoutCovariates(Matrix abundances, const Design& design)
  {
    std::vector<int> conditions;
    conditions.reserve(design.samples.size());
    for (const Sample& sample : design.samples) conditions.push_back(sample.condition);
    for (const Covariate& covariate : design.covariates)
      parallelFor(abundances.columns(), [&](int p) {
        std::vector<double> x = covariate.value;
        for (int s = 0; s < length(x); ++s) x[s] = isMissing(abundances(s, p)) ? missing : x[s];
        sweep(x, conditions, length(design.conditions));
        const std::vector<double> present = presentValues(x);
        const double slope = dot(present, presentValues(abundances.column(p))) / dot(present, present);
        for (int s = 0; s < length(x) && std::isfinite(slope); ++s) abundances(s, p) -= slope * x[s];
      });
    return abundances;
  }

  FactorModel factorModelOf(const Design& design)
  {
    std::vector<std::vector<int>> factors(1);
    for (const Sample& sample : design.samples) factors.front().push_back(sample.condition);
    for (const Factor& batch : batchesOf(design)) factors.push_back(batch.category);
    return {std::move(factors), design.covariateMatrix()};
  }

  Matrix residualsOf(const Matrix& abundances, const Design& design)
  {
    const FactorModel model = factorModelOf(design);
    Matrix proteins = abundances.transposed();
    parallelFor(proteins.rows(), [&](int p) { FactorFit(model).fit(proteins.row(p)); });
    return proteins.transposed();
  }

  HeatMap clusterTopProteins(const Results& results, const ContrastResults& contrast, std::vector<int> samples, int count)
  {
    std::erase_if(samples, [&](int s) { return !contrast.contrast.involves(results.design.samples[s].condition); });
    std::vector<int> top = orderBySignificance(results, contrast);
    std::erase_if(top, [&](int p) { return isMissing(contrast.tests[p].p); });
    top.resize(std::min(length(top), count));
    if (top.empty() || samples.empty()) return {};
    Matrix values =
        withoutBatches(results.abundances.selectRows(top).selectColumns(samples).transposed(), results.design.select(samples)).transposed();
    centreRows(values);
    HeatMap map{clusterRows(values), clusterRows(values.transposed())};
    map.values = values.selectRows(map.proteins).selectColumns(map.samples);
    for (int& p : map.proteins) p = top[p];
    for (int& s : map.samples) s = samples[s];
    return map;
  }
}
