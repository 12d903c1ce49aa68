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
    const SampleModel model = peptides.model(Contrast::overall());
    std::atomic<std::int64_t> incomplete = 0;
    std::atomic<std::int64_t> silent = 0;
    log.forEach("Selecting peptides", length(peptides.features), [&](int g) {
      thread_local Regression fit;
      std::erase_if(peptides.features[g], [&](FeatureRef feature) {
        model.fitNull(feature, fit);
        const bool refused = complete_only && !model.isComplete(feature, fit);
        if (!refused && fit.informative()) return false;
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
