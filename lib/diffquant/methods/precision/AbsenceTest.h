#pragma once
// The test of a contrast one of whose conditions has no value at all. Its p-value comes from the chance that all those samples would
// lack the protein if nothing had changed, as the other conditions predict it.

#include <diffquant/methods/precision/ProteinFit.h>
#include <diffquant/model/Results.h>

namespace DiffQuant::Precision
{
  /// `weights` are the contrast's over the model's columns, and `variance` is the moderated one of an abundance. The fit has been censored.
  /// Nothing if no condition is absent, if both sides have one, or if no sample of it could have shown the protein.
  [[nodiscard]] std::optional<TestResult> testAbsence(const AbundanceData& data, const ProteinFit& protein, std::span<const double> weights,
                                                      const Variance& variance, const DropoutPrior& dropout);
}
