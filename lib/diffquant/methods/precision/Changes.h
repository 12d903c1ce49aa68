#pragma once
// What one protein's fit gives for each contrast, before the variances of all proteins are known.

#include <diffquant/methods/precision/Depth.h>
#include <diffquant/methods/precision/IonErrors.h>
#include <diffquant/methods/precision/Options.h>
#include <diffquant/methods/precision/Presence.h>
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
    std::optional<Presence> presence;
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
    [[nodiscard]] std::vector<Change> find(const ProteinFit& fit, const Variance& variance, const DropoutPrior& dropout) const;

  private:
    struct Protein
    {
      const ProteinFit& fit;
      const Variance& variance;
      const DropoutPrior& dropout;
      Abundances::Fits runs; ///< None unless the errors of ions are wanted.
    };

    [[nodiscard]] Change ofContrast_(const Protein& protein, int contrast) const;
    /// Only what replicates cannot show; testing/AcrossPlexes gives the estimate.
    [[nodiscard]] Change acrossPlexes_(const Protein& protein, int contrast) const;
    [[nodiscard]] double depthVariance_(const Protein& protein, int contrast) const;
    [[nodiscard]] std::optional<Presence> presence_(const Protein& protein, int contrast) const;
    [[nodiscard]] Change overall_(const Protein& protein) const;
    /// The least probable absence of a condition, beside the mean of those that are `present`.
    [[nodiscard]] std::optional<TestResult> anyAbsence_(const Protein& protein, std::span<const int> present) const;
    [[nodiscard]] IonErrors ionErrors_(const Protein& protein, const LinearChange& change) const;
    [[nodiscard]] LinearChange linearChange_(const LeastSquares& model, const ProteinFit::Estimate& estimate) const;

    const AbundanceData& data_;
    const Contrasts& contrasts_;
    bool ion_bias_;
    bool absent_conditions_;
    std::optional<ModelMatrix> without_plexes_; ///< If some contrasts lie across them.
    std::vector<std::vector<double>> weights_;  ///< Of each contrast, over the model's columns.
    std::vector<SideDepths> depths_;            ///< Likewise.
    std::vector<SideDepths> against_first_;     ///< For the overall test: of each condition.
  };
}
