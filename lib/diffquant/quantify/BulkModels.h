#pragma once
// The linear models by which Normalization::Bulk sees a study. Their observations are the tested columns of all runs, side by side.

#include <diffquant/model/Design.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/stats/FactorModel.h>

namespace DiffQuant
{
  struct TestedColumn
  {
    int run = 0;
    int column = 0; ///< Within the run.
    int sample = 0;
    int condition = 0;
  };

  [[nodiscard]] std::vector<TestedColumn> listTestedColumns(const Experiment& experiment, const Design& design);

  /// Whether the conditions, blocks and covariates leave a degree of freedom.
  [[nodiscard]] bool hasReplicates(const Experiment& experiment, const Design& design);

  /// The conditions, blocks and covariates, and the runs and recurring subjects as well: whatever the model takes out makes the
  /// fitted changes sharper. If that leaves some conditions that cannot be compared, a plainer model that can compare them comes
  /// first.
  [[nodiscard]] std::vector<FactorModel> chooseBulkModels(std::span<const TestedColumn> columns, const Design& design);

  /// The conditions, slopes, blocks and runs: what is expected to show in the offsets themselves.
  [[nodiscard]] FactorModel modelOfLoadings(std::span<const TestedColumn> columns, const Design& design);

  /// Columns per subject and condition; 1 unless there are technical replicates beside biological ones.
  [[nodiscard]] double columnsPerReplicate(std::span<const TestedColumn> columns, const Design& design);
}
