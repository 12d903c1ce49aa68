#pragma once
// Normalization::Trend: what Normalization::Bulk leaves in weak and in strong proteins, as a smooth curve for each tested column.

#include <diffquant/quantify/BulkModels.h>
#include <diffquant/quantify/RunAbundances.h>

namespace DiffQuant
{
  class IntensityTrend
  {
  public:
    static constexpr int least_proteins = 100;

    /// `abundances` are normalised proteins by `columns`, and each has an intensity.
    /// 1. The proteins are cut by intensity into overlapping windows, of a fifth of them but at least 100 or half of them.
    /// 2. Normalization::Bulk finds the columns' offsets in each window.
    /// 3. Each column's offsets are smoothed by local straight lines.
    /// A steep trend blurs the peak within a window, so all this is done again on what is left.
    IntensityTrend(const Matrix& abundances, std::span<const double> intensities, std::vector<TestedColumn> columns, const Design& design);

    /// From each protein at its intensity.
    void subtractFrom(RunAbundances& abundances, std::span<const double> intensities) const;
    /// From each feature at its own, for a method that tests features. `offsets` are the normalisation's, and stay to be subtracted.
    [[nodiscard]] Experiment subtractedFrom(Experiment experiment, const Design& design, const RunOffsets& offsets) const;

  private:
    /// Linear between the knots, and beyond them.
    [[nodiscard]] double at_(int column, double intensity) const;
    /// Proteins by the columns, less the trend so far.
    [[nodiscard]] Matrix remainder_(Matrix abundances, std::span<const double> intensities) const;

    std::vector<TestedColumn> columns_;
    std::vector<double> knots_; ///< The mean intensity of each window.
    Matrix offsets_;            ///< Columns by knots, in log2.
  };
}
