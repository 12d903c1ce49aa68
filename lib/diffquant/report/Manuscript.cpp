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
      std::vector<std::string> groups;
      for (int c = 0; c < length(design.conditions); ++c)
      {
        const std::vector<int> samples = design.samplesOf(c);
        const int replicates = subjects.countReplicates(samples);
        groups.push_back(fmt::format("{}, n = {}", design.conditions[c], replicates));
        if (replicates < length(samples)) groups.back() += fmt::format(" in {} samples", samples.size()); // repeats are not an n
      }
      return fmt::format("{} samples ({})", design.testedSamples().size(), join(groups, "; "));
    }
  }

  std::string draftAnalysis(const Results& results, const Invocation& run)
  {
    const std::string selection = run.design.selection.empty() ? ""
                                                               : fmt::format("Of the study's samples, only those were used in which {}. ",
                                                                             describeSelection(run.design));
    return fmt::format("Differential abundance in {} was analysed with {} of DiffQuant {}. {}{}", describeSamples(results.design), run.tool,
                       run.version, selection, results.description.text());
  }

  std::string draftMethods(const Results& results, const Invocation& run)
  {
    const std::string threshold = fmt::format(" An adjusted p-value below {:g} was taken as significant.", run.fdr);
    return draftAnalysis(results, run) + (results.has_tests ? threshold : "");
  }
}
