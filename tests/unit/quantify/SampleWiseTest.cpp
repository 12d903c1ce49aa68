// -normalization median, mode and classic, under the conventions of each tool.

#include <support/Matchers.h>
#include <support/Matrices.h>
#include <support/PeptideStudies.h>
#include <support/PlantedStudies.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Values = std::vector<double>;

namespace
{
  using Runs = ToolConventions::Runs;

  const std::vector<ToolConventions> all_conventions{
      {.on_proteins = true, .runs = Runs::ByRowMeans},
      {.classic = Normalization::Median, .median_of_values = true, .runs = Runs::ByMedians, .references_lead = true},
      {}};

  std::string paragraphOf(const Quantities& quantities)
  {
    Paragraph paragraph;
    describeNormalization(quantities.normalization, paragraph);
    return paragraph.text();
  }

  /// A third condition that has only the first 22 proteins, of which 15 change.
  PlantedStudy withBlank()
  {
    PlantedStudy study = plantStudy({.conditions = 3, .changed = 0.025, .noise_sd = 0.1});
    for (int p = 22; p < study.values().rows(); ++p)
      for (const int s : study.design.samplesOf(2)) study.values()(p, s) = missing;
    return study;
  }
}

TEST(Mode, FindsTheLoadingsWithOrWithoutCompleteRows)
{
  for (const double gaps : {0.0, 0.3})
  {
    const PlantedStudy study =
        plantStudy({.proteins = 1500, .replicates = 15, .changed = 0.25, .change = 2, .noise_sd = 0.1, .gaps = gaps});
    RunLog log;
    const AppliedNormalization normalization = normalise(study, {Normalization::Mode}, log).normalization;
    const Values& offsets = normalization.offsets.front();
    for (int s = 1; s < 30; ++s) EXPECT_NEAR(offsets[s] - offsets[0], study.loadings[s] - study.loadings[0], 0.06) << gaps;
    EXPECT_EQ(normalization.rows == 1500, gaps == 0);
  }
}

TEST(Mode, NeedsTwentyRowsAndTheParagraphSaysWhatStoodIn)
{
  const Study study = studyOf({"A", "B", "B"}, {"P", "Q", "R"}, matrixOf({{1, 3, missing}, {5, 7, missing}, {0, 8, missing}}));
  RunLog log;
  EXPECT_REFUSED(normalise(study, {Normalization::Mode}, log, {}), "at least 20");
  const Quantities quantities = normalise(study, {Normalization::Classic}, log, {});
  EXPECT_EQ(quantities.normalization.offsets.front(), (Values{-1, 1, 0}));
  EXPECT_MENTIONS(transcript(log), "Normalisation: median, on 3 features.");
  EXPECT_MENTIONS(paragraphOf(quantities), "by the median of its log2 deviations");
  EXPECT_MENTIONS(paragraphOf(normalise(plantStudy(), {Normalization::Classic}, log)), "by the mode of its log2 deviations");
}

TEST(Mode, ANearlyEmptySampleDoesNotChooseTheRows)
{
  const PlantedStudy study = withBlank();
  for (const ToolConventions& conventions : all_conventions)
  {
    RunLog log;
    const Quantities quantities = normalise(study, {Normalization::Mode}, log, conventions);
    EXPECT_NEAR(shiftError(study, quantities), 0, 0.03);
    EXPECT_EQ(quantities.normalization.rows, 600);
  }
}

TEST(Classic, LetsANearlyEmptySampleChooseTheRowsAsItDidAndWarns)
{
  const PlantedStudy study = withBlank();
  RunLog log;
  EXPECT_GT(shiftError(study, normalise(study, {Normalization::Classic}, log)), 0.8);
  EXPECT_EQ(countWarnings(log, "'s8', 's9', 's10', 's11': under a quarter of the usual number of values"), 1);
}

TEST(ConstantProteins, ASampleWithoutAnyIsLevelledWithItsReplicatesOrRefused)
{
  for (const int count : {2, 30}) // too few for bulk, and enough
    for (const ToolConventions& conventions : all_conventions)
    {
      PlantedStudy study = plantStudy({.changed = 0.9, .noise_sd = 0.01, .loading_sd = 2});
      NormalizationOptions options{Normalization::Bulk};
      const auto blank = [&](int sample) {
        for (int p = 600 - count; p < 600; ++p) study.values()(p, sample) = missing;
      };
      for (int p = 600 - count; p < 600; ++p) options.constant_proteins.push_back(fmt::format("P{}", p));
      blank(7);
      RunLog log;
      EXPECT_NEAR(shiftError(study, normalise(study, options, log, conventions)), 0, 0.02);
      EXPECT_EQ(countWarnings(log, "'s7' has no value for any protein of -normalization_proteins"), 1);
      for (const int sample : {4, 5, 6}) blank(sample);
      EXPECT_REFUSED(normalise(study, options, log, conventions), "'s4' has no value for any protein of -normalization_proteins");
    }
}
