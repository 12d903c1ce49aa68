#pragma once
// The comparisons on which Normalization::Bulk rests, and those on which any normalisation is judged.

#include <diffquant/quantify/BulkModels.h>

namespace DiffQuant
{
  /// What is compared: two conditions, a condition's ratios with 1, the two ends of a slope, or the two sides of a weighted contrast.
  struct BulkComparison
  {
    static constexpr int unit_ratio = -1;
    static constexpr double slope_span = 2; ///< In standard deviations of its column, as between two equal groups.

    int from = 0; ///< A condition, or unit_ratio.
    int to = 0;
    int slope = -1;                     ///< Index into Design::covariates, in place of the conditions.
    std::vector<FactorFit::Term> terms; ///< Of a weighted contrast, likewise.
    std::string label;                  ///< Of that contrast.

    [[nodiscard]] bool isPair() const { return slope < 0 && terms.empty() && from != unit_ratio; }

    /// In a fit of `values` by `columns`. Ratios are simply averaged.
    [[nodiscard]] FactorFit::Difference estimate(FactorFit& fit, std::span<const double> values,
                                                 std::span<const TestedColumn> columns) const;
    /// Its two ends in words, with `link` between them.
    [[nodiscard]] std::string name(const Design& design, std::string_view link = "and") const;
  };

  using BulkComparisons = std::vector<BulkComparison>;

  /// The slopes, and pairs of conditions or each one's ratios. The user's contrasts have no say, so that one more of them changes no
  /// result. `abundances` are proteins by `columns`.
  [[nodiscard]] BulkComparisons chooseComparisons(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design);

  /// Those that the contrasts make; an even selection if they are hundreds. The overall test, or no contrast, stands for all of the above.
  [[nodiscard]] BulkComparisons comparisonsAskedFor(const Contrasts& contrasts, const Matrix& abundances,
                                                    std::span<const TestedColumn> columns, const Design& design);
}
