#include <diffquant/design/Contrasts.h>
#include <diffquant/methods/pepa/Peptides.h>

#include <algorithm>
#include <atomic>

namespace DiffQuant::Pepa
{
  std::vector<int> Peptides::counts() const
  {
    std::vector<int> sizes(features.size());
    std::ranges::transform(features, sizes.begin(), length<std::vector<FeatureRef>>);
    return sizes;
  }

  Peptides selectPeptides(const Experiment& experiment, const Design& design, bool complete_only, RunLog& log)
  {
    Peptides peptides{experiment, design, uniformOffsets(experiment), indexFeatures(experiment)};
    std::vector<SampleModel> models;
    if (design.conditions.size() > 1) models.push_back(peptides.model(Contrast::overall()));
    for (int k = 0; k < design.slopes; ++k) models.push_back(peptides.model(contrastOfSlope(design, k)));
    std::atomic<std::int64_t> incomplete = 0;
    std::atomic<std::int64_t> silent = 0;
    log.forEach("Selecting peptides", length(peptides.features), [&](int g) {
      thread_local Regression fit;
      std::erase_if(peptides.features[g], [&](FeatureRef feature) {
        const bool informative = std::ranges::any_of(models, [&](const SampleModel& model) {
          model.fitNull(feature, fit);
          return fit.informative();
        });
        const bool refused = complete_only && !models.front().isComplete(feature, fit);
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
