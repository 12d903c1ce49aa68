#pragma once
// What the report takes from the features beneath the results.

#include <diffquant/model/Results.h>
#include <diffquant/prepare/Prepare.h>

#include <array>

namespace DiffQuant::Report
{
  /// One sample's log2 feature intensities before normalisation.
  struct IntensitySpread
  {
    std::array<double, 5> quantiles{missing, missing, missing, missing, missing}; ///< At 5, 25, 50, 75 and 95 %.
    std::int64_t present = 0;
    std::int64_t possible = 0; ///< The features of the sample's runs.
  };

  /// Finds the features of the results' proteins, and their values in the results' samples.
  class FeatureIndex
  {
  public:
    struct Row
    {
      int run;
      int row;
    };

    FeatureIndex(const Results& results, const Study& study);

    /// The sample of Results::design for each column of a run; -1 if the results lack it.
    [[nodiscard]] const std::vector<int>& samplesOf(int run) const { return samples_[run]; }
    [[nodiscard]] std::vector<Row> rowsOf(int protein) const;
    /// The `most` features with most values, the more intense first among equals.
    [[nodiscard]] std::vector<Row> bestRowsOf(int protein, int most) const;
    /// The sequence and charge, and whether other proteins of the results rest on it too.
    [[nodiscard]] std::string nameOf(Row row) const;
    /// Log2 values less what normalisation took, which is counted from its mean over the samples. One per column of the run.
    [[nodiscard]] std::vector<double> normalisedValues(Row row) const;
    /// What normalisedValues subtracts, per sample.
    [[nodiscard]] const std::vector<double>& shifts() const { return shifts_; }
    /// The mean log2 intensity of a protein's features, before normalisation.
    [[nodiscard]] double meanIntensity(int protein) const;
    [[nodiscard]] std::vector<IntensitySpread> spreads() const;

  private:
    [[nodiscard]] std::span<const double> values_(Row row) const { return experiment_.runs[row.run].values.row(row.row); }

    const Results& results_;
    const Experiment& experiment_;
    std::vector<std::vector<int>> samples_;
    std::vector<std::vector<Row>> rows_; ///< By group.
    std::vector<int> users_;             ///< By group: the proteins that rest on it.
    std::vector<double> shifts_;
  };
}
