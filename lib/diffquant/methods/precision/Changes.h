#pragma once
// What one protein's fit gives for each contrast, before the variances of all proteins are known.

#include <diffquant/methods/precision/Depth.h>
#include <diffquant/methods/precision/IonErrors.h>
#include <diffquant/methods/precision/Options.h>
#include <diffquant/methods/precision/Presence.h>
#include <diffquant/model/Results.h>
#include <diffquant/testing/LinearFits.h>

namespace DiffQuant::Precision
{
  /// A joint test has the sums of these over the conditions' deviations, and no `value`.
  struct Change
  {
    double value = missing;
    double unscaled_variance = missing; ///< In units of the variance of an abundance of weight 1.
    IonErrors of_ions;
    double of_depth = 0;               ///< The square of SideDepths::depthBias.
    std::optional<TestResult> absence; ///< For a joint test, that with the least p-value.
    std::optional<Presence> presence;
    JointFit joint; ///< Among the conditions that have values.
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
    [[nodiscard]] Change joint_(const Protein& protein, const Contrast& joint) const;
    /// The sum of the squared deviations that depth alone would give the `examined` conditions.
    [[nodiscard]] double jointDepthVariance_(const Protein& protein, const Contrast& joint, std::span<const int> examined) const;
    /// The least probable absence of a condition, beside what those that are `present` predict.
    [[nodiscard]] std::optional<TestResult> anyAbsence_(const Protein& protein, const Contrast& joint, std::span<const int> present) const;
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
    std::vector<SideDepths> of_interaction_;    ///< Of each deviation.
  };
}
