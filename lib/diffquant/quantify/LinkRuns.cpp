#include <diffquant/quantify/LinkRuns.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// One protein in one run.
    struct RunSurvey
    {
      double reference = missing; ///< The mean of its reference channels.
      bool tested = false;        ///< A tested sample has a value.
    };

    RunSurvey surveyRun(const RunLevels& levels, const Design& design, int protein, int run)
    {
      RunSurvey survey;
      RunningMean references;
      for (int column = levels.starts[run]; column < levels.starts[run + 1]; ++column)
      {
        const Sample& sample = design.samples[levels.samples[column]];
        const double level = levels.levels(protein, column);
        if (sample.role == Sample::Role::Reference) references.add(level);
        if (sample.isTested() && !isMissing(level)) survey.tested = true;
      }
      survey.reference = references.value();
      return survey;
    }

    void foldInBases(RunLevels& levels, int protein)
    {
      for (int r = 0; r < levels.runs(); ++r)
      {
        for (double& level : levels.inRun(protein, r)) level += levels.bases(protein, r);
        levels.bases(protein, r) = 0;
      }
    }

    void recordUnused(const RunLevels& levels, int protein, int run, RunLink& link)
    {
      const std::size_t before = link.unused.size();
      for (const int column : levels.columnsOf(run))
        if (!isMissing(levels.levels(protein, column))) link.unused.push_back({levels.samples[column], levels.levels(protein, column)});
      if (link.unused.size() > before) ++link.unused_runs;
    }

    RunLink linkProtein(RunLevels& levels, const Design& design, int protein)
    {
      foldInBases(levels, protein);
      std::vector<double> references;
      int tested_runs = 0;
      for (int r = 0; r < levels.runs(); ++r)
      {
        const RunSurvey survey = surveyRun(levels, design, protein, r);
        references.push_back(survey.reference);
        tested_runs += survey.tested ? 1 : 0;
      }
      if (countPresent(references) < 2) return {.lacks_reference = tested_runs > 1};

      RunLink link;
      const double common = median(references);
      for (int r = 0; r < levels.runs(); ++r)
      {
        if (isMissing(references[r])) recordUnused(levels, protein, r, link);
        for (double& level : levels.inRun(protein, r)) level += common - references[r];
      }
      return link;
    }
  }

  bool canLinkRuns(const Experiment& experiment, const Design& design)
  {
    const auto has_reference = [&](const RunMatrix& run) { return !design.referencesAmong(run.samples).empty(); };
    return std::ranges::count_if(experiment.runs, has_reference) >= 2;
  }

  std::vector<RunLink> linkRuns(RunLevels& levels, const Design& design)
  {
    std::vector<RunLink> links(levels.levels.rows());
    parallelFor(length(links), [&](int protein) { links[protein] = linkProtein(levels, design, protein); });
    return links;
  }
}
