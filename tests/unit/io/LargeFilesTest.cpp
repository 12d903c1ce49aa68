// Files of many buffers give all their rows, and a message with the right line.

#include <support/Matchers.h>

#include <diffquant/io/consensus/ConsensusXmlReader.h>
#include <diffquant/io/table/TableReader.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/stats/Random.h>

#include <algorithm>
#include <filesystem>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Texts = std::vector<std::string>;

namespace
{
  constexpr int many_rows = 60'000;

  /// The line `odd_line` is replaced. The header is line 1.
  std::string numberedRows(int odd_line = 0, const std::string& replacement = "")
  {
    std::string text = "k,v\n";
    for (int line = 2; line <= many_rows; ++line) text += (line == odd_line ? replacement : fmt::format("row{0},{0}", line)) + "\n";
    return text;
  }

  bool isHeader(const Texts& cells)
  {
    return cells.size() > 1;
  }

  /// Leaves the line of the last good row in `reached`.
  void readNumbered(const std::string& path, std::int64_t& reached)
  {
    for (TableReader table(path, isHeader); table.nextRow(); reached = table.position()) ASSERT_EQ(table.number(1), table.position());
  }

  constexpr int many_features = 6'000;

  /// One to a line, in Latin-1.
  std::string features(int first, int end)
  {
    std::string text;
    for (int i = first; i < end; ++i)
      text += fmt::format(R"(<consensusElement charge="2"><element map="0" it="{}"/><PeptideIdentification><PeptideHit sequence="{}{}" )"
                          R"(protein_refs="H"/></PeptideIdentification></consensusElement>{})",
                          i + 1, '\xE9', i, '\n');
    return text;
  }

  /// The features begin in line 2.
  std::string consensusFile(const std::string& body)
  {
    const std::string head = R"(<?xml version="1.0" encoding="ISO-8859-1"?><consensusXML><ProteinHit id="H" accession="P1"/>)"
                             R"(<mapList><map id="0" name="a"/></mapList><consensusElementList>)";
    return temporaryFile("large.consensusXML", head + "\n" + body + "</consensusElementList></consensusXML>\n");
  }

  Measurements readConsensus(const std::string& body)
  {
    RunLog log;
    return readConsensusXml(consensusFile(body), log);
  }
}

TEST(LargeFiles, CellsAndLinesComeBack)
{
  const std::vector<std::pair<std::string, std::string>> spellings{
      {"", ""}, {"", ""}, {" ", ""}, {"1234", "1234"}, {" a b ", "a b"}, {"\"x,\"\"y\"\"\"", "x,\"y\""}, {"\"two\nlines\"", "two lines"}};
  for (const std::string end : {"\n", "\r\n", "\r"})
  {
    Random random(1);
    std::string text = "a,b,c,d,e,f" + end;
    std::vector<std::pair<std::int64_t, Texts>> expected;
    for (std::int64_t line = 2; line < many_rows; ++line, text += end)
    {
      Texts cells{std::to_string(line)};
      for (text += cells.front(); cells.size() < 6;)
      {
        const auto& [written, read] = spellings[random.below(length(spellings))];
        text += "," + written;
        line += std::ranges::count(written, '\n');
        cells.push_back(read);
      }
      expected.emplace_back(line, cells);
    }
    TableReader table(temporaryFile("cells.csv", text), isHeader);
    for (const auto& [line, cells] : expected)
    {
      ASSERT_TRUE(table.nextRow());
      ASSERT_EQ(table.position(), line);
      for (int c = 0; c < length(cells); ++c) ASSERT_EQ(table.text(c), cells[c]) << line;
    }
    EXPECT_FALSE(table.nextRow());
    EXPECT_FALSE(table.nextRow());
  }
}

TEST(LargeFiles, AFaultComesAfterAllRowsBeforeIt)
{
  const std::vector<std::pair<std::string, std::string>> faults{
      {"a", " has 1 cells"}, {"a,1,2", " has 3 cells"}, {"a,x", ", column 'v'"}, {"\"a,1", ": a quotation mark"}};
  for (const int line : {2, 11'000, many_rows})
    for (const auto& [row, message] : faults)
    {
      std::int64_t reached = 1;
      const std::string path = temporaryFile("fault.csv", numberedRows(line, row));
      EXPECT_REFUSED(readNumbered(path, reached), fmt::format("line {}{}", line, message));
      EXPECT_EQ(reached, line - 1);
    }
}

TEST(LargeFiles, TheFirstOfTwoFaultsIsReported)
{
  std::int64_t reached = 0;
  EXPECT_REFUSED(readNumbered(temporaryFile("two.csv", numberedRows(50'000, "a,x\n\"b,1")), reached), "line 50000, column 'v'");
}

TEST(LargeFiles, GzipIsReadToItsEndOrItsDamage)
{
  const std::string path = temporaryFile("rows.csv.gz", "");
  OutputFile out(path);
  out << numberedRows();
  out.commit();
  std::int64_t reached = 0;
  readNumbered(path, reached);
  EXPECT_EQ(reached, many_rows);
  std::filesystem::resize_file(path, std::filesystem::file_size(path) / 2);
  EXPECT_REFUSED(readNumbered(path, reached), "truncated");
  EXPECT_GT(reached, many_rows / 5);
}

TEST(LargeFiles, ConsensusXmlMayDeclareAProteinLate)
{
  const std::string late = R"(<ProteinHit id="H" accession="Late"/>)";
  const Measurements data = readConsensus(features(0, 5000) + late + features(5000, many_features));
  const std::vector<Feature>& all = data.blocks.front().features;
  EXPECT_EQ(data.catalog.parent_texts[all.at(4999).parents], "P1");
  EXPECT_EQ(data.catalog.parent_texts[all.at(5000).parents], "Late");
}

TEST(LargeFiles, ConsensusXmlNamesTheLineOfItsFirstFault)
{
  const std::vector<std::pair<std::string, std::string>> faults{
      {"</b>", "the XML is damaged"}, {R"(<element map="7"/>)", "an element refers"}, {R"(<element map="0" it="x"/>)", "it=\"x\""}};
  for (const int at : {0, 5000, many_features})
    for (const auto& [fault, message] : faults)
    {
      const std::string body = features(0, at) + fault + features(at, many_features) + "</c>";
      EXPECT_REFUSED(readConsensus(body), fmt::format("line {}: {}", at + 2, message));
    }
}
