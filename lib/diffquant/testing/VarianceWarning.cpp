#include <diffquant/design/Plexes.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/model/Abilities.h>
#include <diffquant/stats/Factors.h>
#include <diffquant/testing/VarianceSurvey.h>
#include <diffquant/testing/VarianceWarning.h>

namespace DiffQuant
{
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
      if (each.contrast.isJoint()) continue;
      const ContrastSurvey survey = surveyor.examine(each.contrast);
      const auto squared_error = [&](int row) { return Variance{std::pow(each.tests[row].se, 2), each.tests[row].df}; };
      if (!survey.isUnderstatedBy(squared_error, design.random_subjects)) continue;
      if (affected.empty()) cause = survey.describeCause(design, each.contrast);
      affected.push_back(each.contrast);
    }
    if (affected.empty()) return;
    log.warn("The p-values of {} are too small, because this test assumes equal variances, and {}. Use {} with -variances auto.",
             quoteLabels(affected, indices(length(affected))), cause, toolsWith(&Abilities::unequal_variances, design.kind));
  }
}
