#pragma once
// One protein in one run: value = the sample's abundance + the ion's effect + noise, fitted to the values and to the gaps between them.

#include <diffquant/methods/precision/Detection.h>
#include <diffquant/methods/precision/Noise.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant::Precision
{
  /// What the ions of a study have in common. Variances are in squared log2 units.
  struct IonModel
  {
    NoiseCurve noise{0.1};
    Variance scatter{1, infinite}; ///< The prior of Ion::scatter.
    double effect_variance = 4;    ///< Among the ions of a protein.
    double dispersion = 1;         ///< The mean weighted squared residual, per degree of freedom. Robust weights keep it below 1.
    bool robust = true;
    // By the columns of the IonReader:
    std::vector<double> factors;        ///< Of the noise.
    std::vector<DetectionCurve> curves; ///< None if gaps say nothing.
  };

  struct Ion
  {
    double effect = 0;
    double scatter = 1;    ///< Its variance, as a multiple of the noise curve's.
    double propensity = 0; ///< What it adds to the ln odds of being identified.
  };

  class IonTable
  {
  public:
    /// `values` are ions by samples. The samples are the model's columns from `first_column` on. The model must outlive the object.
    IonTable(Matrix values, const IonModel& model, int first_column);

    /// The fit to the values alone, by iteratively reweighted least squares with a fixed number of steps.
    void fitValues();
    /// Continues it with the gaps.
    void addGaps();
    /// Takes up an earlier fit, with weights for the values alone. The samples that it gave no abundance lose their values.
    void restore(std::vector<Ion> ions, std::vector<double> abundances);
    /// Blanks the samples that show far fewer ions than they would if the protein were at their abundance: what they show is more likely
    /// to be mismatched. It goes between the two fits, since the gaps would pull such an abundance to the limit. Returns the number of
    /// values.
    int blankStrays();

    [[nodiscard]] const Matrix& values() const { return values_; }
    [[nodiscard]] const std::vector<Ion>& ions() const { return ions_; }
    /// Missing for a sample without values.
    [[nodiscard]] const std::vector<double>& abundances() const { return abundances_; }
    [[nodiscard]] std::vector<double> abundanceVariances() const;

    [[nodiscard]] double expected(int ion, int sample) const { return abundances_[sample] + ions_[ion].effect; }
    /// The variance of a value around that.
    [[nodiscard]] double noise(int ion, int sample) const
    {
      return ions_[ion].scatter * factors_[sample] * model_.noise(expected(ion, sample));
    }
    /// The information in a value or a gap; 0 in a sample without values.
    [[nodiscard]] double weight(int ion, int sample) const { return weights_(ion, sample); }
    [[nodiscard]] std::span<const double> weightsOf(int ion) const { return weights_.row(ion); }
    [[nodiscard]] double ionWeight(int ion) const { return ion_weights_[ion]; }
    [[nodiscard]] double sampleWeight(int sample) const { return sample_weights_[sample]; }
    /// The share of a value's variance that the fit leaves in its residual.
    [[nodiscard]] double residualDf(int ion, int sample) const { return residual_dfs_(ion, sample); }
    /// The ion's residual variance, as a multiple of the noise curve's.
    [[nodiscard]] Variance ownScatter(int ion) const;
    /// Whether the cell would have an expected intensity without its own value. Only such cells can show the chance of being seen.
    [[nodiscard]] bool isPredicted(int ion, int sample) const;

  private:
    void count_();
    void weigh_(bool robustly);
    void findResidualDfs_();
    void step_();
    void adaptIons_();
    void stepPropensity_(int ion);

    Matrix values_;
    const IonModel& model_;
    std::span<const double> factors_;
    std::span<const DetectionCurve> curves_;
    bool uses_gaps_ = false;
    std::vector<Ion> ions_;
    std::vector<double> abundances_;
    std::vector<int> of_ion_;    ///< The number of values,
    std::vector<int> of_sample_; ///< likewise.
    Matrix weights_;
    Matrix scores_; ///< The derivative of each cell's log-likelihood by its expected intensity.
    Matrix residual_dfs_;
    std::vector<double> ion_weights_;
    std::vector<double> sample_weights_;
  };
}
