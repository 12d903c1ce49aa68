#pragma once
// The differences between the product and the reference in one quantity, over the proteins of a study.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <string>

namespace DiffQuant::Testing
{
  struct Tolerance
  {
    double mean = 0; ///< Of the absolute differences: a wrong formula shows here.
    double most = 0; ///< A fault in a rare case shows here.
  };

  class Differences
  {
  public:
    explicit Differences(std::string name) : name_(std::move(name)) {}

    void add(int protein, double difference)
    {
      sum_ += std::abs(difference);
      ++count_;
      if (std::abs(difference) <= std::abs(worst_)) return;
      worst_ = difference;
      protein_ = protein;
    }

    void addRatio(int protein, double product, double reference) { add(protein, std::log(product / reference)); }

    /// Without any difference, or with a missing one, the mean is missing and fails.
    void expectWithin(const Tolerance& tolerance) const
    {
      const std::string summary =
          fmt::format("{}: {} differ by {:.4f} on average, and by {:+.4f} in protein {}", name_, count_, sum_ / count_, worst_, protein_);
      EXPECT_LT(sum_ / count_, tolerance.mean) << summary;
      EXPECT_LT(std::abs(worst_), tolerance.most) << summary;
    }

  private:
    std::string name_;
    double sum_ = 0;
    int count_ = 0;
    double worst_ = 0;
    int protein_ = 0;
  };
}
