#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/MaxLfq.h>
#include <diffquant/stats/UnionFind.h>

namespace DiffQuant
{
  namespace
  {
    /// Samples by samples: the median of row minus column over their common features.
    Matrix pairRatios(const Matrix& by_sample)
    {
      Matrix ratios(by_sample.rows(), by_sample.rows());
      std::vector<double> differences(by_sample.columns());
      for (int j = 0; j < by_sample.rows(); ++j)
        for (int k = 0; k < j; ++k)
        {
          std::size_t count = 0;
          for (int i = 0; i < by_sample.columns(); ++i)
          {
            differences[count] = by_sample(j, i) - by_sample(k, i);
            count += isMissing(differences[count]) ? 0 : 1;
          }
          ratios(j, k) = medianInPlace({differences.data(), count});
          ratios(k, j) = -ratios(j, k);
        }
      return ratios;
    }

    /// Least squares over the links of one connected set. Adding 1 to every entry of the Laplacian makes the abundances sum to zero.
    std::vector<double> fitLinks(const Matrix& ratios, const std::vector<int>& set)
    {
      Matrix system(length(set), length(set), 1);
      Matrix sums(length(set), 1, 0);
      bool complete = true;
      for (int j = 0; j < length(set); ++j)
        for (int k = 0; k < length(set); ++k)
        {
          const double ratio = ratios(set[j], set[k]);
          complete = complete && (j == k || !isMissing(ratio));
          if (isMissing(ratio)) continue;
          system(j, k) -= 1;
          system(j, j) += 1;
          sums(j, 0) += ratio;
        }
      if (!complete) return solvePositiveDefinite(system, sums).column(0);
      for (double& sum : sums.values()) sum /= length(set); // the system is diagonal
      return sums.column(0);
    }
  }

  LinkedAbundances maxLfq(const Matrix& features)
  {
    const int samples = features.columns();
    const Matrix by_sample = features.transposed();
    const Matrix ratios = pairRatios(by_sample);
    UnionFind links(samples);
    for (int j = 0; j < samples; ++j)
      for (int k = 0; k < j; ++k)
        if (!isMissing(ratios(j, k))) links.unite(j, k);
    std::vector<std::vector<int>> sets = links.sets();
    std::erase_if(sets, [&](const std::vector<int>& set) { return countPresent(by_sample.row(set.front())) == 0; });

    LinkedAbundances result{std::vector<double>(samples, missing), length(sets)};
    for (const std::vector<int>& set : sets)
    {
      const Matrix values = by_sample.selectRows(set);
      const double centre = set.size() == 1 ? median(values.values()) : mean(values.values());
      const std::vector<double> deviations = fitLinks(ratios, set);
      for (int j = 0; j < length(set); ++j) result.abundances[set[j]] = centre + deviations[j];
    }
    return result;
  }
}
