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
    struct Tally
    {
      int tested = 0;
      int calls = 0;
      int up = 0;
      std::map<Issue, int> untested;
      std::map<std::string, int> flagged; ///< Of the tested rows.

      void add(const ContrastResults& contrast, double fdr)
      {
        for (const TestResult& test : contrast.tests)
        {
          if (isMissing(test.p)) ++untested[test.issue];
          else ++tested;
          for (const Flag flag : isMissing(test.p) ? Flags() : test.flags) ++flagged[flagName(flag)];
          calls += test.adjusted_p < fdr ? 1 : 0;
          up += test.adjusted_p < fdr && test.log2fc > 0 ? 1 : 0;
        }
      }
    };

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
      const std::string directions = contrast.contrast.isJoint() ? "" : fmt::format(" ({} up, {} down)", tally.up, tally.calls - tally.up);
      std::string untested;
      for (const auto& [issue, count] : tally.untested)
        untested += fmt::format("{} {} {}", untested.empty() ? "; not tested:" : ",", count, issueName(issue));
      log.info("{}: {} of {} tested {}s changed{} at {:g} % FDR{}{}.", contrast.contrast.label, tally.calls, tally.tested, unit,
               results.min_log2fc > 0 ? fmt::format(" by more than {:g} log2", results.min_log2fc) : "", 100 * fdr, directions, untested);
      announceSmallCalls(results, contrast, fdr, log);
      std::vector<std::string> flags;
      flags.reserve(tally.flagged.size());
      for (const auto& [flag, count] : tally.flagged) flags.push_back(fmt::format("{} {}", count, flag));
      if (!flags.empty()) log.info("Flags among them: {}.", join(flags, ", "));
      if (tally.tested == 0) log.warn("No {} could be tested for '{}'.", unit, contrast.contrast.label);
    }
    announceCallsOfNormalization(results, fdr, log);
  }
}
