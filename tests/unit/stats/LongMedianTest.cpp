#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LongMedian.h>
#include <diffquant/stats/Random.h>

#include <gtest/gtest.h>

#include <algorithm>

using namespace DiffQuant;

TEST(LongMedian, IsTheMiddleOfTheSortedValuesInAnyOrder)
{
  Random random(1);
  for (int size = 1; size < 400; ++size)
    for (const int distinct : {1, 2, 7, 1'000'000})
    {
      std::vector<double> values(size);
      for (double& value : values) value = random.below(distinct) - 3.5;
      std::vector<double> sorted = values;
      std::ranges::sort(sorted);
      const double expected = (sorted[size / 2] + sorted[(size - 1) / 2]) / 2;
      for (std::vector<double> order : {values, sorted, std::vector(sorted.rbegin(), sorted.rend())})
      {
        ASSERT_EQ(longMedian(order), expected) << size;
        std::ranges::sort(order);
        ASSERT_EQ(order, sorted);
      }
    }
}

TEST(BandsOfColumns, CoverEachColumnOnce)
{
  Random random(1);
  Matrix values(30, 600);
  for (double& value : values.values()) value = random.below(4) == 0 ? missing : random.below(1000) / 7.0;
  const std::vector<double> means = columnMeans(values);
  const std::vector<double> counts = countByColumn(values, indices(values.rows()), indices(values.columns()));
  for (int j = 0; j < values.columns(); ++j)
  {
    ASSERT_EQ(means[j], mean(values.column(j)));
    ASSERT_EQ(counts[j], countPresent(values.column(j)));
  }
}
