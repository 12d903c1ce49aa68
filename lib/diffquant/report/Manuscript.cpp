#include <diffquant/base/Text.h>
#include <diffquant/design/Selection.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/report/Manuscript.h>

namespace DiffQuant::Report
{
  namespace
  {
    std::string describeSamples(const Design& design)
    {
      const Subjects subjects(design);
      const std::vector<int> tested = design.testedSamples();
      if (design.conditions.size() == 1 && subjects.countReplicates(tested) == length(tested)) return countedNoun(length(tested), "sample");
      std::vector<std::string> groups;
      for (int c = 0; c < length(design.conditions); ++c)
      {
        const std::vector<int> samples = design.samplesOf(c);
        const int replicates = subjects.countReplicates(samples);
        groups.push_back(fmt::format("{}, n = {}", design.conditions[c], replicates));
        if (replicates < length(samples)) groups.back() += fmt::format(" in {} samples", samples.size()); // repeats are not an n
      }
      return fmt::format("{} samples ({})", tested.size(), join(groups, "; "));
    }

    /// What a reviewer wants to know first, and the formula of the model only implies.
    std::string describeStudy(const Design& design)
    {
      std::string text;
      if (design.kind.isIsobaric())
      {
        const int plexes = length(design.plexes().categories);
        text += fmt::format("The samples were isobarically labelled, in {} plex{}. ", plexes, plexes == 1 ? "" : "es");
      }
      if (const Subjects subjects(design); subjects.countRecurring() > 0 && subjects.arePaired())
        text += "The samples of each subject were paired. ";
      return text;
    }
  }

  std::string draftAnalysis(const Results& results, const Invocation& run)
  {
    const std::string selection = run.design.selection.empty() ? ""
                                                               : fmt::format("Of the study's samples, only those were used in which {}. ",
                                                                             describeSelection(run.design));
    return fmt::format("Differential abundance in {} was analysed with {} of DiffQuant {}. {}{}{}", describeSamples(results.design),
                       run.tool, run.version, selection, describeStudy(results.design), results.description.text());
  }

  std::string draftMethods(const Results& results, const Invocation& run)
  {
    const std::string threshold = fmt::format(" An adjusted p-value below {:g} was taken as significant.", run.fdr);
    return draftAnalysis(results, run) + (results.has_tests ? threshold : "");
  }
}
