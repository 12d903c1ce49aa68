#pragma once
// The empirical distribution of the fold changes that noise alone produces.

#include <diffquant/methods/empire/Comparison.h>

namespace DiffQuant::Empire
{
  /// Orders sizes of errors, of which none is negative.
  void sortSizes(std::span<const double> sizes, std::vector<double>& sorted);

  class ErrorDistribution
  {
  public:
    /// The sizes of the errors on one side of 0, each standing for `weight` pairs.
    struct Half
    {
      std::vector<double> sizes;
      double weight = 1;
    };

    ErrorDistribution() = default;
    ErrorDistribution(const Half& below, const Half& above);

    /// The normal quantile with the tail probability of this log2 fold change, and with its sign.
    [[nodiscard]] double z(double change) const;
    /// The size that 68.2 % of the errors do not exceed.
    [[nodiscard]] double scale() const { return scale_; }
    [[nodiscard]] double quantile(double p) const;
    [[nodiscard]] double size() const { return weightOfFirst_(length(errors_)); }
    /// The number of errors <= limit.
    [[nodiscard]] double countUpTo(double limit) const;
    [[nodiscard]] bool empty() const { return errors_.empty(); }

  private:
    [[nodiscard]] double weightOfFirst_(int count) const;
    [[nodiscard]] double findScale_() const;
    [[nodiscard]] int cellOf_(double error) const;

    std::vector<double> errors_; ///< Sorted.
    int below_ = 0;              ///< How many came from the lower half.
    double weight_below_ = 1;
    double weight_above_ = 1;
    double scale_ = 0;
    std::vector<int> cell_starts_; ///< An index: the number of errors in the cells before each.
  };
}
