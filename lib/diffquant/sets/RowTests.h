#pragma once
// Plain t tests of scaled proteins and of sets' scores. Sets overlap and differ in size, so they share no prior, and nothing else either.

#include <diffquant/stats/MixedEquations.h>
#include <diffquant/testing/Tester.h>
#include <diffquant/testing/VarianceSurvey.h>

namespace DiffQuant
{
  /// `rows` have no gaps. The model must outlive the result.
  [[nodiscard]] Tester fitRows(Matrix rows, const Design& model, const Contrasts& contrasts);

  /// Of one contrast. Where the proteins show that its variance is not the pooled one, each row has that of its subjects' own residuals.
  class RowTests
  {
  public:
    /// `surveyor` is of the proteins, and must outlive the object.
    RowTests(const Tester& proteins, const VarianceSurvey& surveyor, int contrast);

    [[nodiscard]] std::vector<TestResult> of(const Tester& tester) const;

  private:
    [[nodiscard]] TestResult asModelled_(const Tester& tester, int row) const;
    [[nodiscard]] TestResult test_(const Tester& tester, int row) const;

    int contrast_;
    std::vector<double> weights_;
    bool across_plexes_;
    std::optional<MixedModelData> random_plexes_; ///< If the contrast lies across plexes, and these show how much they vary.
    const ClusteredModel* clusters_ = nullptr;
    std::vector<double> factors_;
  };
}
