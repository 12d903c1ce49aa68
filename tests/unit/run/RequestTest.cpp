// Options bound to their variables, and the list of methods.

#include <support/Matchers.h>

#include <diffquant/run/Methods.h>
#include <diffquant/run/Request.h>

#include <set>

using namespace DiffQuant;

TEST(Option, TakesItsDefaultFromItsVariableAndWritesToIt)
{
  int count = 3;
  const Option number = Option::of("count", count, "<n>", "").within(1);
  EXPECT_EQ(number.defaults, Option::Values{"3"});
  number.set({"+5"});
  EXPECT_EQ(count, 5);
  EXPECT_REFUSED(number.set({"2.5"}), "Give a whole number");
  EXPECT_REFUSED(number.set({"0"}), "at least 1");
  EXPECT_REFUSED(number.set({"1", "2"}), "Give one");
  EXPECT_EQ(count, 5);

  const Option choice = Option::choice("size", count, Choices<int>{{"few", 2}, {"some", 5}}, "");
  EXPECT_EQ(choice.defaults, Option::Values{"some"});
  choice.set({"few"});
  EXPECT_EQ(count, 2);
  EXPECT_REFUSED(choice.set({"many"}), "'few', 'some'");
}

TEST(Option, ANumberMayBeLeftUnsetAndAListLosesItsBlanks)
{
  std::optional<double> shift;
  const Option optional = Option::of("shift", shift, "<x>", "");
  optional.set({"-0.5"});
  EXPECT_EQ(shift, -0.5);
  optional.set({""});
  EXPECT_FALSE(shift);
  EXPECT_REFUSED(optional.set({"1,5"}), "no number");

  std::vector<std::string> names;
  Option::of("names", names, "<list>", "").set({" a ", "", "b c"});
  EXPECT_EQ(names, (std::vector<std::string>{"a", "b c"}));
}

TEST(Request, EveryMethodsOptionsHaveNamesOfTheirOwnAndAcceptTheirDefaults)
{
  for (std::unique_ptr<Method>& method : makeMethods())
  {
    const Request request(std::move(method));
    std::set<std::string> names;
    for (const Option& option : request.options().all())
    {
      EXPECT_TRUE(names.insert(option.name).second) << request.info().name << " -" << option.name;
      EXPECT_NO_THROW(option.set(option.defaults)) << request.info().name << " -" << option.name;
    }
  }
}

TEST(Request, AMethodSetsItsOwnDefaultOfACommonOption)
{
  EXPECT_EQ(findOption(Request(makeMethod("EmpiReQuant")).options().common, "min_values").defaults, Option::Values{"2"});
  EXPECT_EQ(findOption(Request(makeMethod("ProteinDEqMS")).options().common, "min_values").defaults, Option::Values{"0"});
}
