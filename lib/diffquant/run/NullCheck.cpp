#include <diffquant/base/Error.h>
#include <diffquant/design/NullSplits.h>
#include <diffquant/run/NullCheck.h>
#include <diffquant/testing/NullRate.h>

namespace DiffQuant
{
  namespace
  {
    /// Returns the reason for which the last split that failed did so.
    std::string analyseSplits(const Method& method, Study& study, std::span<NullSplit> splits, NullRate& rate, const RunLog& log)
    {
      std::string failure = "Nothing in them could be tested.";
      for (int i = 0; i < length(splits); ++i)
      {
        std::swap(study.design, splits[i].design);
        try
        {
          RunLog unheard;
          rate.add(method.analyse(study, {splits[i].contrast}, unheard).contrasts.front().tests);
        }
        catch (const Error& error)
        {
          failure = error.what();
        }
        std::swap(study.design, splits[i].design);
        log.progress("Null splits", (i + 1.0) / length(splits));
      }
      return failure;
    }

    /// While it lives, the method makes no overall test: that would compare the real conditions, which are a block of the splits.
    class WithoutOverall
    {
    public:
      explicit WithoutOverall(Method& method) : options_(method.bindOptions())
      {
        std::erase_if(options_, [](const Option& option) { return option.name != "overall"; });
        for (const Option& option : options_) option.set({"false"});
      }
      WithoutOverall(const WithoutOverall&) = delete;
      WithoutOverall& operator=(const WithoutOverall&) = delete;
      ~WithoutOverall()
      {
        for (const Option& option : options_) option.assign(option.defaults);
      }

    private:
      OptionList options_;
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

    void announce(const NullRate& rate, Results& results, RunLog& log)
    {
      std::string text = rate.describe();
      if (results.min_log2fc > 0 || results.proteome)
        text += fmt::format(" The splits were tested without {}.", results.proteome ? "the proteome or a threshold" : "the threshold");
      if (rate.verdict() != NullRate::Verdict::Fails) log.info("{}", text);
      else
        log.warn("{} Do not rely on these p-values. Use the tool's default -method, name the subject of each sample and any batches "
                 "(-blocks), and look for odd samples in the report.",
                 text);
      noteVerdict(text, rate.verdict() == NullRate::Verdict::Holds, results);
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

  void measureErrorRate(Method& method, Study& study, const Contrasts& contrasts, int count, Results& results, RunLog& log)
  {
    if (count == 0) return;
    const SplitKind kind = method.info().abilities.blocks ? SplitKind::WholeContrast : SplitKind::OneCondition;
    std::vector<NullSplit> splits = drawNullSplits(study.design, contrasts, kind, count);
    const WithoutOverall plain(method);
    NullRate rate(method.common().fdr);
    const std::string failure = analyseSplits(method, study, splits, rate, log);
    if (rate.splits() == 0)
    {
      const std::string text =
          splits.empty() ? "The design allows no null split: " + explainLack(kind) : "No null split could be analysed. " + failure;
      log.warn("-null_splits has no effect. {}", text);
      return noteVerdict(text, false, results);
    }
    if (length(splits) < count) log.info("Null splits: {} distinct ones were found, of the {} asked for.", splits.size(), count);
    if (rate.splits() < length(splits)) log.info("Null splits: {} could not be analysed. {}", length(splits) - rate.splits(), failure);
    announce(rate, results, log);
  }
}
