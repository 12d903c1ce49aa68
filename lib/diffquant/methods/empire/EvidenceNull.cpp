#include <diffquant/methods/empire/EvidenceNull.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/Random.h>

#include <algorithm>
#include <set>

namespace DiffQuant::Empire
{
  namespace
  {
    constexpr int draws = 16384;
    constexpr int per_unit = 32;            // grid points per standard deviation
    constexpr int table_end = 8 * per_unit; // the last grid point of a table
    constexpr int gap_end = 16 * per_unit;  // larger gaps add nothing to a tail
    constexpr double package_draws = 1e5;

    /// The null changes slowly with large counts, so these share tables, in steps of at most an eighth.
    int tableCount(int count)
    {
      int step = 1;
      while (count > 16 * step) step *= 2;
      return (count + step / 2) / step * step;
    }

    /// The simulated null leaves more and more of the sum unexplained as the counts grow, while real peptides leave next to nothing.
    /// Its scores are then too large: of the p-values of a null comparison, 6.5 % fell below 0.05 with 10 against 10, and 8 % with 40
    /// against 40. So the calibrated method goes no further than the null of 4 values, whose scores have a variance near 1.
    constexpr int calibrated_count = 4;

    /// For each count n, `draws` values of the gap between the mean of n normal log values and the log of their linear mean, in
    /// standard deviations. These range from 0.2 to 10.2 log2 units.
    std::map<int, std::vector<double>> drawGaps(const std::set<int>& counts, Side side)
    {
      std::map<int, std::vector<double>> gaps;
      for (const int count : counts) gaps[count].resize(draws);
      constexpr int batch = 1024;
      parallelFor(draws / batch, [&](int b) {
        Random random(1000 * (side + 1) + b);
        std::vector<double> sums(batch);
        std::vector<double> linear_sums(batch);
        const auto deviation = [&](int i) { return 0.2 + 10 * (b * batch + i + 0.5) / draws; };
        int n = 0;
        for (auto& [count, values] : gaps)
        {
          for (; n < count; ++n) // value by value, so that larger counts leave the draws of smaller ones alone
            for (int i = 0; i < batch; ++i)
            {
              const double value = random.normal();
              sums[i] += value;
              linear_sums[i] += std::exp2(deviation(i) * value);
            }
          for (int i = 0; i < batch; ++i) values[b * batch + i] = sums[i] / n - std::log2(linear_sums[i] / n) / deviation(i);
        }
      });
      return gaps;
    }

    /// The distribution of |first - second| / unit, each draw shared between the two nearest grid points.
    std::vector<double> gapHistogram(std::span<const double> first, std::span<const double> second, double unit)
    {
      std::vector<double> shares(gap_end + 2);
      for (int i = 0; i < draws; ++i)
      {
        const double position = std::min<double>(gap_end, std::abs(first[i] - second[i]) / unit * per_unit);
        const int below = static_cast<int>(position);
        shares[below] += (below + 1 - position) / draws;
        shares[below + 1] += (position - below) / draws;
      }
      return shares;
    }

    std::vector<double> scoreTable(std::span<const double> gap_shares, std::span<const double> normal_tails, bool capped)
    {
      std::vector<double> scores(table_end + 1);
      for (int x = 0; x <= table_end; ++x)
      {
        double tail = 0;
        for (int gap = 0; gap < length(gap_shares); ++gap) tail += gap_shares[gap] * normal_tails[x + gap];
        scores[x] = -normalQuantile(capped ? (package_draws * tail + 1) / (package_draws + 1) : tail);
      }
      return scores;
    }
  }

  double sumDeviation(PerSide<int> counts)
  {
    return std::sqrt(static_cast<double>(counts[A]) * counts[B] * (counts[A] + counts[B]) / 2);
  }

  PerSide<int> EvidenceNull::tableKey_(PerSide<int> counts) const
  {
    for (int& count : counts) count = published_ ? tableCount(count) : std::min(count, calibrated_count);
    return {std::min(counts[A], counts[B]), std::max(counts[A], counts[B])};
  }

  EvidenceNull::EvidenceNull(std::span<const Peptide> peptides, Variant method) : published_(method == Variant::Published)
  {
    for (const Peptide& peptide : peptides) tables_.try_emplace(tableKey_(peptide.counts));
    std::vector<PerSide<int>> keys;
    PerSide<std::set<int>> counts;
    for (const auto& [key, table] : tables_)
    {
      keys.push_back(key);
      for (const Side side : {A, B}) counts[side].insert(key[side]);
    }
    const PerSide<std::map<int, std::vector<double>>> gaps{drawGaps(counts[A], A), drawGaps(counts[B], B)};
    std::vector<double> normal_tails(table_end + gap_end + 2);
    for (int x = 0; x < length(normal_tails); ++x) normal_tails[x] = 2 * normalCdf(-static_cast<double>(x) / per_unit);
    parallelFor(length(keys), [&](int k) {
      const auto [n, m] = keys[k];
      tables_.at(keys[k]) = scoreTable(gapHistogram(gaps[A].at(n), gaps[B].at(m), std::sqrt(1.0 / n + 1.0 / m)), normal_tails, published_);
    });
  }

  double EvidenceNull::score(double evidence, PerSide<int> counts) const
  {
    if (!(evidence > 0)) return 0;
    const std::vector<double>& table = tables_.at(tableKey_(counts));
    const double position = evidence / sumDeviation(counts) * per_unit;
    if (position >= table_end) return table.back() + (published_ ? 0 : (position - table_end) / per_unit);
    const int below = static_cast<int>(position);
    return std::max(0.0, table[below] + (position - below) * (table[below + 1] - table[below]));
  }
}
