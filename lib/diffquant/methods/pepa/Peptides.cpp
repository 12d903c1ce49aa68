#include <diffquant/base/Error.h>
#include <diffquant/methods/pepa/Peptides.h>

#include <algorithm>
#include <atomic>

namespace DiffQuant::Pepa
{
  namespace
  {
    std::vector<double> levelBlock(const RunMatrix& run, const Design& design, const std::vector<bool>& constant, Normalization method,
                                   RunLog& log)
    {
      std::vector<int> tested = indicesWhere(length(run.samples), [&](int c) { return design.samples[run.samples[c]].condition >= 0; });
      if (method == Normalization::None || tested.empty() || run.features.empty()) return std::vector<double>(run.samples.size(), 0);
      const std::vector<int> rows = rowsOfGroups(run, constant);
      if (rows.empty())
        throw Error(Fault::IncompatibleData, "Run '{}' has no peptide of the proteins in -normalization_proteins. Name more proteins.",
                    run.name);
      if (tested.size() == run.samples.size()) return levelColumns(run.values, rows, method, log);

      const std::vector<double> found = levelColumns(run.values.selectColumns(tested), rows, method, log);
      std::vector<double> offsets(run.samples.size(), missing);
      for (int i = 0; i < length(tested); ++i) offsets[tested[i]] = found[i];
      return completeOffsets(run.values, rows, std::move(offsets));
    }
  }

  std::vector<int> Peptides::counts() const
  {
    std::vector<int> sizes(features.size());
    std::ranges::transform(features, sizes.begin(), length<std::vector<FeatureRef>>);
    return sizes;
  }

  Peptides selectPeptides(const Experiment& experiment, const Design& design, const Options& options, RunLog& log)
  {
    Peptides peptides{experiment, design, {}, featuresByGroup(experiment)};
    const std::vector<bool> constant = groupsForNormalization(experiment.catalog, options.normalization, log);
    for (const RunMatrix& run : experiment.runs)
      peptides.offsets.push_back(levelBlock(run, design, constant, options.normalization.method, log));

    const SampleModel model = peptides.model({});
    std::atomic<std::int64_t> incomplete = 0;
    std::atomic<std::int64_t> silent = 0;
    log.forEach("Selecting peptides", length(peptides.features), [&](int g) {
      thread_local Regression fit;
      std::erase_if(peptides.features[g], [&](FeatureRef feature) {
        model.fitNull(feature, fit);
        const bool refused = options.complete_only && !model.isComplete(feature, fit);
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
