#include <diffquant/base/Error.h>
#include <diffquant/design/NullSplits.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/run/NullCheck.h>
#include <diffquant/testing/NullRate.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    struct Rates
    {
      NullRate all;
      std::vector<NullRate> by_contrast;                        ///< One in all, if conditions are split and not contrasts.
      std::string failure = "Nothing in them could be tested."; ///< Of the last split that failed.
    };

    void analyseSplits(const Analyser& analyser, std::span<const NullSplit> splits, Rates& rates, const RunLog& log)
    {
      for (int i = 0; i < length(splits); ++i)
      {
        const NullSplit& split = splits[i];
        try
        {
          RunLog unheard;
          const Results results = analyser(split.design, {split.contrast}, unheard);
          for (NullRate* rate : {&rates.all, &rates.by_contrast[split.source]})
            rate->add(results.contrasts.front().tests, split.most_independent);
        }
        catch (const Error& error)
        {
          rates.failure = error.what();
        }
        log.progress("Null splits", (i + 1.0) / length(splits));
      }
    }

    /// While it lives, the method leaves out what a split has no use for: the checks of the normalisation, and further questions. The
    /// overall test would compare the real conditions, which are a block of the halves.
    class TestsAlone
    {
    public:
      explicit TestsAlone(Method& method) : normalization_(method.common().normalization), questions_(method.bindOptions())
      {
        normalization_.reviewed = false;
        std::erase_if(questions_,
                      [](const Option& option) { return option.scope != Option::Scope::Question || option.kind != Option::Kind::Flag; });
        for (const Option& option : questions_) option.set({"false"});
      }
      TestsAlone(const TestsAlone&) = delete;
      TestsAlone& operator=(const TestsAlone&) = delete;
      ~TestsAlone()
      {
        normalization_.reviewed = true;
        for (const Option& option : questions_) option.assign(option.defaults);
      }

    private:
      NormalizationOptions& normalization_;
      OptionList questions_;
    };

    std::string explainLack(SplitKind kind)
    {
      return kind == SplitKind::OneCondition ? "this test has no blocks, so it splits one condition, and none has four replicates. "
                                               "ProteinDEqMS with its default test needs fewer."
                                             : "too few subjects are left to form two halves and still estimate a variance.";
    }

    void noteVerdict(const std::string& text, bool holds, Results& results)
    {
      Table& table = results.diagnostics[null_verdict_table].table;
      table.add("text", std::vector{text});
      table.add("holds", std::vector{holds ? 1.0 : 0.0});
    }

    /// What may be wrong with the results although the splits show nothing; empty if nothing is known to be.
    std::string findBlindSpot(const Rates& rates, const SplitRequest& request, SplitKind kind, const Results& results, const RunLog& log)
    {
      if (std::ranges::count(log.messages(), RunLog::Severity::Warning, &RunLog::Message::severity) > 0)
        return "what the warnings of this analysis are about";
      if (results.proteome) return "the adjustment for the proteome";
      for (int k = 0; k < length(request.contrasts); ++k)
      {
        const Contrast& contrast = request.contrasts[k];
        if (kind == SplitKind::OneCondition && !isBalanced(request.design, contrast))
          return fmt::format("whether the unequal sides of '{}' scatter alike", contrast.label);
        if (kind == SplitKind::WholeContrast && rates.by_contrast[k].splits() == 0)
          return fmt::format("'{}', which had no split", contrast.label);
      }
      if (const std::vector<int> across = contrastsAcrossPlexes(request.design, request.contrasts); !across.empty())
        return fmt::format("how the plexes of {} differ", quoteLabels(request.contrasts, across));
      return "";
    }

    struct Outcome
    {
      NullRate::Verdict verdict;
      std::string text;
    };

    /// Sound contrasts must not outvote one that fails.
    Outcome judge(const Rates& rates, const Contrasts& contrasts, const std::string& blind_spot)
    {
      using Verdict = NullRate::Verdict;
      const std::string figures = rates.all.describe();
      if (rates.all.verdict() == Verdict::Fails) return {Verdict::Fails, "The error rate does not hold: " + figures};
      for (int k = 0; k < length(rates.by_contrast); ++k)
        if (const NullRate& own = rates.by_contrast[k]; own.splits() > 0 && own.verdict() == Verdict::Fails)
          return {Verdict::Fails, fmt::format("The error rate does not hold for '{}': {}", contrasts[k].label, own.describe())};
      if (rates.all.verdict() == Verdict::Undecided)
        return {Verdict::Undecided, "The splits are too few, or differ too much, to tell whether the error rate is right: " + figures};
      if (!blind_spot.empty())
        return {Verdict::Undecided, fmt::format("The splits show no fault, but cannot see {}: {}", blind_spot, figures)};
      return {Verdict::Holds, "The error rate holds: " + figures};
    }

    void announce(const NullRate& rate, Outcome outcome, Results& results, RunLog& log)
    {
      if (results.min_log2fc > 0) outcome.text += " The splits were tested without the threshold.";
      if (outcome.verdict != NullRate::Verdict::Fails) log.info("{}", outcome.text);
      else
        log.warn("{} Do not rely on these p-values. Use the tool's default -method, or {} with -variances auto; name the subject of each "
                 "sample and any batches (-blocks); and look for odd samples in the report.",
                 outcome.text, toolsWith(&Abilities::unequal_variances, results.design.kind));
      noteVerdict(outcome.text, outcome.verdict == NullRate::Verdict::Holds, results);
      results.diagnostics[null_histogram_table].table = rate.histogram();
      results.description.add(
          fmt::format("In {} random splits of the subjects within their conditions, {:.2f} % of the p-values were below 0.01.",
                      rate.splits(), rate.percent()));
    }
  }

  void checkNullSplits(int count, const ToolInfo& tool)
  {
    if (count > 0 && !tool.abilities.bars_splits.empty())
      throw Error(Fault::BadOption, "-null_splits has no meaning with {}. Leave one of the two out.", tool.abilities.bars_splits);
  }

  void measureErrorRate(Method& method, const Analyser& analyser, const SplitRequest& request, Results& results, RunLog& log)
  {
    const int count = request.count;
    if (count == 0) return;
    const SplitKind kind = method.info().abilities.blocks ? SplitKind::WholeContrast : SplitKind::OneCondition;
    const std::vector<NullSplit> splits = drawNullSplits(request.design, request.contrasts, kind, count);
    const TestsAlone plain(method);
    Rates rates{NullRate(method.common().fdr)};
    rates.by_contrast.assign(kind == SplitKind::WholeContrast ? request.contrasts.size() : 1, rates.all);
    analyseSplits(analyser, splits, rates, log);
    const NullRate& rate = rates.all;
    if (rate.splits() == 0)
    {
      const std::string text =
          splits.empty() ? "The design allows no null split: " + explainLack(kind) : "No null split could be analysed. " + rates.failure;
      log.warn("-null_splits has no effect. {}", text);
      return noteVerdict(text, false, results);
    }
    if (length(splits) < count) log.info("Null splits: {} distinct ones were found, of the {} asked for.", splits.size(), count);
    if (rate.splits() < length(splits))
      log.info("Null splits: {} could not be analysed. {}", length(splits) - rate.splits(), rates.failure);
    announce(rate, judge(rates, request.contrasts, findBlindSpot(rates, request, kind, results, log)), results, log);
  }
}
