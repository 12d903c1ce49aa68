#pragma once
// The real studies and the R packages' results, which lie outside the project.

#include <gtest/gtest.h>

#include <string>
#include <vector>

#define SKIP_WITHOUT_SHARED()                                                                                                              \
  if (!DiffQuant::Testing::hasShared()) GTEST_SKIP() << "needs " << DiffQuant::Testing::sharedPath("")

namespace DiffQuant::Testing
{
  bool hasShared();
  std::string sharedPath(const std::string& relative);

  /// A tab-separated file, plain or gzipped, read by code that the product does not use.
  class ReferenceTable
  {
  public:
    explicit ReferenceTable(const std::string& path);

    [[nodiscard]] int rows() const { return static_cast<int>(cells_.size()); }
    [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
    [[nodiscard]] bool has(const std::string& column) const;
    [[nodiscard]] const std::string& text(int row, const std::string& column) const;
    /// NaN for an empty cell or NA.
    [[nodiscard]] double number(int row, const std::string& column) const;
    [[nodiscard]] std::vector<double> numbers(const std::string& column) const;

  private:
    std::vector<std::string> header_;
    std::vector<std::vector<std::string>> cells_;
  };

  // Errors for comparison with a tolerance: 0 if both are missing or equal, infinite if only one is missing.
  double absoluteError(double value, double expected);
  double relativeError(double value, double expected);
  /// |value - expected| / max(1, |expected|).
  double scaledError(double value, double expected);
  /// The scaled error of the logarithms, for p-values.
  double logError(double value, double expected);
}
