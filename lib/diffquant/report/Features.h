#pragma once
// What the report takes from the features beneath the results.

#include <diffquant/model/Results.h>
#include <diffquant/prepare/Prepare.h>
#include <diffquant/quantify/FeatureIndex.h>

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
  class FeatureView
  {
  public:
    FeatureView(const Results& results, const Study& study);

    /// The sample of Results::design for each column of a run; -1 if the results lack it.
    [[nodiscard]] const std::vector<int>& samplesOf(int run) const { return samples_[run]; }
    [[nodiscard]] std::vector<FeatureRef> rowsOf(int protein) const;
    /// The `most` features with most values, the more intense first among equals.
    [[nodiscard]] std::vector<FeatureRef> bestRowsOf(int protein, int most) const;
    /// The sequence and charge, and whether other proteins of the results rest on it too.
    [[nodiscard]] std::string nameOf(FeatureRef row) const;
    /// Log2 values less what normalisation took, which is counted from its mean over the samples. One per column of the run.
    [[nodiscard]] std::vector<double> normalisedValues(FeatureRef row) const;
    /// What normalisedValues subtracts, per sample.
    [[nodiscard]] const std::vector<double>& shifts() const { return shifts_; }
    /// The mean log2 intensity of a protein's features, before normalisation.
    [[nodiscard]] double meanIntensity(int protein) const;
    [[nodiscard]] std::vector<IntensitySpread> spreads() const;

  private:
    const Results& results_;
    const Experiment& experiment_;
    std::vector<std::vector<int>> samples_;
    FeatureIndex rows_;      ///< By group.
    std::vector<int> users_; ///< By group: the proteins that rest on it.
    std::vector<double> shifts_;
  };
}
