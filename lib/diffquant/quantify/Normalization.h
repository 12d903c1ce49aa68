#pragma once
// Which normalisation a study gets, and on which proteins. docs/normalization.md has the reasons.

#include <diffquant/base/Option.h>
#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/quantify/FeatureIndex.h>

namespace DiffQuant
{
  enum class Normalization
  {
    Auto,
    None,
    Median,
    Mode,
    Bulk,
    Sum,    ///< Equal total intensity.
    Trend,  ///< Bulk, with offsets that follow the intensity.
    Classic ///< What Auto meant in the first release: ToolConventions::classic.
  };

  inline constexpr int large_panel = 500; ///< Proteins. Up to here they may have been chosen because they are expected to change.

  struct NormalizationOptions
  {
    Normalization method = Normalization::Auto;
    std::vector<std::string> constant_proteins; ///< Accessions known not to change. If any are given, they alone serve.
    bool reviewed = true;                       ///< Whether to look for what deserves a warning. Nobody hears those of a null split.
  };

  /// -normalization.
  [[nodiscard]] Option bindNormalization(Normalization& method);

  /// Where the published methods differ in how they normalise each sample on its own. Their results are to be reproduced, so these
  /// differences stay. Bulk, Trend and Sum have none.
  struct ToolConventions
  {
    /// How the runs of an isobaric study are normalised with each other.
    enum class Runs
    {
      Apart,      ///< Not at all: the method compares values within a run only.
      ByRowMeans, ///< Like samples, on each row's mean in the run.
      ByMedians   ///< On the medians of their channels.
    };

    bool on_proteins = false; ///< The rows that are normalised are proteins, not features.
    Normalization classic = Normalization::Mode;
    /// Normalization::Median takes the median of a sample's values, not of their deviations from the rows' means.
    bool median_of_values = false;
    Runs runs = Runs::Apart;
    bool references_lead = false; ///< Reference channels shape the rows' means as tested samples do.
    bool auto_is_classic = false; ///< For a published test, which is to come out as published.
  };

  struct NormalizationPlan
  {
    Normalization method = Normalization::None; ///< Never Auto.
    ToolConventions conventions;
    Contrasts contrasts;                 ///< That the user has asked for.
    std::vector<bool> serves;            ///< For each group of the catalog, whether it may serve.
    bool on_constants = false;           ///< Only the user's constant proteins do.
    bool assumes_most_unchanged = false; ///< Not if the user has said what is constant, or by how much to shift.
    bool reviewed = true;                ///< See NormalizationOptions.
    bool done_before = false;            ///< The input holds abundances that DiffQuant has normalised.
    bool by_standards = false;           ///< The values are ratios to spiked standards, and are left at that.

    [[nodiscard]] bool restsOnBulk() const { return method == Normalization::Bulk || method == Normalization::Trend; }
    /// The rows of a run that may serve.
    [[nodiscard]] std::vector<int> servingRows(const RunMatrix& run) const;
    /// Those of `proteins` that have features, all of which may serve.
    [[nodiscard]] std::vector<int> servingProteins(const Experiment& experiment, const FeatureIndex& proteins) const;
  };

  /// Settles what Auto means here and whether Bulk is possible, and tells the user.
  /// @throws Error if constant proteins are given and none is in the data, or the method is None; if Sum or Trend lacks intensities.
  [[nodiscard]] NormalizationPlan planNormalization(const Experiment& experiment, const Design& design, const Contrasts& contrasts,
                                                    const FeatureIndex& proteins, const NormalizationOptions& options,
                                                    const ToolConventions& conventions, RunLog& log);
}
