#include <diffquant/stats/Clustering.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Values = std::span<const double>;

    Matrix comparePairs(const Matrix& rows, double (*compare)(Values, Values))
    {
      Matrix pairs(rows.rows(), rows.rows());
      parallelFor(rows.rows(), [&](int i) {
        for (int j = 0; j <= i; ++j) pairs(i, j) = pairs(j, i) = compare(rows.row(i), rows.row(j));
      });
      return pairs;
    }

    double squaredDistance(Values a, Values b)
    {
      double sum = 0;
      int count = 0;
      for (std::size_t k = 0; k < a.size(); ++k)
      {
        const double difference = a[k] - b[k];
        if (isMissing(difference)) continue;
        sum += difference * difference;
        ++count;
      }
      return count > 0 ? sum / count : missing;
    }

    double correlation(Values a, Values b)
    {
      // The sums are taken about the first pair, which keeps their digits.
      double origin_a = missing;
      double origin_b = missing;
      double count = 0;
      double sum_a = 0;
      double sum_b = 0;
      double squares_a = 0;
      double squares_b = 0;
      double products = 0;
      for (std::size_t k = 0; k < a.size(); ++k)
      {
        if (isMissing(a[k] + b[k])) continue;
        if (count == 0) std::tie(origin_a, origin_b) = std::pair(a[k], b[k]);
        const double u = a[k] - origin_a;
        const double v = b[k] - origin_b;
        count += 1;
        sum_a += u;
        sum_b += v;
        squares_a += u * u;
        squares_b += v * v;
        products += u * v;
      }
      const double spread = (count * squares_a - sum_a * sum_a) * (count * squares_b - sum_b * sum_b);
      return count >= 3 && spread > 0 ? (count * products - sum_a * sum_b) / std::sqrt(spread) : missing;
    }

    std::pair<int, int> closestPair(const Matrix& distances, std::span<const int> open)
    {
      std::pair best(open[0], open[1]);
      for (int i = 0; i < length(open); ++i)
        for (int j = i + 1; j < length(open); ++j)
          if (distances(open[i], open[j]) < distances(best.first, best.second)) best = {open[i], open[j]};
      return best;
    }
  }

  Matrix squaredDistances(const Matrix& rows)
  {
    return comparePairs(rows, squaredDistance);
  }

  Matrix correlations(const Matrix& rows)
  {
    return comparePairs(rows, correlation);
  }

  std::vector<int> clusterOrder(Matrix distances)
  {
    double largest = 0;
    for (const double distance : distances.values()) largest = std::fmax(largest, distance);
    std::ranges::replace_if(distances.values(), isMissing, largest);
    std::vector<int> open = indices(distances.rows());
    std::vector<std::vector<int>> leaves(open.size());
    for (const int i : open) leaves[i] = {i};
    while (open.size() > 1)
    {
      const auto [kept, joined] = closestPair(distances, open);
      const double weight = 1.0 * length(leaves[kept]) / (length(leaves[kept]) + length(leaves[joined]));
      for (const int k : open) distances(k, kept) = distances(kept, k) = weight * distances(kept, k) + (1 - weight) * distances(joined, k);
      leaves[kept].insert(leaves[kept].end(), leaves[joined].begin(), leaves[joined].end());
      std::erase(open, joined);
    }
    return open.empty() ? open : leaves[open.front()];
  }
}
