#pragma once
// What one protein's fit gives for each contrast, before the variances of all proteins are known.

#include <diffquant/methods/precision/Depth.h>
#include <diffquant/methods/precision/IonErrors.h>
#include <diffquant/methods/precision/Options.h>
#include <diffquant/methods/precision/ProteinFit.h>
#include <diffquant/model/Results.h>

namespace DiffQuant::Precision
{
  /// The overall test has the sums of these over the differences of each condition from the mean of all, and no `value`.
  struct Change
  {
    double value = missing;
    double unscaled_variance = missing; ///< In units of the variance of an abundance of weight 1.
    IonErrors of_ions;
    double of_depth = 0;               ///< The square of SideDepths::depthBias.
    std::optional<TestResult> absence; ///< For the overall test, that with the least p-value.
    // For the overall test, among the conditions that have values:
    double mean_square = missing;
    int rank = 0;
  };

  class ChangeFinder
  {
  public:
    /// The arguments must outlive the object.
    ChangeFinder(const AbundanceData& data, const Contrasts& contrasts, const Ingredients& ingredients);

    /// One per contrast. The fit has been censored, and `variance` is its moderated one.
    [[nodiscard]] std::vector<Change> find(const ProteinFit& protein, const Variance& variance, const DropoutPrior& dropout) const;

  private:
    struct Subject
    {
      const ProteinFit& protein;
      const Variance& variance;
      const DropoutPrior& dropout;
      std::vector<Abundances::RunFit> runs;
    };

    [[nodiscard]] Change ofContrast_(const Subject& subject, int contrast) const;
    [[nodiscard]] Change overall_(const Subject& subject) const;
    /// The least probable absence of a condition, beside the mean of those that are `present`.
    [[nodiscard]] std::optional<TestResult> anyAbsence_(const Subject& subject, std::span<const int> present) const;
    [[nodiscard]] IonErrors ionErrors_(const Subject& subject, const ProteinFit::Estimate& estimate, bool against_zero) const;

    const AbundanceData& data_;
    const Contrasts& contrasts_;
    bool ion_bias_;
    bool absent_conditions_;
    std::vector<std::vector<double>> weights_; ///< Of each contrast, over the model's columns.
    std::vector<SideDepths> depths_;           ///< Likewise.
    std::vector<SideDepths> against_first_;    ///< For the overall test: of each condition.
  };
}
