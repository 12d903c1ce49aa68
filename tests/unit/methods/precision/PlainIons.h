#pragma once
// The reference's first stage: value = the sample's abundance + the ion's effect + noise.

#include "PlainMath.h"

namespace Plain
{
  struct Curve
  {
    double centre = 0;
    double odds = 0;
    double slope = 0;
    double limit = 0;
    double width = 0;

    [[nodiscard]] double identified(double value, double propensity) const;
    /// The chance to record a value that scatters around `expected`, in the closed form in which the curves are calibrated.
    [[nodiscard]] double seen(double expected, double variance, double propensity) const;
  };

  /// Taken from the product.
  struct Calibration
  {
    Function noise;              ///< By intensity.
    std::vector<double> factors; ///< Of the noise, by sample.
    std::vector<Curve> curves;   ///< By sample.
    Variance scatter;            ///< The prior of an ion's factor.
    double effect_variance = 0;
    double dispersion = 0;
  };

  struct Protein
  {
    MatrixXd values; ///< Ions by samples; NaN for a gap.
    // By sample, and NaN without a value:
    VectorXd abundances;
    VectorXd variances;
    // By ion:
    VectorXd effects;
    VectorXd scatters;
    VectorXd propensities;

    [[nodiscard]] int ions() const { return static_cast<int>(values.rows()); }
    [[nodiscard]] int samples() const { return static_cast<int>(values.cols()); }
    [[nodiscard]] bool has(int sample) const { return !std::isnan(abundances[sample]); }
    [[nodiscard]] bool has(int ion, int sample) const { return !std::isnan(values(ion, sample)); }
    [[nodiscard]] double expected(int ion, int sample) const { return abundances[sample] + effects[ion]; }
    [[nodiscard]] double residual(int ion, int sample) const { return values(ion, sample) - expected(ion, sample); }
  };

  [[nodiscard]] Protein fitIons(const MatrixXd& values, const Calibration& calibration);

  /// Whether some sample has just two values, and they disagree by over three standard deviations of usual ions. Nothing then says
  /// which is wrong: Student's likelihood has a peak at each.
  [[nodiscard]] bool hasUndecidedConflict(const Protein& protein, const Calibration& calibration);

  /// Student's weights of the values, ions by samples; 0 for a gap.
  [[nodiscard]] MatrixXd weighValues(const Protein& protein, const Calibration& calibration);

  /// The information on the abundances, and after them on the effects, that cells of these weights and the effects' prior give.
  [[nodiscard]] MatrixXd information(const MatrixXd& weights, const Calibration& calibration);

  /// That no ion is recorded in the sample, if the protein has this abundance and each ion `blur` more variance than its own.
  [[nodiscard]] double chanceOfNoIon(const Protein& protein, const Calibration& calibration, int sample, double abundance, double blur);
}
