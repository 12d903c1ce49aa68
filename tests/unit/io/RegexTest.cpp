#include <diffquant/base/Regex.h>

#include <gtest/gtest.h>

using DiffQuant::Regex;

TEST(Regex, FindsGroups)
{
  const Regex site(R"(([STY])(\d+)(p)?)", Regex::Case::Ignored);
  EXPECT_EQ(site.matchWhole("s12"), (Regex::Groups{"s12", "s", "12", ""}));
  EXPECT_FALSE(site.matchWhole("S12;"));
  EXPECT_EQ(site.findAll("S1;K2;T34p"), (std::vector<Regex::Groups>{{"S1", "S", "1", ""}, {"T34p", "T", "34", "p"}}));
  EXPECT_TRUE(Regex("a|ab").matchWhole("ab"));
  EXPECT_THROW(Regex("(open"), std::runtime_error);
}

TEST(Regex, AUsersPatternMayLookAheadAndCannotRunAway)
{
  EXPECT_TRUE(Regex("^(?!.*HUMAN)").isIn("ALBU_BOVIN"));
  EXPECT_FALSE(Regex("^(?!.*HUMAN)").isIn("ALBU_HUMAN"));
  const Regex nested(R"((\w+_?)+ECOLI)"); // backtracking would take 2^200 steps
  EXPECT_FALSE(nested.isIn(std::string(200, 'A') + "ECOL_I"));
  EXPECT_TRUE(nested.isIn(std::string(200, 'A') + "_ECOLI"));
}
