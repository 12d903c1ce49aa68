#pragma once
// What the p-values of null splits say about a test's error rate.

#include <diffquant/model/Results.h>

#include <array>

namespace DiffQuant
{
  class NullRate
  {
  public:
    enum class Verdict
    {
      Holds,
      Undecided,
      Fails
    };

    explicit NullRate(double fdr) : fdr_(fdr) {}

    /// A split in which nothing was tested is not counted. For the last argument see NullSplit.
    void add(std::span<const TestResult> tests, double most_independent = infinite);

    [[nodiscard]] int splits() const { return length(shares_); }

    // The rest needs a split.
    [[nodiscard]] Verdict verdict() const;
    /// The mean share of p < 0.01, in percent.
    [[nodiscard]] double percent() const;
    /// The figures, as the part of a sentence after its colon.
    [[nodiscard]] std::string describe() const;
    /// The column `share`: of the p-values in each twentieth of their range.
    [[nodiscard]] Table histogram() const;

  private:
    /// Two standard errors of percent().
    [[nodiscard]] double margin_() const;

    double fdr_;
    std::vector<double> shares_; ///< In percent.
    std::vector<double> calls_;
    double most_independent_ = infinite;
    double tested_ = 0;
    std::array<double, 20> bins_{};
  };
}
