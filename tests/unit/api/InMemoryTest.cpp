// Tables in memory, the whole results, the list of options and the control of long work.

#include <support/Matchers.h>

#include <DiffQuant/DiffQuant.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  /// P rises fourfold, and Q lacks a value.
  Api::Request smallRequest()
  {
    const double gap = std::nan("");
    const Api::Table proteins{
        {{"protein", {}, {"P", "Q"}}, {"a1", {1024, 64}}, {"a2", {4096, 256}}, {"b1", {4096, gap}}, {"b2", {16384, 32}}}};
    const Api::Table design{{{"sample", {}, {"a1", "a2", "b1", "b2"}}, {"condition", {}, {"B", "A"}, {1, 1, 0, 0}}}};
    return {Api::Tool::ProteinDEqMS, {{"method", "anova"}, {"normalization", "none"}}, {{"in", proteins}, {"design", design}}};
  }

  const Api::Column& columnOf(const Api::Table& table, const std::string& name)
  {
    return table.columns.at(std::ranges::find(table.columns, name, &Api::Column::name) - table.columns.begin());
  }

  std::string refusalOf(const Api::Request& request)
  {
    try
    {
      static_cast<void>(Api::run(request));
      return "none";
    }
    catch (const Api::Error& error)
    {
      return fmt::format("{}: {}", error.exitCode(), error.what());
    }
  }

  std::string refusalOfColumn(int place, const Api::Column& column)
  {
    Api::Request request = smallRequest();
    request.tables.at("in").columns.at(place) = column;
    return refusalOf(request);
  }
}

TEST(Api, TablesInMemoryGiveTheKnownAnswer)
{
  const Api::Outcome outcome = Api::run(smallRequest());
  const Api::Table tests = outcome.table("tests");
  EXPECT_EQ(columnOf(tests, "Protein").texts, (std::vector<std::string>{"P", "Q"}));
  EXPECT_EQ(columnOf(tests, "Label").texts.at(0), "B vs A");
  EXPECT_NEAR(columnOf(tests, "log2FC").numbers.at(0), 2, 1e-12);
  EXPECT_NEAR(columnOf(tests, "log2FC").numbers.at(1), -2, 1e-12);
  EXPECT_NEAR(columnOf(tests, "SE").numbers.at(0), std::sqrt(2), 1e-12);
  EXPECT_TRUE(columnOf(tests, "features").counts);
  EXPECT_TRUE(std::isnan(columnOf(outcome.table("abundances"), "b1").numbers.at(1)));
}

TEST(Api, AFaultyTableIsRefusedWithItsPlace)
{
  EXPECT_MENTIONS(refusalOfColumn(2, {"a2", {1}}), "3: Column 'a2' of <input table> has 1 rows, and the first has 2");
  EXPECT_MENTIONS(refusalOfColumn(2, {"a2", {1, 2}, {"1", "2"}}), "both numbers and texts");
  EXPECT_MENTIONS(refusalOfColumn(0, {"protein", {}, {"P"}, {0, 1}}), "stands for none of its texts");
  EXPECT_MENTIONS(refusalOfColumn(0, {"protein", {}, {"P"}, {0, -2}}), "stands for none of its texts");
  EXPECT_MENTIONS(refusalOfColumn(0, {"protein", {}, {"P", "\xE4"}}), "not UTF-8");
  EXPECT_MENTIONS(refusalOfColumn(2, {"a2", {}, {"4096", "high"}}), "<input table>, row 2");

  Api::Request request = smallRequest();
  request.tables.at("in") = {};
  EXPECT_MENTIONS(refusalOf(request), "4: There is no row in <input table>");
  request = smallRequest();
  request.options.emplace("design", "design.tsv");
  EXPECT_MENTIONS(refusalOf(request), "6: -design has both a file and a table");
  request = smallRequest();
  request.tables["fdr"] = request.tables.at("design");
  EXPECT_MENTIONS(refusalOf(request), "6: -fdr takes no table");
}

TEST(Api, TheOutcomeOutlivesItsRequestAndGivesAllThatItNames)
{
  const Api::Outcome outcome = Api::run(smallRequest());
  for (const std::string& name : outcome.tableNames()) EXPECT_FALSE(outcome.table(name).columns.empty()) << name;
  EXPECT_MENTIONS(outcome.text("summary"), "B vs A");
  EXPECT_MENTIONS(outcome.text("methods"), "DiffQuant");
  for (const std::string& name : outcome.fileNames())
  {
    const std::string path = temporaryFile("output_" + name, "");
    outcome.write(name, path);
    EXPECT_NE(std::ifstream(path).peek(), EOF) << name;
  }
  EXPECT_THROW(static_cast<void>(outcome.table("report")), Api::Error);
  EXPECT_THROW(static_cast<void>(outcome.text("tests")), Api::Error);
}

TEST(Api, EveryListedOptionTakesItsListedDefault)
{
  const std::vector<Api::ToolInfo> tools = Api::tools();
  ASSERT_EQ(tools.size(), 5U);
  const Api::ToolInfo& tool = *std::ranges::find(tools, "ProteinDEqMS", &Api::ToolInfo::name);
  const Api::OptionInfo& fdr = *std::ranges::find(tool.options, "fdr", &Api::OptionInfo::name);
  EXPECT_EQ(fdr.type, Api::OptionInfo::Type::Number);
  EXPECT_EQ(fdr.defaults, std::vector<std::string>{"0.05"});
  EXPECT_EQ(fdr.most, 1);

  const Api::Request usual = smallRequest();
  Api::Request spelled_out = usual;
  for (const Api::OptionInfo& option : tool.options)
  {
    EXPECT_FALSE(option.help.empty()) << option.name;
    if (usual.options.contains(option.name) || usual.tables.contains(option.name)) continue;
    if (option.name.find("local") != std::string::npos || option.name == "modification") continue; // refused without -level site
    for (const std::string& value : option.defaults) spelled_out.options.emplace(option.name, value);
  }
  EXPECT_GT(spelled_out.options.size(), 30U);
  EXPECT_EQ(Api::run(spelled_out).rows().at(0).pvalue, Api::run(usual).rows().at(0).pvalue);
}

TEST(Api, MessagesArriveOnTheCallingThreadAndBeforeAnError)
{
  Api::Request request = smallRequest();
  request.options.insert({{"min_values", "3"}, {"threads", "2"}});
  std::string heard;
  const auto hear = [&, caller = std::this_thread::get_id()](const Api::Message& message) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    heard += message.text;
  };
  EXPECT_THROW(static_cast<void>(Api::run(request, {.on_message = hear})), Api::Error);
  EXPECT_MENTIONS(heard, "4 samples");
}

TEST(Api, WorkStopsAtAnyMessageAndLeavesNothingBehind)
{
  const std::size_t messages = Api::run(smallRequest()).messages().size();
  for (std::size_t last = 1; last < messages; ++last)
  {
    std::atomic<bool> stop = false;
    std::size_t heard = 0;
    const Api::Control control{.on_message = [&](const Api::Message&) { stop = ++heard >= last; }, .stop = &stop};
    EXPECT_THROW(static_cast<void>(Api::run(smallRequest(), control)), Api::Stopped) << last;
  }
  EXPECT_THROW(static_cast<void>(Api::run(smallRequest(), {.on_message = [](const Api::Message&) { throw std::range_error("mine"); }})),
               std::range_error);
  EXPECT_EQ(Api::run(smallRequest()).messages().size(), messages);
}
