#include <diffquant/base/Shell.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/ReagentSets.h>
#include <diffquant/model/Channels.h>
#include <diffquant/stats/Factors.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// The place of a column that has one value for each set; -1 if there is none.
    int findColumnOf(const Factor& sets, const Design& design)
    {
      const std::vector<int> tested = design.testedSamples();
      for (int column = 0; column < length(design.columns); ++column)
      {
        Factor own{.category = sets.category};
        for (const int s : tested) own.category[s] = findOrAdd(own.categories, design.samples[s].cells[column]);
        if (own.categories.size() == 2 && isNested(own.category, sets.category, tested)) return column;
      }
      return -1;
    }

    std::string adviseOn(const Factor& sets, const Design& design)
    {
      std::vector<int> conditions;
      conditions.reserve(design.samples.size());
      for (const Sample& sample : design.samples) conditions.push_back(sample.condition);
      if (isNested(conditions, sets.category, design.testedSamples()))
        return "No condition has both, so a comparison across the sets cannot tell that from a change.";
      if (const int column = findColumnOf(sets, design); column >= 0)
        return fmt::format("Give -blocks {} to allow for it.", asShellArgument(design.columns[column]));
      return "To allow for it, add a column 'reagents' to the design that says 'plain' or 'deuterated', and give -blocks reagents.";
    }
  }

  std::optional<Factor> omittedReagentSets(const Design& design)
  {
    if (!design.kind.isIsobaric()) return std::nullopt;
    const std::vector<int> tested = design.testedSamples();
    Factor sets{"reagents", {"plain", "deuterated"}, std::vector<int>(design.samples.size(), -1)};
    for (const int s : tested) sets.category[s] = parseReporter(design.samples[s].channel).value_or(Reporter()).isDeuterated() ? 1 : 0;
    const auto implies_them = [&](const Factor& block) { return isNested(block.category, sets.category, tested); };
    if (implies_them(design.plexes()) || std::ranges::any_of(design.blocks, implies_them)) return std::nullopt;
    return sets;
  }

  void warnOfReagentSets(const Design& design, RunLog& log)
  {
    const std::optional<Factor> sets = omittedReagentSets(design);
    if (!sets) return;
    log.warn("{} of the {} samples have deuterated reagents (127D, 128ND and so on). These elute earlier than the others, so the two sets "
             "differ like batches, and the model does not know of it. {}",
             std::ranges::count(sets->category, 1), design.testedSamples().size(), adviseOn(*sets, design));
  }
}
