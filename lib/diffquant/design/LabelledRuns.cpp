#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/LabelledRuns.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    struct RunContent
    {
      int tested = 0;
      int standards = 0;
    };

    using Runs = std::map<std::string, RunContent>;

    /// Those with a tested sample. Samples that were formed as label-free ones name no run.
    Runs listRuns(const Design& design)
    {
      Runs runs;
      for (const Sample& sample : design.samples)
      {
        if (sample.run.empty()) continue;
        runs[sample.run].tested += sample.isTested() ? 1 : 0;
        runs[sample.run].standards += sample.role == Sample::Role::Reference ? 1 : 0;
      }
      std::erase_if(runs, [](const auto& run) { return run.second.tested == 0; });
      return runs;
    }

    /// The runs whose sample has nothing beside it.
    std::vector<std::string> findLoneRuns(const Runs& runs)
    {
      std::vector<std::string> names;
      for (const auto& [name, content] : runs)
        if (content.tested == 1 && content.standards == 0) names.push_back(name);
      return names;
    }
  }

  Labelling labellingOf(const Design& design)
  {
    if (!design.kind.hasMs1Labels()) return Labelling::None;
    const Runs runs = listRuns(design);
    if (std::ranges::any_of(runs, [](const auto& run) { return run.second.tested > 1; })) return Labelling::Channels;
    const std::vector<std::string> lone = findLoneRuns(runs);
    if (lone.size() == runs.size()) return Labelling::OneChannel;
    if (lone.empty()) return Labelling::Ratios;
    throw Error(
        Fault::IncompatibleData,
        "The samples are measured against the standard in their runs, but {} of {} runs have none, or one without values: {}. Add "
        "the standard's channel to the design, or name these runs in -drop_samples. To do without the standards, call them 'Empty'.",
        lone.size(), runs.size(), quoteList(lone));
  }

  void settleLabelledRuns(Design& design, RunLog& log)
  {
    const Labelling labelling = labellingOf(design);
    for (Sample& sample : design.samples) sample.plex = labelling == Labelling::Channels ? sample.run : "";
    if (labelling == Labelling::OneChannel) return log.info("Labels: one channel of each run is tested, as in a label-free study.");
    if (labelling == Labelling::Ratios) return log.info("Labels: each sample is divided by the standard in its run, ion by ion.");

    log.info("Labels: the channels of each run are compared with each other; the run is a block, as a plex is.");
    if (const std::vector<std::string> lone = findLoneRuns(listRuns(design)); !lone.empty())
      log.warn("{} runs have one sample only, which is compared with nothing: {}. Check 'run' and 'channel' in the design.", lone.size(),
               quoteList(lone));
  }

  std::string describeLabelling(Labelling labelling)
  {
    switch (labelling)
    {
    case Labelling::OneChannel: return "Of the isotope-labelled channels, one per run was used, like a label-free sample.";
    case Labelling::Ratios: return "Each peptide ion was divided by its isotope-labelled standard in the same run.";
    case Labelling::Channels:
      return "Samples that shared a run were told apart by isotope labels at the MS1 level, and the run was a block.";
    case Labelling::None: break;
    }
    return "";
  }
}
