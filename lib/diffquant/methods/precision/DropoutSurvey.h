#pragma once

#include <diffquant/methods/precision/ProteinFit.h>

namespace DiffQuant::Precision
{
  /// The dropouts of a study, as the replicates of some of its proteins show them.
  class DropoutSurvey
  {
  public:
    /// `priors` are those of their variances. `data` must outlive the object.
    DropoutSurvey(const AbundanceData& data, const AbundanceWeights& weights, std::span<const int> proteins,
                  std::span<const Variance> priors);

    /// It refers to this object.
    [[nodiscard]] DropoutPrior priorOf(int protein) const { return {rates_[classOf_(protein)], excess_}; }

  private:
    /// One ion, two or three, or more.
    [[nodiscard]] int classOf_(int protein) const;

    const AbundanceData& data_;
    std::array<RateWeights, 3> rates_;
    std::vector<double> excess_;
  };
}
