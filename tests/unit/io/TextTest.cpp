// Bytes to lines, lines to cells, cells to numbers; and files written whole or not at all.

#include <support/Matchers.h>

#include <diffquant/base/Ascii.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/table/TableReader.h>
#include <diffquant/stats/Random.h>

#include <filesystem>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Texts = std::vector<std::string>;
using namespace std::string_literals;

namespace
{
  Texts linesOf(const std::string& path)
  {
    LineReader reader(path);
    Texts lines;
    for (std::string_view line; reader.next(line);) lines.emplace_back(line);
    return lines;
  }

  Texts linesIn(const std::string& bytes)
  {
    return linesOf(temporaryFile("lines.txt", bytes));
  }

  std::vector<double> numbersIn(const std::string& text)
  {
    TableReader table(temporaryFile("numbers.txt", text), [](const Texts& header) { return header.size() == 2; });
    std::vector<double> numbers;
    while (table.nextRow()) numbers.push_back(isMissing(table.number(1)) ? -1 : table.number(1));
    return numbers;
  }
}

TEST(Characters, AreOfTheKindsThatAsciiGivesThem)
{
  const auto all_of_kind = [](bool (*kind)(char)) {
    std::string found;
    for (int code = 0; code < 256; ++code)
      if (kind(static_cast<char>(code))) found += static_cast<char>(code);
    return found;
  };
  EXPECT_EQ(all_of_kind(isLetterOrDigit), "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
  EXPECT_EQ(all_of_kind(isPunctuation), R"(!"#$%&'()*+,-./:;<=>?@[\]^_`{|}~)");
  EXPECT_EQ(all_of_kind(isAscii).size(), 128U);
}

TEST(Lines, AreTheSameInEveryEncoding)
{
  const Texts expected{"é€", "", "b"};
  EXPECT_EQ(linesIn("é€\n\nb"), expected);
  EXPECT_EQ(linesIn("\xEF\xBB\xBFé€\r\n\r\nb\r\n"), expected);
  EXPECT_EQ(linesIn("\xE9\x80\r\rb\r"), expected);
  EXPECT_EQ(linesIn("\xFF\xFE\xE9\0\xAC\x20\n\0\n\0b\0"s), expected);
  EXPECT_EQ(linesIn("\0\xE9\x20\xAC\0\n\0\n\0b"s), expected);
  EXPECT_EQ(linesIn("\xFF\xFE\x3D\xD8\x00\xDE"s), Texts{"😀"});
  EXPECT_EQ(linesIn("\xED\xA0\x80"), Texts{"í\u00A0€"}); // in UTF-8 it would be half a character
  EXPECT_EQ(undoLatin1("1Ã\u0082Âµg"), "1µg");
  EXPECT_EQ(undoLatin1("é€"), "é€");
}

TEST(Lines, MayEndAnywhereInABuffer)
{
  for (int size = (1 << 18) - 3; size <= (1 << 18) + 1; ++size)
    for (const std::string end : {"\n", "\r\n", "\r"})
    {
      const std::string first(size, 'x');
      ASSERT_EQ(linesIn(fmt::format("{0}{1}y{1}{0}{1}", first, end)), (Texts{first, "y", first})) << size;
    }
}

TEST(Lines, OfUnusableFilesAreRefused)
{
  EXPECT_REFUSED(linesOf("no/such/file"), "does not exist");
  EXPECT_REFUSED(linesIn(""), "is empty");
  EXPECT_REFUSED(linesIn("\xFF\xFEx\0y"s), "damaged or truncated");
  EXPECT_REFUSED(linesIn("text\n\0\0\0"s), "binary data");
  EXPECT_REFUSED(linesIn(std::string((64U << 20U) + 1, 'x')), "limit of 64 MiB");
}

TEST(Cells, UndoQuotesThatEncloseAWholeCell)
{
  CellSplitter splitter;
  EXPECT_TRUE(splitter.split(R"( a ,"b,""c""", "d" ,5" disk,"x" y,)", ','));
  EXPECT_EQ(splitter.copy(), (Texts{"a", R"(b,"c")", "d", R"(5" disk)", R"("x" y)", ""}));
  EXPECT_FALSE(splitter.split(R"(a,"b)", ','));
}

TEST(Cells, LoseTheirNoBreakSpacesWhetherOrNotCharIsSigned)
{
  const std::string line = "\xC2\xA0x,y\xC2\xA0,\xC3\xA9";
  CellSplitter splitter;
  splitter.split(line, ',');
  EXPECT_EQ(splitter.copy(), (Texts{"x", "y", "\xC3\xA9"}));
}

TEST(Cells, ComeBackFromLinesOfAnyLength)
{
  const Texts pieces{"a", "-", "¬", ",", "\"", "PEPTIDEK"};
  Random random(1);
  CellSplitter splitter;
  for (int round = 0; round < 2000; ++round)
  {
    Texts cells(1 + random.below(40));
    std::string line;
    for (std::string& cell : cells)
    {
      std::string escaped;
      for (int left = random.below(5); left > 0; --left)
      {
        const std::string& piece = pieces[random.below(6)];
        cell += piece;
        escaped += piece == "\"" ? "\"\"" : piece;
      }
      const char* quote = cell.find_first_of(",\"") == std::string::npos ? "" : "\"";
      line.append(quote).append(escaped).append(quote).append(",");
    }
    line.pop_back();
    ASSERT_TRUE(splitter.split(line, ',')) << line;
    ASSERT_EQ(splitter.copy(), cells) << line;
  }
}

TEST(Rows, MustFitTheHeader)
{
  EXPECT_EQ(numbersIn("A title\n\nk,v,\n,,\n\"two\nlines\",1,\nk,v\n\nb,2\n"), (std::vector<double>{1, 2}));
  EXPECT_EQ(numbersIn("k\tv\n1\ta\t7\n2\tb\t8\n"), (std::vector<double>{7, 8})); // R's row names
  EXPECT_EQ(numbersIn("k,\"wrapped\nheader\"\na,1\n"), std::vector<double>{1});
  EXPECT_REFUSED(numbersIn("k,v\na,12abc\n"), "line 2, column 'v': '12abc' is not a number");
  EXPECT_REFUSED(numbersIn("k,v\na,1\nb"), "line 3 has 1 cells");
  EXPECT_REFUSED(numbersIn("k,v\na,1,5\n"), "line 2 has 3 cells");
  EXPECT_REFUSED(numbersIn("k,v\n\"a,1\nb,2\nc\",3\n"), "line 2: a quotation mark");
}

TEST(OutputFile, ReplacesTheEarlierFileOnlyWhenCommitted)
{
  const std::string path = temporaryFile("out.txt.gz", "old");
  const auto neighbours = [&] { return std::distance(std::filesystem::directory_iterator(std::filesystem::path(path).parent_path()), {}); };
  const auto before = neighbours();
  {
    OutputFile out(path);
    out << "new";
    out.finish();
  }
  EXPECT_EQ(linesOf(path), Texts{"old"});
  EXPECT_EQ(neighbours(), before);
  OutputFile out(path);
  out << std::string(100000, 'n');
  out.commit();
  EXPECT_EQ(linesOf(path), Texts{std::string(100000, 'n')});
  std::filesystem::resize_file(path, std::filesystem::file_size(path) - 4);
  EXPECT_REFUSED(linesOf(path), "truncated");
  EXPECT_REFUSED(OutputFile("no/such/folder/out.csv"), "Cannot write");
}

TEST(Csv, KeepsTextAsTextAndTenDigits)
{
  Table table;
  table.add("=name", Texts{"+drug vs -drug", "a,\"b\"", "plain"});
  table.add("value", std::vector{-1.0 / 3, missing, 1.5e-300});
  const std::string path = temporaryFile("table.csv", "");
  OutputFile out(path);
  CsvWriter csv(out);
  tabulate(table, csv);
  out.commit();
  EXPECT_EQ(linesOf(path), (Texts{"'=name,value", "'+drug vs -drug,-0.3333333333", R"("a,""b""",)", "plain,1.5e-300"}));
}
