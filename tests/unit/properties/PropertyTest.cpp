// Seeded property tests of the readers, the contrast parser, and writing then reading.

#include <support/Studies.h>

#include <diffquant/base/Text.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/mztab/MzTabLines.h>
#include <diffquant/io/mztab/MzTabWriter.h>
#include <simulator/StudyFiles.h>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <fstream>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Texts = std::vector<std::string>;

namespace
{
  void check(const std::function<void()>& property)
  {
    setenv("RC_PARAMS", "seed=20 max_success=150", 0);
    EXPECT_TRUE(rc::check([&] { property(); }));
  }

  int upTo(int count)
  {
    return *rc::gen::resize(100, rc::gen::inRange(0, count));
  }

  /// Made of all that means something to a CSV, an mzTab or a contrast.
  std::string awkwardText()
  {
    const Texts pieces{"a", "B", "1", " ", ",", "\"", "|", "%", "%41", "[", "]", "(", ")", "-", "+", "=", "é", "'", "vs", "*", "/", "."};
    std::string text;
    for (int more = upTo(6); more > 0 || trim(text).empty(); --more) text += pieces[upTo(length(pieces))];
    return std::string(trim(text));
  }

  Simulation smallStudy()
  {
    return simulate({.seed = upTo(1000), .proteins = 2 + upTo(5), .replicates = 2, .missing_share = 0.2, .shared = 0.3, .plexes = upTo(3)});
  }

  std::string written(const std::function<void(OutputFile&)>& write)
  {
    std::string path = temporaryFile("written", "");
    OutputFile out(path);
    write(out);
    out.commit();
    return path;
  }

  /// Every intensity, exactly, with all that identifies it.
  std::multiset<std::string> contentOf(const Measurements& data)
  {
    std::multiset<std::string> content;
    for (const InputBlock& block : data.blocks)
      for (const InputColumn& column : block.columns)
        for (int row = 0; row < length(block.features); ++row)
          if (const Feature& feature = block.features[row]; !isMissing(column.values[row]))
            content.insert(fmt::format("{} {} {} {} {} {}", column.name.substr(0, column.name.find(".mzML")), column.channel,
                                       data.catalog.peptides[feature.peptide], feature.charge, data.catalog.parent_texts[feature.parents],
                                       column.values[row]));
    return content;
  }

  std::string writtenMzTab(const Simulation& study, const DesignTable& table)
  {
    RunLog log;
    const Results results{.method = "m", .design = resolveDesign(study.table, study.measurements, {}, log)};
    Measurements data = study.measurements;
    data.removeValueless();
    return written([&](OutputFile& out) { writeMzTab(results, {"Tool", "1", {}, table}, data, true, out); });
  }
}

TEST(Property, CellsSurviveQuoting)
{
  check([] {
    const char separator = "\t,;"[upTo(3)];
    const Texts cells{awkwardText(), "", awkwardText(), awkwardText()};
    Texts quoted;
    for (const std::string& cell : cells) quoted.push_back(spreadsheetCell(cell, separator));
    const std::string line = join(quoted, {&separator, 1});
    CellSplitter splitter;
    RC_ASSERT(splitter.split(line, separator));
    Texts read = splitter.copy();
    for (const std::string& cell : read) RC_ASSERT(cell.find_first_of("=+-@") != 0U); // no formula
    removeFormulaGuards(read);
    RC_ASSERT(read == cells);
  });
}

TEST(Property, ContrastsComeBackWithTheirWeights)
{
  check([] {
    // A name that starts with an operator, or is a number, would make the text itself ambiguous.
    const Texts conditions{"n" + awkwardText() + "0", "n" + awkwardText() + "1", "n" + awkwardText() + "2"};
    const double a = 1 + upTo(9);
    const double b = 1 + upTo(9);
    const Contrast contrast =
        parseContrast(fmt::format("x = {}*{} + {} * {} - ({})*{}", a, conditions[2], conditions[0], b, conditions[1], a + b), conditions);
    RC_ASSERT(contrast.weights == (std::vector{b, -a - b, a}));
    RC_ASSERT(parseContrast(conditions[1] + " vs " + conditions[0], conditions).weights == (std::vector<double>{-1, 1, 0}));
  });
}

TEST(Property, ReadersReturnWhatWasWritten)
{
  check([] {
    const Simulation study = smallStudy();
    RunLog log;
    for (const auto write : {writeConsensusXml, writeMsstatsTable})
      RC_ASSERT(contentOf(readInput(written([&](OutputFile& out) { write(study, out); }), {}, log).measurements) ==
                contentOf(study.measurements));
  });
}

TEST(Property, OurMzTabKeepsEveryIntensityAndTheDesign)
{
  check([] {
    Simulation study = smallStudy();
    for (InputColumn& column : study.measurements.blocks[0].columns)
      for (double& value : column.values) value /= 7;
    DesignTable table = study.table;
    for (Texts& row : table.rows) row[1] = awkwardText();
    table.condition_columns = {awkwardText()};
    RunLog log;
    const Input input = readInput(writtenMzTab(study, table), {}, log);
    RC_ASSERT(contentOf(input.measurements) == contentOf(study.measurements));
    RC_ASSERT(input.design->rows == table.rows);
    RC_ASSERT(input.design->condition_columns == table.condition_columns);
  });
}

TEST(Property, ADamagedFileIsReadOrRefusedButNeverCrashes)
{
  int refused = 0;
  check([&] {
    const Simulation study = smallStudy();
    const auto write = std::array{writeConsensusXml, writeMsstatsTable, writePeptideTable}[upTo(3)];
    std::ifstream file(upTo(3) == 0 ? writtenMzTab(study, study.table) : written([&](OutputFile& out) { write(study, out); }));
    std::string text(std::istreambuf_iterator<char>(file), {});
    for (int cuts = 1 + upTo(3); cuts > 0; --cuts) text.replace(upTo(length(text)), upTo(30), awkwardText());
    RunLog log;
    refused += errorOf([&] { static_cast<void>(readInput(temporaryFile("damaged", text), {}, log)); }) == "no error"
                   ? 0
                   : 1; // any other exception fails
  });
  EXPECT_GT(refused, 30);
}
