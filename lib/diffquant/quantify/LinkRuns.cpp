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

    RunSurvey surveyRun(const RunAbundances& abundances, const Design& design, int protein, int run)
    {
      RunSurvey survey;
      RunningMean references;
      for (int column = abundances.starts[run]; column < abundances.starts[run + 1]; ++column)
      {
        const Sample& sample = design.samples[abundances.samples[column]];
        const double abundance = abundances.abundances(protein, column);
        if (sample.role == Sample::Role::Reference) references.add(abundance);
        if (sample.isTested() && !isMissing(abundance)) survey.tested = true;
      }
      survey.reference = references.value();
      return survey;
    }

    void foldInBases(RunAbundances& abundances, int protein)
    {
      for (int r = 0; r < abundances.runs(); ++r)
      {
        for (double& abundance : abundances.inRun(protein, r)) abundance += abundances.bases(protein, r);
        abundances.bases(protein, r) = 0;
      }
    }

    void recordUnused(const RunAbundances& abundances, int protein, int run, RunLink& link)
    {
      const std::size_t before = link.unused.size();
      for (const int column : abundances.columnsOf(run))
        if (!isMissing(abundances.abundances(protein, column)))
          link.unused.push_back({abundances.samples[column], abundances.abundances(protein, column)});
      if (link.unused.size() > before) ++link.unused_runs;
    }

    RunLink linkProtein(RunAbundances& abundances, const Design& design, int protein)
    {
      foldInBases(abundances, protein);
      std::vector<double> references;
      int tested_runs = 0;
      for (int r = 0; r < abundances.runs(); ++r)
      {
        const RunSurvey survey = surveyRun(abundances, design, protein, r);
        references.push_back(survey.reference);
        tested_runs += survey.tested ? 1 : 0;
      }
      if (countPresent(references) < 2) return {.lacks_reference = tested_runs > 1};

      RunLink link;
      const double common = median(references);
      for (int r = 0; r < abundances.runs(); ++r)
      {
        if (isMissing(references[r])) recordUnused(abundances, protein, r, link);
        for (double& abundance : abundances.inRun(protein, r)) abundance += common - references[r];
      }
      return link;
    }
  }

  bool canLinkRuns(const Experiment& experiment, const Design& design)
  {
    const auto has_reference = [&](const RunMatrix& run) { return !design.referencesAmong(run.samples).empty(); };
    return std::ranges::count_if(experiment.runs, has_reference) >= 2;
  }

  std::vector<RunLink> linkRuns(RunAbundances& abundances, const Design& design)
  {
    std::vector<RunLink> links(abundances.abundances.rows());
    parallelFor(length(links), [&](int protein) { links[protein] = linkProtein(abundances, design, protein); });
    return links;
  }
}
