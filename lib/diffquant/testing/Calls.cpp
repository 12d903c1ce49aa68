#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/testing/Calls.h>
#include <diffquant/testing/FragileCalls.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    struct FlagCount
    {
      int rows = 0;
      int calls = 0;
    };

    struct Tally
    {
      int tested = 0;
      int calls = 0;
      int up = 0;
      std::map<Issue, int> untested;
      std::map<Flag, FlagCount> flagged; ///< Of the tested rows.

      void add(const ContrastResults& contrast, double fdr)
      {
        for (const TestResult& test : contrast.tests)
        {
          if (isMissing(test.p)) ++untested[test.issue];
          else ++tested;
          const int significant = test.adjusted_p < fdr ? 1 : 0;
          calls += significant;
          up += test.log2fc > 0 ? significant : 0;
          for (const Flag flag : isMissing(test.p) ? Flags() : test.flags)
          {
            ++flagged[flag].rows;
            flagged[flag].calls += significant;
          }
        }
      }
    };

    void announceSignificant(const Results& results, const Contrast& contrast, const Tally& tally, double fdr, RunLog& log)
    {
      const std::string threshold = results.min_log2fc > 0 ? fmt::format(" for a change of more than {:g} log2", results.min_log2fc) : "";
      const std::string directions = contrast.isJoint() ? "" : fmt::format(" ({} up, {} down)", tally.up, tally.calls - tally.up);
      log.info("{}: {} of {} tested {}s {} significant at {:g} % FDR{}{}.", contrast.label, tally.calls, tally.tested,
               levelName(results.level), tally.calls == 1 ? "is" : "are", 100 * fdr, threshold, directions);
    }

    std::string describeCallsAmong(const FlagCount& count)
    {
      if (count.rows == 1) return count.calls == 1 ? "it is significant" : "it is not significant";
      if (count.calls == 0) return "none of them is significant";
      return fmt::format("{} of them {} significant", count.calls, count.calls == 1 ? "is" : "are");
    }

    void announceFlags(const Results& results, const Contrast& contrast, const Tally& tally, RunLog& log)
    {
      const std::string noun = fmt::format("tested {}", levelName(results.level));
      for (const auto& [flag, count] : tally.flagged)
        log.info("{} {}; {} (flag {}).", countedNoun(count.rows, noun),
                 flagPredicate(flag, count.rows, contrast, results.design.conditions), describeCallsAmong(count), flagName(flag));
    }

    void announceUntested(std::string_view unit, const Tally& tally, RunLog& log)
    {
      for (const auto& [issue, count] : tally.untested)
        log.info("{} {} not tested, as {} (issue {}).", countedNoun(count, unit), count == 1 ? "was" : "were", issueMeaning(issue),
                 issueName(issue));
    }

    void announceEstimates(const Results& results, RunLog& log)
    {
      std::ptrdiff_t all = 0;
      for (const ContrastResults& contrast : results.contrasts)
      {
        const auto count = std::ranges::count_if(contrast.tests, [](const TestResult& test) { return !isMissing(test.log2fc); });
        log.info("{}: {} of {} have a fold change; none was tested.", contrast.contrast.label, count, contrast.tests.size());
        all += count;
      }
      if (all == 0)
        throw Error(Fault::IncompatibleData, "No fold change could be estimated.{} Check the design and the filters.",
                    log.describeRemovals());
    }
  }

  void announceCalls(const Results& results, double fdr, RunLog& log)
  {
    if (!results.has_tests) return announceEstimates(results, log);
    const std::string_view unit = levelName(results.level);
    Tally all;
    for (const ContrastResults& contrast : results.contrasts) all.add(contrast, fdr);
    if (all.tested == 0)
    {
      const auto commonest = std::ranges::max_element(all.untested, {}, [](const auto& entry) { return entry.second; });
      throw Error(Fault::IncompatibleData, "No {} could be tested; most often {}.{} Check the design and the filters.{}", unit,
                  commonest == all.untested.end() ? "none is left" : issueMeaning(commonest->first), log.describeRemovals(),
                  residualDf(results.design) == 0 ? " For fold changes without tests, use ProteinDEqMS -method none." : "");
    }
    for (const ContrastResults& contrast : results.contrasts)
    {
      Tally tally;
      tally.add(contrast, fdr);
      announceSignificant(results, contrast.contrast, tally, fdr, log);
      announceSmallCalls(results, contrast, fdr, log);
      announceFlags(results, contrast.contrast, tally, log);
      announceUntested(unit, tally, log);
      if (tally.tested == 0) log.warn("No {} could be tested for '{}'.", unit, contrast.contrast.label);
    }
    announceCallsOfNormalization(results, fdr, log);
  }
}
