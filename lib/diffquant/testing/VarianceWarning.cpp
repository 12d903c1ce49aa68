#include <diffquant/design/Plexes.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/model/Abilities.h>
#include <diffquant/stats/Factors.h>
#include <diffquant/testing/VarianceSurvey.h>
#include <diffquant/testing/VarianceWarning.h>

namespace DiffQuant
{
  namespace
  {
    /// The study must show the fault, and the test must not have allowed for it in a way of its own.
    bool isUnderstated(const ContrastSurvey& survey, const ContrastResults& results, bool random_subjects)
    {
      const VarianceRatio to_test = survey.to([&](int row) { return Variance{std::pow(results.tests[row].se, 2), results.tests[row].df}; });
      if (random_subjects) return to_test.isHigh();
      return survey.toPooled().isHigh() && !(to_test.value < 1.05);
    }
  }

  void warnOfUnequalVariances(const Results& results, bool own_subject_model, RunLog& log)
  {
    if (!results.has_tests) return;
    const std::vector<int> tested = results.design.testedSamples();
    const Design design = results.design.select(tested);
    const Subjects subjects(design);
    const std::vector<int> all = indices(length(tested));
    const bool recur = subjects.hasBiologicalReplicates(all) && countCategories(subjects.ofSamples(), all) < length(all);
    const bool random = design.random_subjects || (own_subject_model && recur);
    const VarianceSurvey surveyor(design, random || subjects.arePaired(), results.abundances.selectColumns(tested), {});

    Contrasts affected;
    std::string cause;
    for (const ContrastResults& each : results.contrasts)
    {
      if (each.contrast.isOverall()) continue;
      const ContrastSurvey survey = surveyor.examine(each.contrast);
      if (!isUnderstated(survey, each, random)) continue;
      if (affected.empty()) cause = survey.describeCause(design);
      affected.push_back(each.contrast);
    }
    if (affected.empty()) return;
    log.warn("The p-values of {} are too small, because this test assumes equal variances, and {}. Use {} with -variances auto.",
             quoteLabels(affected, indices(length(affected))), cause, toolsWith(&Abilities::unequal_variances, design.kind));
  }
}
