// A number is read as its table writes numbers. Where two readings remain, the table is refused and the cell is named.

#include <support/Matchers.h>

#include <diffquant/base/Text.h>
#include <diffquant/stats/Random.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Values = std::vector<double>;

namespace
{
  /// The intensities of the one sample of a table with these cells, which have '|' between. The design does not use the column of notes.
  Values read(const std::string& cells, char separator = '\t', const ReadOptions& options = {.scale = IntensityScale::Linear},
              const std::string& note = "")
  {
    std::string table = fmt::format("peptide{0}proteins{0}note{0}a\n", separator);
    for (const std::string& cell : split(cells, '|')) table += fmt::format("p{0}P{0}{1}{0}{2}\n", separator, note, cell);
    const DesignedInput input = loadInput(temporaryFile("in.txt", table), temporaryFile("d.csv", "sample,condition\na,A\n"), {}, options);
    return input.measurements.blocks.front().columns.back().values;
  }

  std::string written(int thousandths, const std::string& separator, char mark, bool decimals)
  {
    std::string whole = std::to_string(thousandths / 1000);
    for (int at = length(whole) - 3; at > 0; at -= 3) whole.insert(at, separator);
    return decimals ? fmt::format("{}{}{:03}", whole, mark, thousandths % 1000) : whole;
  }
}

TEST(Numbers, FollowWhatTheOtherCellsShow)
{
  EXPECT_EQ(read("1.234|+2E3|NA|#N/A|Filtered|2.5"), (Values{1.234, 2000, 2.5}));
  EXPECT_EQ(read("1,234|1,5E+03", ';'), (Values{1.234, 1500}));
  EXPECT_EQ(read("1,234|1234,5"), (Values{1.234, 1234.5}));
  EXPECT_EQ(read("1,234,567.5|1,234"), (Values{1234567.5, 1234}));
  EXPECT_EQ(read("1.234.567|1.234|2.000,5", ';'), (Values{1234567, 1234, 2000.5}));
  EXPECT_EQ(read("930|410.500|7.301.100"), (Values{930, 410500, 7301100}));
  EXPECT_EQ(read("7\u00A0301\u00A0100,5|410 500"), (Values{7301100.5, 410500}));
}

TEST(Numbers, WithThreeDecimalsThroughoutHaveTheUsualMark)
{
  EXPECT_EQ(read("1.234|0|23.400"), (Values{1.234, 23.4}));
  EXPECT_EQ(read("1,234|23,400", ';'), (Values{1.234, 23.4}));
  EXPECT_EQ(read("3,000|4", '\t', {.scale = IntensityScale::Log2}), (Values{8, 16}));
}

TEST(Numbers, WithTwoReadingsAreRefused)
{
  EXPECT_REFUSED(read("930|1.040", ';'), "line 3, column 'a': the number '1.040' is ambiguous");
  EXPECT_REFUSED(read("930|1.040"), "'1.040' is ambiguous");
  EXPECT_REFUSED(read("930|1,040", ';'), "'1,040' is ambiguous");
  EXPECT_REFUSED(read("1,234|5,678"), "'1,234' is ambiguous");
  EXPECT_REFUSED(read("1.234|7,5", ';'), "'1.234' is ambiguous");
  EXPECT_REFUSED(read("1.234.567|1.234|7.5"), "'1.234' is ambiguous");
  EXPECT_REFUSED(read("1 2"), "is not a number");
}

TEST(Numbers, FollowTheStatedMarkAlone)
{
  EXPECT_EQ(read("930|1.040|2,500", ';', {.decimal_mark = ','}), (Values{930, 1040, 2.5}));
  EXPECT_EQ(read("930|1.040|2,500", ';', {.decimal_mark = '.'}), (Values{930, 1.04, 2500}));
  EXPECT_REFUSED(read("930|1.5", ';', {.decimal_mark = ','}), "'1.5' is not a number");
}

TEST(Numbers, OfAColumnThatIsNotUsedSettleNothing)
{
  EXPECT_REFUSED(read("930|1.040", '\t', {}, "12.5"), "'1.040' is ambiguous");
  EXPECT_REFUSED(read("930|1,040", '\t', {}, "1,234,567"), "'1,040' is ambiguous");
  EXPECT_EQ(read("930|1.5|1.040", '\t', {}, "1,234"), (Values{930, 1.5, 1.04}));
}

/// The one exception is a common factor of 1,000, which changes no ratio.
TEST(Numbers, AreReadRightlyOrRefusedInEveryNotation)
{
  Random random(1);
  int accepted = 0;
  constexpr int rounds = 400;
  for (int round = 0; round < rounds; ++round)
  {
    const char mark = ".,"[random.below(2)];
    const std::string separator = std::vector<std::string>{"", " ", mark == '.' ? "," : "."}[random.below(3)];
    const bool decimals = random.below(2) == 0;
    const int largest = std::vector{3'000'000, 2'000'000'000}[random.below(2)];
    Values truth;
    std::string cells;
    for (int row = 0; row < 5; ++row)
    {
      const int thousandths = 1000 + random.below(largest);
      truth.push_back(decimals ? thousandths / 1000.0 : std::floor(thousandths / 1000.0));
      cells += written(thousandths, separator, mark, decimals) + "|";
    }
    try
    {
      const Values values = read(cells, "\t;"[random.below(2)]);
      for (int row = 0; row < 5; ++row) ASSERT_NEAR(values.at(row) / values.front() * truth.front() / truth[row], 1, 1e-12) << cells;
      ++accepted;
    }
    catch (const Error& error)
    {
      EXPECT_MENTIONS(error.what(), "is ambiguous");
    }
  }
  EXPECT_GT(accepted, 0.8 * rounds);
}
