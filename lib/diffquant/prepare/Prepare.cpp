#include <diffquant/design/LabelledRuns.h>
#include <diffquant/prepare/Assemble.h>
#include <diffquant/prepare/Filters.h>
#include <diffquant/prepare/PeptideLevel.h>
#include <diffquant/prepare/Prepare.h>
#include <diffquant/prepare/Replicates.h>
#include <diffquant/prepare/RowGroups.h>
#include <diffquant/prepare/Standards.h>

namespace DiffQuant
{
  Study prepareStudy(Measurements measurements, const Design& design, const PrepareOptions& options, RunLog& log)
  {
    dropUnusable(measurements, design, options, log);
    groupFeatures(measurements, options, log);
    const Labelling labelling = labellingOf(design);
    if (labelling == Labelling::Ratios) divideByStandards(measurements, design, log);
    requireFeatures(measurements, options.min_features, log);
    Study study{.design = labelling == Labelling::Ratios || labelling == Labelling::OneChannel ? asLabelFree(design) : design};
    study.experiment = assembleExperiment(std::move(measurements), study.design, log);
    study.experiment.kind.labelling = labelling;
    averageReplicates(study, log);
    if (study.experiment.kind.level == RowLevel::Peptide) splitIntoPeptides(study.experiment);
    return study;
  }
}
