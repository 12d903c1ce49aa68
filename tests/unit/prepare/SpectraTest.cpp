#include <diffquant/base/Error.h>
#include <diffquant/prepare/Spectra.h>

#include <gtest/gtest.h>

#include <algorithm>

using namespace DiffQuant;

namespace
{
  using Intensities = std::vector<double>; ///< 0 for none.

  /// Files of four channels: a reference, an empty one and two samples.
  class Spectra : public testing::Test
  {
  protected:
    /// The run of each file.
    void makeFiles(const std::vector<int>& runs)
    {
      input.kind.labels = LabelKind::Isobaric;
      input.usual_grouping = Grouping::Listed;
      design.conditions = {"A", "B"};
      for (int file = 0; file < length(runs); ++file)
      {
        input.blocks.push_back({{}, std::vector<InputColumn>(4), {}});
        for (int c = 0; c < 4; ++c)
        {
          constexpr std::array roles{Sample::Role::Reference, Sample::Role::Empty, Sample::Role::Tested, Sample::Role::Tested};
          const int s = 4 * runs[file] + c;
          if (s == length(design.samples))
            design.samples.push_back({.name = "s" + std::to_string(s),
                                      .role = roles.at(c),
                                      .condition = std::max(c - 2, -1),
                                      .run = std::to_string(runs[file])});
          design.samples[s].sources.push_back({file, c});
        }
      }
    }

    void add(int file, const std::string& peptide, const Intensities& values, const std::vector<double>& scores = {},
             const std::string& protein = "P", int charge = 2)
    {
      InputBlock& block = input.blocks[file];
      block.features.push_back({input.catalog.peptides.intern(peptide), charge, input.catalog.addParents(protein)});
      for (int c = 0; c < 4; ++c) block.columns[c].values.push_back(values[c] > 0 ? values[c] : missing);
      block.scores.resize(scores.size());
      for (int k = 0; k < length(scores); ++k) block.scores[k].push_back(scores[k]);
    }

    /// The rows of a run, to a millionth.
    std::vector<Intensities> prepared(const SpectrumOptions& options = {}, int run = 0)
    {
      log = {};
      study = prepareSpectra(input, design, prepare, options, log);
      const Matrix& values = study.experiment.runs[run].values;
      std::vector<Intensities> rows(values.rows());
      for (int i = 0; i < values.rows(); ++i)
        for (const double value : values.row(i)) rows[i].push_back(isMissing(value) ? 0 : std::round(std::exp2(value) * 1e6) / 1e6);
      return rows;
    }

    [[nodiscard]] std::int64_t removed(const std::string& unit) const
    {
      std::int64_t count = 0;
      for (const RunLog::Removal& removal : log.removals()) count += removal.unit == unit ? removal.count : 0;
      return count;
    }

    Measurements input;
    Design design;
    PrepareOptions prepare;
    RunLog log;
    Study study;
  };

  using Rows = std::vector<Intensities>;
}

TEST_F(Spectra, CompletenessComesBeforeScoresAndScoresBeforeIntensity)
{
  makeFiles({0});
  add(0, "AAK", {900, 0, 900, 900}, {99, 99});
  add(0, "AAK", {800, 800, 800, 800}, {5, 99});
  add(0, "AAK", {700, 700, 700, 700}, {6, 1});
  add(0, "AAK", {10, 10, 10, 10}, {6, 2});
  add(0, "AAK", {20, 20, 20, 20}, {6, 2});
  add(0, "AAK", {30, 30, 30, 30}, {0, 0}, "P", 3);
  EXPECT_EQ(prepared(), (Rows{{20, 20, 20, 20}, {30, 30, 30, 30}}));
  EXPECT_EQ(removed("spectra"), 4);
}

