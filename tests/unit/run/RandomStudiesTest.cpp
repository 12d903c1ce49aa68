// No silent wrong number: on any study a tool with its defaults refuses, or warns, or finds the planted changes and keeps its error
// rate. DIFFQUANT_STUDIES sets the number of studies.

#include <support/RandomStudies.h>
#include <support/Studies.h>

#include <diffquant/base/Error.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/run/Methods.h>
#include <diffquant/run/Request.h>
#include <diffquant/stats/Descriptive.h>

#include <gtest/gtest.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  struct Tally
  {
    int refused = 0;
    int warned = 0;
    int silent = 0;
    int null_tests = 0; ///< In the silent runs, as are these.
    int small_p = 0;
    RunningMean recovered; ///< The estimates of the planted changes, over the truth.
  };

  Results analyse(const std::string& tool, const RandomStudy& study, RunLog& log)
  {
    Request request(makeMethod(tool));
    const std::string path = temporaryFile("peptides.csv", study.peptides);
    const Reader reader = [&](const ReadOptions& options, RunLog& to) { return readInput(path, options, to); };
    LoadedInput input = loadInput(reader, readDesignFile(temporaryFile("design.csv", study.design)), request.readOptions(), {}, log);
    Design design = applyDesign(input, request.readOptions(), {}, log);
    return request.run(std::move(input), std::move(design), log).results;
  }

  /// The limits are those of one small study, which a sound tool passes in all but one of thousands. The tally is judged more closely.
  void judge(const Results& results, const RandomStudy& study, Tally& tally)
  {
    ASSERT_EQ(results.contrasts.front().contrast.label, "B vs A");
    std::vector<double> null_errors;
    std::vector<double> shares;
    int small_p = 0;
    for (int i = 0; i < length(results.proteins); ++i)
    {
      const TestResult& test = results.contrasts.front().tests[i];
      const double truth = study.changes[std::stoi(results.proteins[i].name.substr(1))];
      if (isMissing(test.p)) continue;
      if (truth != 0) shares.push_back(test.log2fc / truth);
      else null_errors.push_back(test.log2fc);
      small_p += truth == 0 && test.p < 0.01 ? 1 : 0;
    }
    const double spread = std::sqrt(variance(null_errors));
    EXPECT_LT(std::abs(median(null_errors)), spread);
    EXPECT_LE(small_p, 12) << "of " << null_errors.size();
    if (shares.size() >= 8)
    {
      EXPECT_NEAR(median(shares), 1, 0.15 + 1.5 * spread);
    }
    tally.null_tests += length(null_errors);
    tally.small_p += small_p;
    for (const double share : shares) tally.recovered.add(share);
  }

  void tryStudy(const std::string& tool, int seed, Tally& tally)
  {
    const RandomStudy study = drawStudy(seed);
    SCOPED_TRACE(fmt::format("seed {}: {}", seed, study.description));
    try
    {
      RunLog log;
      const Results results = analyse(tool, study, log);
      const bool warned = std::ranges::count(log.messages(), RunLog::Severity::Warning, &RunLog::Message::severity) > 0;
      ++(warned ? tally.warned : tally.silent);
      if (!warned) judge(results, study, tally);
    }
    catch (const Error& error)
    {
      EXPECT_TRUE(error.fault() == Fault::IncompatibleData || error.fault() == Fault::BadOption) << error.what();
      ++tally.refused;
    }
  }

  class RandomStudies : public testing::TestWithParam<std::string>
  {
  };
}

TEST_P(RandomStudies, AreRefusedOrDoubtedOrAnsweredRightly)
{
  const char* wanted = std::getenv("DIFFQUANT_STUDIES");
  const int studies = wanted != nullptr ? std::stoi(wanted) : 120;
  Tally tally;
  for (int seed = 1; seed <= studies; ++seed) tryStudy(GetParam(), seed, tally);

  const double percent = 100.0 * tally.small_p / tally.null_tests;
  fmt::print(
      "{}: {} refused, {} with a warning, {} without; there {:.2f} % of null p are below 0.01, and changes are {:.3f} of the truth\n",
      GetParam(), tally.refused, tally.warned, tally.silent, percent, tally.recovered.value());
  EXPECT_GT(tally.silent, studies / 6); // refusing or doubting everything must not pass
  EXPECT_LT(percent, 1.2 + 300 * std::sqrt(0.01 / tally.null_tests));
  EXPECT_NEAR(tally.recovered.value(), 1, 0.05);
}

INSTANTIATE_TEST_SUITE_P(Tools, RandomStudies,
                         testing::Values("ProteinDEqMS", "TMTMixedModel", "EmpiReQuant", "PeptideSharedLRT", "PrecisionQuant"),
                         [](const testing::TestParamInfo<std::string>& each) { return each.param; });
