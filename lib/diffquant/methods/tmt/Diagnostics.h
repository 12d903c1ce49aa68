#pragma once
// What became of all proteins, as flags and tables.

#include <diffquant/methods/tmt/ProteinModel.h>
#include <diffquant/quantify/LinkRuns.h>

namespace DiffQuant::Tmt
{
  struct StudyFits
  {
    std::vector<RunLink> links;
    std::vector<ProteinModel> models;
    bool study_has_replicates = false; ///< Some condition has two subjects.
    Moderation moderation;

    /// The cautions that hold for all of a protein's rows.
    [[nodiscard]] Flags flags(int protein) const;
  };

  /// The model's terms, or "none".
  [[nodiscard]] std::string modelOrNone(const ProteinModel& model);
  /// The spelling in the column `status`.
  [[nodiscard]] std::string statusName(const ProteinModel& model);

  /// One row per protein: its model, variances and flags.
  [[nodiscard]] Table tabulateModels(const StudyFits& fits, std::span<const ResultProtein> proteins);
  /// One row per abundance that could not be linked: Protein, run, sample, abundance.
  [[nodiscard]] Table tabulateUnused(const StudyFits& fits, std::span<const ResultProtein> proteins, const Design& design);
  /// One row: variance_prior, df_prior, total_df.
  [[nodiscard]] Table tabulatePrior(const Moderation& moderation);
}
