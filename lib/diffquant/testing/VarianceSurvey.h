#pragma once
// Whether a contrast varies as much as the model's one variance says. One protein cannot show that, but hundreds can. It fails
// where a small group scatters more than a large one, and where distant visits of a subject differ more than near ones.

#include <diffquant/testing/Sandwich.h>

#include <functional>

namespace DiffQuant
{
  /// The variance of a contrast over what a model says of it, as a mean over proteins.
  struct VarianceRatio
  {
    double value = missing;
    double error = missing; ///< Its standard error, as if proteins were independent.

    /// Surely enough to matter: at 1.15, p-values below 0.01 are 1.6 times as frequent as they should be.
    [[nodiscard]] bool isHigh() const { return value - 2 * error > 1.15; }
    /// A low ratio costs only power, and a few subjects may be alike by chance, so it takes more.
    [[nodiscard]] bool isLow() const { return value + 2 * error < 0.6; }
  };

  /// One contrast in the surveyed proteins.
  struct ContrastSurvey
  {
    const ClusteredModel* model = nullptr; ///< None if no model can estimate the contrast.
    std::vector<int> rows;                 ///< The proteins.
    std::vector<SandwichEstimate> estimates;

    /// Against the pooled variance of the model.
    [[nodiscard]] VarianceRatio toPooled() const;
    /// The squared standard error that some test gives a protein, with its degrees of freedom.
    using SquaredError = std::function<Variance(int row)>;
    [[nodiscard]] VarianceRatio to(const SquaredError& squared_error) const;
    /// Whether the study breaks the assumption of equal variances, and the test has not allowed for that in a way of its own.
    [[nodiscard]] bool isUnderstatedBy(const SquaredError& squared_error, bool random_subjects) const;
    /// The variance of each group of clusters, relative to the others. It is 1 for those that have no part in the contrast.
    [[nodiscard]] std::vector<double> groupFactors(int groups) const;
    /// Why the ratio is high, in words.
    [[nodiscard]] std::string describeCause(const Design& design, const Contrast& contrast) const;
  };

  class VarianceSurvey
  {
  public:
    /// `abundances` are proteins by the design's samples, which are all tested; `weights` are likewise, or empty.
    /// Unless `by_subject`, all samples count as independent. The design must outlive the object.
    VarianceSurvey(const Design& design, bool by_subject, const Matrix& abundances, const Matrix& weights);
    VarianceSurvey(const VarianceSurvey&) = delete; // the fits refer to the models
    VarianceSurvey& operator=(const VarianceSurvey&) = delete;

    [[nodiscard]] ContrastSurvey examine(const Contrast& contrast) const;

  private:
    const Design& design_;
    std::vector<ClusteredModel> models_;
    std::vector<int> rows_;
    std::vector<std::vector<SandwichFit>> fits_; ///< By surveyed protein, then model.
  };
}