TEST_F(Spectra, AScoreThatACandidateLacksIsSkipped)
{
  makeFiles({0});
  add(0, "AAK", {10, 10, 10, 10}, {50});
  add(0, "AAK", {20, 20, 20, 20}, {missing});
  add(0, "AAK", {2, 2, 2, 60}, {1});
  EXPECT_EQ(prepared(), (Rows{{20, 20, 20, 20}}));
  EXPECT_EQ(prepared({.choice = SpectrumChoice::Max}), (Rows{{2, 2, 2, 60}}));
}

TEST_F(Spectra, ATieAveragesTheTiedSpectraOnly)
{
  makeFiles({0});
  add(0, "AAK", {10, 0, 10, 10});
  add(0, "AAK", {1000, 1000, 800, 1200});
  add(0, "AAK", {1000, 1000, 1000, 1000});
  EXPECT_EQ(prepared(), (Rows{{1000, 1000, 900, 1100}}));
}

TEST_F(Spectra, EachRunKeepsTheFractionWithTheLargestMeanThenSum)
{
  makeFiles({0, 0, 1, 1});
  add(0, "AAK", {100, 100, 100, 100});
  add(1, "AAK", {110, 0, 110, 110});
  add(2, "AAK", {50, 0, 50, 50});
  add(3, "AAK", {40, 60, 50, 50});
  EXPECT_EQ(prepared({}, 0), (Rows{{110, 0, 110, 110}}));
  EXPECT_EQ(prepared({}, 1), (Rows{{40, 60, 50, 50}}));
}

TEST_F(Spectra, APlaceholderLowersItsFractionsMeanAndIsThenMissing)
{
  makeFiles({0, 0});
  add(0, "AAK", {1, 120, 120, 120});
  add(1, "AAK", {100, 100, 100, 100});
  add(1, "CCK", {0.5, 30, 30, 30});
  add(1, "DDK", {0.5, 1, 30, 30});
  EXPECT_EQ(prepared(), (Rows{{100, 100, 100, 100}, {0, 30, 30, 30}}));
  EXPECT_EQ(prepared({.min_channels = 1}).size(), 3U);
}

TEST_F(Spectra, AProteinThatLosesAllSpectraKeepsItsPlaceAndSaysWhy)
{
  makeFiles({0});
  add(0, "AAK", {10, 10, 10, 10}, {}, "P");
  add(0, "CCK", {0, 0, 20, 20}, {}, "Q");
  EXPECT_EQ(prepared().size(), 1U);
  EXPECT_EQ(study.experiment.catalog.groups.at(1).issue, Issue::TooFewValues);
  EXPECT_EQ(prepared({.min_channels = 2}).size(), 2U);
  EXPECT_THROW(prepared({.min_channels = 5}), Error);
}

TEST_F(Spectra, ASpectrumWithoutSignalDoesNotMakeAPeptideShared)
{
  makeFiles({0});
  add(0, "AAK", {10, 10, 10, 10}, {}, "P");
  add(0, "AAK", {1, 1, 1, 1}, {}, "Q");
  add(0, "CCK", {20, 20, 20, 20}, {}, "P");
  add(0, "CCK", {0, 0, 0, 20}, {}, "Q");
  EXPECT_EQ(prepared(), (Rows{{10, 10, 10, 10}}));
}

TEST_F(Spectra, ALabelThatTwoProteinsUseNamesTwoPeptides)
{
  makeFiles({0});
  input.named_by_sequence = false;
  add(0, "1", {10, 10, 10, 10}, {}, "P");
  add(0, "1", {20, 20, 20, 20}, {}, "Q");
  EXPECT_EQ(prepared().size(), 2U);
}

TEST_F(Spectra, EmptyChannelsCanBeDroppedBeforeTheyCount)
{
  makeFiles({0});
  add(0, "AAK", {10, 3, 10, 10});
  add(0, "CCK", {0, 3, 20, 20});
  EXPECT_EQ(prepared({.drop_empty = true}), (Rows{{10, 10, 10}}));
  EXPECT_EQ(study.design.samples.size(), 3U);
}
