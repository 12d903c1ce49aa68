#pragma once
// How much each abundance counts in the linear model. Its variance is taken to be proportional to
//   the sample's factor × (its own variance from the ions + the variance between replicates that all ions share).

#include <diffquant/methods/precision/AbundanceData.h>

namespace DiffQuant::Precision
{
  /// One protein in the model's samples.
  struct WeightedAbundances
  {
    std::vector<double> values;
    std::vector<double> weights; ///< With mean 1 over the values; 0 where there is none.
    double expected = missing;   ///< The variance of an abundance of weight 1, up to the protein's own factor.
    double from_ions = missing;  ///< The part of it that is the ions' noise.
  };

  class AbundanceWeights
  {
  public:
    /// Learns from the residuals of these proteins. `data` must outlive the object.
    AbundanceWeights(const AbundanceData& data, std::span<const int> proteins, const Ingredients& ingredients);

    [[nodiscard]] WeightedAbundances weigh(int protein) const;
    /// For each of the model's samples, the factor of its variance: 1, unless it is far noisier than the others.
    [[nodiscard]] const std::vector<double>& sampleFactors() const { return factors_; }

  private:
    /// Proteins by samples: squared residuals, raised for what the fit took of them.
    [[nodiscard]] Matrix squaredResiduals_(std::span<const int> proteins) const;
    void learnShared_(std::span<const int> proteins, const Matrix& squares);
    void learnFactors_(std::span<const int> proteins, const Matrix& squares);
    void keepExcess_(std::span<const int> proteins);
    /// Samples by proteins; 0 where there is none.
    [[nodiscard]] Matrix standardisedResiduals_(std::span<const int> proteins) const;
    /// What is left of a sample's excess if a sample of another condition deviates along with it. Such samples share a batch that
    /// the model lacks, and are the very ones that tell it from the conditions.
    [[nodiscard]] double ownShare_(int sample, const Matrix& residuals) const;

    const AbundanceData& data_;
    bool by_ions_;
    double shared_ = 0.05; ///< In squared log2 units.
    std::vector<double> factors_;
  };
}
