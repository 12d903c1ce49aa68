#include <diffquant/prepare/Assemble.h>
#include <diffquant/prepare/Filters.h>
#include <diffquant/prepare/Grouping.h>
#include <diffquant/prepare/Prepare.h>
#include <diffquant/prepare/Replicates.h>

namespace DiffQuant
{
  Study prepareStudy(Measurements measurements, const Design& design, const PrepareOptions& options, RunLog& log)
  {
    dropUnusable(measurements, design, options, log);
    groupProteins(measurements, options.grouping, log);
    requireFeatures(measurements, options.min_features, log);
    Study study{assembleExperiment(std::move(measurements), design, log), design};
    averageReplicates(study, log);
    return study;
  }
}
