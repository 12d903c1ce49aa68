// Files of many batches give the same rows, and the same message at the same line, on any number of threads.

#include <support/Matchers.h>

#include <diffquant/io/consensus/ConsensusPieces.h>
#include <diffquant/io/consensus/ConsensusXmlReader.h>
#include <diffquant/io/table/TableReader.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/io/text/Xml.h>
#include <diffquant/stats/Random.h>

#include <omp.h>

#include <algorithm>
#include <filesystem>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Texts = std::vector<std::string>;

namespace
{
  class OnThreads : public testing::TestWithParam<int>
  {
    void SetUp() override { omp_set_num_threads(GetParam()); }
    void TearDown() override { omp_set_num_threads(usual_); }

    int usual_ = omp_get_max_threads();
  };

  constexpr int many_rows = 150'000; ///< Enough to use every slot twice.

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

  constexpr int many_features = 45'000; ///< More than are parsed at a time.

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

INSTANTIATE_TEST_SUITE_P(ReadAhead, OnThreads, testing::Values(1, 2));

TEST_P(OnThreads, CellsAndLinesComeBack)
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

TEST_P(OnThreads, AFaultComesAfterAllRowsBeforeIt)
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

TEST_P(OnThreads, TheFirstOfTwoFaultsIsReported)
{
  std::int64_t reached = 0;
  EXPECT_REFUSED(readNumbered(temporaryFile("two.csv", numberedRows(50'000, "a,x\n\"b,1")), reached), "line 50000, column 'v'");
}

TEST_P(OnThreads, GzipIsReadToItsEndOrItsDamage)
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
  EXPECT_GT(reached, many_rows / 3);
}

TEST_P(OnThreads, AReaderMayBeLeftAtAnyRow)
{
  const std::string path = temporaryFile("rows.csv", numberedRows());
  for (int rows = 0; rows < many_rows; rows += 9'000)
  {
    TableReader table(path, isHeader);
    for (int row = 0; row < rows; ++row) ASSERT_TRUE(table.nextRow());
  }
}

TEST_P(OnThreads, ConsensusXmlHasEveryFeatureInOrder)
{
  for (const std::string aside : {"", "<!-- FILL -->", "<![CDATA[ FILL ]]>", "<a>FILL</a>", "<?fill FILL ?>"})
  {
    // What looks like features, or lies deeper than they do, is long enough to be cut.
    std::string odd = aside;
    const int added = aside.starts_with("<a>") ? 3000 : 0;
    if (!aside.empty()) odd.replace(odd.find("FILL"), 4, features(many_features, many_features + 3000));
    const Measurements data = readConsensus(features(0, 5000) + odd + features(5000, many_features));
    const InputBlock& block = data.blocks.front();
    ASSERT_EQ(length(block.features), many_features + added) << aside;
    for (int i = 0; i < many_features; ++i)
    {
      const int row = i < 5000 ? i : i + added;
      ASSERT_EQ(data.catalog.peptides[block.features[row].peptide], fmt::format("é{}", i));
      ASSERT_EQ(block.columns.front().at(row), i + 1);
    }
  }
}

TEST_P(OnThreads, ConsensusXmlMayDeclareAProteinLate)
{
  const std::string late = R"(<ProteinHit id="H" accession="Late"/>)";
  const Measurements data = readConsensus(features(0, 5000) + late + features(5000, many_features));
  const std::vector<Feature>& all = data.blocks.front().features;
  EXPECT_EQ(data.catalog.parent_texts[all.at(4999).parents], "P1");
  EXPECT_EQ(data.catalog.parent_texts[all.at(5000).parents], "Late");
}

TEST_P(OnThreads, ConsensusXmlNamesTheLineOfItsFirstFault)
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

TEST(ConsensusPieces, AreWellFormedAndHoldTheWholeFile)
{
  InputStream stream(consensusFile(features(0, many_features)));
  ConsensusPieces pieces(stream);
  int count = 0;
  const XmlEvents events{[&](const XmlElement& element) { count += element.name() == u"consensusElement" ? 1 : 0; }, [](auto) {}};
  parseXml("first", std::bind_front(&ConsensusPieces::readFirst, &pieces), events);
  const std::vector<std::string> documents = pieces.next(100);
  for (const std::string& document : documents)
  {
    InputStream piece(temporaryFile("piece.xml", document));
    parseXml("piece", std::bind_front(&InputStream::read, &piece), events);
  }
  EXPECT_GT(documents.size(), 24);
  EXPECT_EQ(count, many_features);
}

TEST(Digits, AreReadExactlyOrNotAtAll)
{
  const std::string digits = "9081726354099887";
  for (std::size_t size = 1; size < digits.size(); ++size)
  {
    const std::string cell = digits.substr(0, size);
    double value = 0;
    EXPECT_TRUE(parseDigits(cell, value));
    EXPECT_EQ(value, std::stod(cell));
    for (std::size_t at = 0; at < size; ++at)
      for (int byte = 0; byte < 256; ++byte)
        ASSERT_EQ(parseDigits(std::string(cell).replace(at, 1, 1, static_cast<char>(byte)), value), byte >= '0' && byte <= '9');
  }
}

TEST(FilledCells, AreThoseOfTheSplitter)
{
  Random random(1);
  CellSplitter splitter;
  for (int round = 0; round < 5000; ++round)
  {
    std::string line;
    for (int left = random.below(12); left > 0; --left) line.append(1 + random.below(round % 2 == 0 ? 3 : 70), ",, a-"[random.below(5)]);
    std::vector<FilledCell> filled;
    Texts cells(findFilledCells(line, ',', 7, filled));
    for (const FilledCell& cell : filled) cells.at(cell.column) = line.substr(cell.start - 7, cell.size);
    splitter.split(line, ',');
    ASSERT_EQ(cells, splitter.copy()) << line;
    ASSERT_EQ(std::ranges::count(filled, 0U, &FilledCell::size), 0);
  }
}
