#pragma once
// What normalisation really did, and the words for it.

#include <diffquant/model/Paragraph.h>
#include <diffquant/quantify/IntensityTrend.h>
#include <diffquant/quantify/Normalization.h>

#include <optional>

namespace DiffQuant
{
  struct AppliedNormalization
  {
    enum class Way
    {
      None,
      DoneBefore, ///< By the DiffQuant tool that wrote the input.
      Standards,  ///< Ratios to spiked standards, and nothing more.
      Median,
      Mode,
      ModeOrMedian, ///< The mode, but the median in runs with too few rows.
      Bulk,
      Trend,
      Sum,
      MethodsOwn ///< The method words it.
    };

    Way way = Way::None;
    RunOffsets offsets;
    std::optional<IntensityTrend> trend; ///< Subtracted besides the offsets, for Way::Trend.
    int rows = 0;                        ///< That served; the fewest of any run.
    bool on_proteins = false;            ///< These were proteins, not features.
    bool on_constants = false;           ///< See NormalizationPlan.
    bool of_values = false;              ///< See ToolConventions::median_of_values.
    bool of_ratios = false;              ///< They were centred on 1.
    RowLevel level = RowLevel::Protein;  ///< What stood for the proteins.
  };

  /// For a method that tests features, and subtracts the offsets as it reads them: a copy less the trend, if there is one.
  [[nodiscard]] std::optional<Experiment> withoutTrend(const Experiment& experiment, const Design& design,
                                                       const AppliedNormalization& normalization);

  /// One line for the log.
  void announceNormalization(const AppliedNormalization& normalization, RunLog& log);

  /// Adds a sentence on it, unless the method has to.
  void describeNormalization(const AppliedNormalization& normalization, Paragraph& paragraph);
}
