// Files that OpenMS wrote: both readers agree with each other, and with MSstatsConverter.

#include <support/Reference.h>
#include <support/Studies.h>

#include <diffquant/base/Text.h>
#include <diffquant/design/RunMatching.h>
#include <diffquant/io/openms/OpenMsReader.h>
#include <diffquant/prepare/Grouping.h>

#include <algorithm>
#include <map>
#include <numeric>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  using Content = std::map<std::string, std::vector<double>>;

  std::string pathOf(const std::string& file)
  {
    return sharedPath("data/openms-files/" + file);
  }

  /// The intensities of each peptide ion in each column, which `describe` names.
  Content contentOf(const Measurements& data, const std::function<std::string(int block, int column, const Feature&)>& describe)
  {
    Content content;
    for (int b = 0; b < length(data.blocks); ++b)
      for (int c = 0; c < length(data.blocks[b].columns); ++c)
        for (int row = 0; row < length(data.blocks[b].features); ++row)
        {
          const Feature& feature = data.blocks[b].features[row];
          const double value = data.blocks[b].columns[c].values[row];
          if (!isMissing(value))
            content[fmt::format("{} {} {}", data.catalog.peptides[feature.peptide], feature.charge, describe(b, c, feature))].push_back(
                value);
        }
    for (auto& entry : content) std::ranges::sort(entry.second);
    return content;
  }

  /// With each value's protein group, file, channel, condition and subject.
  Content groupedContent(DesignedInput input)
  {
    RunLog log;
    Measurements& data = input.measurements;
    groupProteins(data, Grouping::Auto, log);
    std::map<std::pair<int, int>, std::string> samples;
    for (const Sample& sample : input.design.samples)
      for (const ColumnRef& source : sample.sources)
        samples[{source.block, source.column}] = input.design.conditions[sample.condition] + " " + sample.subject;
    return contentOf(data, [&](int b, int c, const Feature& feature) {
      const InputColumn& column = data.blocks[b].columns[c];
      return fmt::format("{} {} {} {}", data.catalog.groups[feature.group].name,
                         runStem(data.kind.isIsobaric() && !column.aliases.empty() ? column.aliases[0] : column.name),
                         column.channel_number, samples.at({b, c}));
    });
  }

  /// OpenMS keeps 32-bit intensities, and prints 6 or 7 digits of them.
  void expectAllIn(const Content& part, const Content& whole)
  {
    ASSERT_FALSE(part.empty());
    for (const auto& [key, values] : part)
    {
      ASSERT_TRUE(whole.contains(key)) << key;
      ASSERT_EQ(values.size(), whole.at(key).size()) << key;
      for (std::size_t i = 0; i < values.size(); ++i) EXPECT_LE(relativeError(values[i], whole.at(key)[i]), 1e-6) << key;
    }
  }

  const std::vector<std::string> sets{"lfq", "fractions-2.6", "fractions-3.2", "linked", "tmt10"};
}

TEST(OpenMsFiles, BothReadersAgree)
{
  SKIP_WITHOUT_SHARED();
  std::vector<std::string> paths{pathOf("fractions-3.2.mzTab.gz"), sharedPath("data/user-files/quantms/PXD019515.mzTab.gz")};
  for (const std::string& set : sets) paths.push_back(pathOf(set + ".consensusXML.gz"));
  for (const std::string& path : paths)
  {
    SCOPED_TRACE(path);
    RunLog ours;
    RunLog theirs;
    const auto content = [](Measurements data, RunLog& log) {
      groupProteins(data, Grouping::Auto, log);
      return contentOf(data, [&](int b, int c, const Feature& feature) {
        const ProteinGroup& group = data.catalog.groups[feature.group];
        return fmt::format("{} {} {} {}", data.blocks[b].columns[c].name, data.blocks[b].columns[c].channel, group.name,
                           data.catalog.annotate(group.members).description);
      });
    };
    const Content streamed = content(readInput(path, {}, ours).measurements, ours);
    const Content loaded = content(readWithOpenMs(path, {}, theirs).measurements, theirs);
    expectAllIn(streamed, loaded);
    EXPECT_EQ(streamed.size(), loaded.size());
    EXPECT_EQ(transcript(ours), transcript(theirs));
  }
}

TEST(OpenMsFiles, AgreeWithMsstatsConverter)
{
  SKIP_WITHOUT_SHARED();
  for (const std::string& set : sets)
  {
    SCOPED_TRACE(set);
    const Content ours = groupedContent(loadInput(pathOf(set + ".consensusXML.gz"), pathOf(set + "_design.tsv")));
    const Content theirs = groupedContent(loadInput(pathOf(set + "_msstats.csv.gz")));
    expectAllIn(theirs, ours);
    // Without inferred groups the converter drops every spectrum with several accessions. We group them, or strike a decoy among
    // them, which keeps nine spectra of tmt10: 90 channels, one of them zero.
    EXPECT_EQ(ours.size() - theirs.size(), set == "tmt10" ? 89U : 0U);
  }
}

TEST(OpenMsFiles, DesignsOfEitherKindFitBothFormats)
{
  SKIP_WITHOUT_SHARED();
  for (const std::string input : {"fractions-3.2.consensusXML.gz", "fractions-3.2.mzTab.gz"})
    for (const std::string design : {"fractions-3.2_design.tsv", "fractions-3.2_named_design.tsv"})
    {
      const DesignedInput loaded = loadInput(pathOf(input), pathOf(design));
      ASSERT_EQ(loaded.design.samples.size(), 3U) << input << design;
      for (const Sample& sample : loaded.design.samples) EXPECT_EQ(sample.sources.size(), input.ends_with("mzTab.gz") ? 1U : 2U);
    }
}

TEST(OpenMsFiles, OfLaterVersionsAndWithMs1LabelsHoldAllTheirValues)
{
  SKIP_WITHOUT_SHARED();
  const std::vector<std::tuple<std::string, int, double>> files{
      {"isobaric-workflow-3.7", 20, 261896.467}, {"lfq-3.6-style", 68, 2.19344325e9},      {"silac-triple", 45, 1.45282879e10},
      {"dimethyl-triple", 17, 8.5961108e9},      {"dimethyl-linked", 1458, 2.08767796e12}, {"micro-twice", 4, 5842491}};
  for (const auto& [name, expected_count, expected_sum] : files)
  {
    RunLog log;
    const Measurements data = readInput(sharedPath("data/openms-3/" + name + ".consensusXML.gz"), {}, log).measurements;
    std::vector<double> values;
    for (const InputBlock& block : data.blocks)
      for (const InputColumn& column : block.columns) column.forEachValue([&](int, double value) { values.push_back(value); });
    EXPECT_EQ(length(values), expected_count) << name;
    EXPECT_LE(relativeError(std::reduce(values.begin(), values.end()), expected_sum), 1e-7) << name;
    EXPECT_EQ(data.kind.hasMs1Labels(), name.starts_with("silac") || name.starts_with("dimethyl")) << name;
  }
}
