#include <support/Matrices.h>

#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>
#include <diffquant/stats/Ward.h>

#include <gtest/gtest.h>

#include <set>
#include <tuple>
#include <utility>

using namespace DiffQuant;

namespace
{
  using Partition = std::set<std::set<int>>;

  Partition cutInto(const Dendrogram& tree, int clusters)
  {
    std::set<int> ends(tree.cuts.begin(), tree.cuts.begin() + clusters - 1);
    ends.insert(length(tree.order));
    Partition parts;
    int first = 0;
    for (const int end : ends) parts.emplace(tree.order.begin() + std::exchange(first, end), tree.order.begin() + end);
    return parts;
  }

  double squaresWithin(const Matrix& rows, const std::set<int>& members)
  {
    const Matrix own = rows.selectRows(std::vector(members.begin(), members.end()));
    double squares = 0;
    for (int j = 0; j < own.columns() && own.rows() > 1; ++j) squares += variance(own.column(j)) * (own.rows() - 1);
    return squares;
  }

  /// One step by the definition: of all pairs, that which adds least to the sum of squares.
  Partition joinCheapestPair(Partition parts, const Matrix& rows)
  {
    std::tuple<double, std::set<int>, std::set<int>, std::set<int>> best{infinite, {}, {}, {}};
    for (const std::set<int>& a : parts)
      for (const std::set<int>& b : parts)
      {
        std::set<int> both = a;
        both.insert(b.begin(), b.end());
        const double cost = squaresWithin(rows, both) - squaresWithin(rows, a) - squaresWithin(rows, b);
        if (a < b && cost < std::get<0>(best)) best = {cost, a, b, both};
      }
    parts.erase(std::get<1>(best));
    parts.erase(std::get<2>(best));
    parts.insert(std::get<3>(best));
    return parts;
  }
}

TEST(Ward, EveryCutIsThatOfTheDefinition)
{
  for (int seed = 1; seed <= 10; ++seed)
  {
    Random random(seed);
    Matrix rows(25, 1 + seed % 4);
    for (double& value : rows.values()) value = random.normal();
    const Dendrogram tree = clusterByWard(rows);
    Partition expected;
    for (int i = 0; i < rows.rows(); ++i) expected.insert({i});
    for (int clusters = rows.rows() - 1; clusters > 0; --clusters)
    {
      expected = joinCheapestPair(expected, rows);
      ASSERT_EQ(cutInto(tree, clusters), expected) << seed << ' ' << clusters;
    }
  }
}

TEST(Ward, PutsEarlyPeaksFirstAndEndsOnEqualRows)
{
  const Dendrogram tree = clusterByWard(Testing::matrixOf({{0, 1}, {1, 0}, {0, 1}, {1, 0}, {0, 1}}));
  EXPECT_EQ(cutInto(tree, 2), (Partition{{1, 3}, {0, 2, 4}}));
  EXPECT_EQ(tree.order.front() % 2, 1);
  EXPECT_EQ(clusterByWard(Matrix(1, 3, 0)).order, std::vector{0});
  EXPECT_TRUE(clusterByWard({}).order.empty());
}
