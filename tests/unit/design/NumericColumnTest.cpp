#include <diffquant/design/NumericColumn.h>

#include <gtest/gtest.h>

using namespace DiffQuant;

namespace
{
  NumericColumn read(const std::vector<std::string>& cells)
  {
    return readNumericColumn(cells);
  }
}

TEST(NumericColumn, OneUnitKeepsTheNumbers)
{
  EXPECT_EQ(read({"47Y", "3Y"}).values, (std::vector{47.0, 3.0}));
  EXPECT_EQ(read({"1e-3", "-2"}).values, (std::vector{0.001, -2.0}));
  EXPECT_EQ(read({"7D", "28D"}).values, (std::vector{7.0, 28.0}));
  const NumericColumn doses = read({"0", "2.5 µM", "10 µM"});
  EXPECT_EQ(doses.values, (std::vector{0.0, 2.5, 10.0}));
  EXPECT_EQ(doses.unit, "µM");
}

TEST(NumericColumn, MixedAgesBecomeYears)
{
  const NumericColumn ages = read({"47Y", "2Y6M", "3M", "1461D"});
  ASSERT_EQ(ages.values.size(), 4);
  for (int i = 0; const double years : {47.0, 2.5, 0.25, 4.0}) EXPECT_DOUBLE_EQ(ages.values[i++], years);
  EXPECT_EQ(ages.unit, "Y");
}

TEST(NumericColumn, ACommaIsADecimalOneOnlyIfItMustBe)
{
  EXPECT_EQ(read({"1,5", "2", "1,250"}).values, (std::vector{1.5, 2.0, 1.25}));
  EXPECT_EQ(read({"1,500", "2,000"}).bad_cell, 0);
  EXPECT_EQ(read({"1.5", "2,5"}).bad_cell, 1);
}

TEST(NumericColumn, APointThatMayPartThousandsIsNoticed)
{
  EXPECT_EQ(read({"500", "1.000"}).doubtful_cell, "1.000");
  EXPECT_EQ(read({"1.250", "2"}).doubtful_cell, "");
  EXPECT_EQ(read({"1.250", "2.5", "500"}).doubtful_cell, "");
}

TEST(NumericColumn, WhatIsDoubtfulIsRefused)
{
  for (const char* cell : {"10 g", "10", "40Y-50Y", ">89 mg", "89+", "mg", "t0", "2020-01-05"})
    EXPECT_EQ(read({"5 mg", cell}).bad_cell, 1) << cell;
  EXPECT_EQ(read({"40Y", "40Y-50Y"}).bad_cell, 1);
}
