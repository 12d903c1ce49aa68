#include <diffquant/design/Contrasts.h>
#include <diffquant/methods/pepa/Peptides.h>

#include <algorithm>
#include <atomic>
#include <optional>

namespace DiffQuant::Pepa
{
  namespace
  {
    bool tellsConditions(const SampleModel& model, FeatureRef feature, Regression& fit)
    {
      model.fitNull(feature, fit);
      return fit.informative();
    }

    bool tellsASlope(const SampleModel& model, FeatureRef feature, Regression& fit)
    {
      model.fitNull(feature, fit);
      fit.fitChanges();
      return std::ranges::any_of(fit.coefficients, &Coefficient::informative);
    }
  }

  std::vector<int> Peptides::counts() const
  {
    std::vector<int> sizes(features.size());
    std::ranges::transform(features, sizes.begin(), length<std::vector<FeatureRef>>);
    return sizes;
  }

  Peptides selectPeptides(const Experiment& experiment, const Design& design, bool complete_only, RunLog& log)
  {
    Peptides peptides{experiment, design, uniformOffsets(experiment), indexFeatures(experiment)};
    std::optional<SampleModel> of_conditions;
    std::optional<SampleModel> of_slopes;
    if (design.conditions.size() > 1) of_conditions.emplace(peptides.model(Contrast::overall()));
    if (design.slopes > 0) of_slopes.emplace(peptides.model(contrastOfSlope(design, 0)));
    std::atomic<std::int64_t> incomplete = 0;
    std::atomic<std::int64_t> silent = 0;
    log.forEach("Selecting peptides", length(peptides.features), [&](int g) {
      thread_local Regression fit;
      std::erase_if(peptides.features[g], [&](FeatureRef feature) {
        const bool informative =
            (of_conditions && tellsConditions(*of_conditions, feature, fit)) || (of_slopes && tellsASlope(*of_slopes, feature, fit));
        const bool refused = complete_only && !(of_conditions ? *of_conditions : of_slopes.value()).isComplete(feature, fit);
        if (!refused && informative) return false;
        ++(refused ? incomplete : silent);
        return true;
      });
    });
    log.removed(incomplete, "features", "a value is missing (-complete_only)");
    log.removed(silent, "features",
                design.blocks.empty() && design.covariates.empty()
                    ? "values in one condition only"
                    : "their values cannot tell the conditions from the blocks and covariates");
    return peptides;
  }
}
