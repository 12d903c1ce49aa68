#include <diffquant/stats/BucketSort.h>
#include <diffquant/stats/Random.h>

#include <gtest/gtest.h>

using namespace DiffQuant;

TEST(BucketSort, SortsWhateverTheSpread)
{
  Random random(1);
  for (const int count : {0, 1, 2, 33, 1000})
    for (const double width : {0.0, 0.001, 1.0, 50.0}) // from one bucket for all to most values beyond the ends
    {
      std::vector<double> values(count);
      for (double& value : values) value = std::round(random.normal(0, 30)) / 30;
      std::vector<double> sorted{7};
      sortByBuckets(
          std::span<const double>(values), std::identity(), [=](double value) { return 0.5 + width * value; }, sorted);
      std::ranges::sort(values);
      EXPECT_EQ(sorted, values);
    }
}
