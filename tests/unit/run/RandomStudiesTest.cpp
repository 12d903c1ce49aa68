// No silent wrong number: on any study a tool with its defaults refuses, or warns of the very hazard that was planted, or finds the
// planted changes and keeps its error rate. DIFFQUANT_STUDIES sets the number of studies.

#include <support/RandomStudies.h>
#include <support/Studies.h>

#include <diffquant/base/Error.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/run/Methods.h>
#include <diffquant/run/Request.h>
#include <diffquant/stats/Descriptive.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  struct Tally
  {
    int refused = 0;
    int excused = 0;
    int judged = 0;
    int null_tests = 0; ///< In the judged runs, as are these.
    int small_p = 0;
    RunningMean recovered; ///< The estimates of the planted changes, over the truth.

    void add(const Tally& other)
    {
      refused += other.refused;
      excused += other.excused;
      judged += other.judged;
      null_tests += other.null_tests;
      small_p += other.small_p;
      recovered.sum += other.recovered.sum;
      recovered.count += other.recovered.count;
    }

    [[nodiscard]] double percentSmall() const { return 100.0 * small_p / null_tests; }
  };

  constexpr std::string_view of_equal_variances = "assumes equal variances";

  /// The words by which a warning names a hazard. None excuses unlike conditions: they must not disturb the comparison of others.
  const std::multimap<Hazard, std::string_view> excuses{{Hazard::Blank, "A failed run, a blank"},
                                                        {Hazard::Blank, "The condition 'blank' affects the variances of every comparison"},
                                                        {Hazard::Blank, "'blank' is tested as a condition"},
                                                        {Hazard::FailedRun, "A failed run"},
                                                        {Hazard::Placeholders, "Give -missing_values"},
                                                        {Hazard::TechnicalReplicatesAlone, "technical variation alone"},
                                                        {Hazard::ConfoundedPlexes, "The plexes are confounded"},
                                                        {Hazard::UnequalVariances, of_equal_variances},
                                                        {Hazard::Drift, of_equal_variances}};

  /// These are also tallied on their own, since the ordinary studies would dilute a wrong error rate.
  const std::map<Hazard, std::string_view> tallied_apart{
      {Hazard::UnequalVariances, "unequal variances"}, {Hazard::Drift, "drift"}, {Hazard::UnlikeConditions, "unlike conditions"}};

  std::string warningsOf(const RunLog& log)
  {
    std::string text;
    for (const RunLog::Message& message : log.messages())
      if (message.severity == RunLog::Severity::Warning) text += message.text + '\n';
    return text;
  }

  bool isExcused(const RandomStudy& study, const std::string& warnings)
  {
    return std::ranges::any_of(excuses, [&](const auto& excuse) {
      return study.hazards.contains(excuse.first) && warnings.find(excuse.second) != std::string::npos;
    });
  }

  Results analyse(const std::string& tool, const RandomStudy& study, RunLog& log)
  {
    Request request(makeMethod(tool));
    const std::string path = temporaryFile("peptides.csv", study.peptides);
    const Reader reader = [&](const ReadOptions& options, RunLog& to) { return readInput(path, options, to); };
    LoadedInput input = loadInput(reader, readDesignFile(temporaryFile("design.csv", study.design), log), request.readOptions(), {}, log);
    Design design = applyDesign(input, request.readOptions(), {}, log);
    return request.run(std::move(input), std::move(design), log).results;
  }

  /// The limits are those of one small study, which a sound tool passes in all but one of thousands. The tally is judged more closely.
  Tally judge(const Results& results, const RandomStudy& study)
  {
    EXPECT_EQ(results.contrasts.front().contrast.label, "B vs A");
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
    Tally tally{.judged = 1, .null_tests = length(null_errors), .small_p = small_p};
    for (const double share : shares) tally.recovered.add(share);
    return tally;
  }

  Tally tryStudy(const std::string& tool, const RandomStudy& study)
  {
    try
    {
      RunLog log;
      const Results results = analyse(tool, study, log);
      const std::string warnings = warningsOf(log);
      SCOPED_TRACE(warnings);
      // PrecisionQuant models unequal variances, so it may not plead them.
      EXPECT_FALSE(tool == "PrecisionQuant" && warnings.find(of_equal_variances) != std::string::npos);
      return isExcused(study, warnings) ? Tally{.excused = 1} : judge(results, study);
    }
    catch (const Error& error)
    {
      EXPECT_TRUE(error.fault() == Fault::IncompatibleData || error.fault() == Fault::BadOption) << error.what();
      return {.refused = 1};
    }
  }

  /// The limit is 1.2 % and three binomial standard errors.
  void expectErrorRate(const Tally& tally)
  {
    EXPECT_LT(tally.percentSmall(), 1.2 + 300 * std::sqrt(0.01 / tally.null_tests));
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
  std::map<Hazard, Tally> by_hazard;
  for (int seed = 1; seed <= studies; ++seed)
  {
    const RandomStudy study = drawStudy(seed);
    SCOPED_TRACE(fmt::format("seed {}: {}", seed, study.description));
    const Tally own = tryStudy(GetParam(), study);
    tally.add(own);
    for (const Hazard hazard : study.hazards) by_hazard[hazard].add(own);
  }

  fmt::print(
      "{}: {} refused, {} with a warning, {} without; there {:.2f} % of null p are below 0.01, and changes are {:.3f} of the truth\n",
      GetParam(), tally.refused, tally.excused, tally.judged, tally.percentSmall(), tally.recovered.value());
  for (const auto& [hazard, name] : tallied_apart)
  {
    SCOPED_TRACE(name);
    const Tally& part = by_hazard[hazard];
    fmt::print("  with {}: {} excused, {} judged, {:.2f} %\n", name, part.excused, part.judged, part.percentSmall());
    if (part.null_tests > 0) expectErrorRate(part);
  }
  EXPECT_GT(tally.judged, studies / 4); // refusing or doubting everything must not pass
  expectErrorRate(tally);
  EXPECT_NEAR(tally.recovered.value(), 1, 0.05);
}

INSTANTIATE_TEST_SUITE_P(Tools, RandomStudies,
                         testing::Values("ProteinDEqMS", "TMTMixedModel", "EmpiReQuant", "PeptideSharedLRT", "PrecisionQuant"),
                         [](const testing::TestParamInfo<std::string>& each) { return each.param; });
