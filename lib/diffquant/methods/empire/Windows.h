#pragma once
// Peptides of similar intensity share one empirical distribution of the fold changes that noise alone produces.

#include <diffquant/methods/empire/Comparison.h>

namespace DiffQuant::Empire
{
  /// With fewer, a window would not advance by a whole peptide.
  inline constexpr int least_peptides = 80;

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
    [[nodiscard]] double scale() const;
    [[nodiscard]] double quantile(double p) const;
    [[nodiscard]] double size() const { return weightOfFirst_(length(errors_)); }
    /// The number of errors <= limit.
    [[nodiscard]] double countUpTo(double limit) const;
    [[nodiscard]] bool empty() const { return errors_.empty(); }

  private:
    [[nodiscard]] double weightOfFirst_(int count) const;

    std::vector<double> errors_; ///< Sorted.
    int below_ = 0;              ///< How many came from the lower half.
    double weight_below_ = 1;
    double weight_above_ = 1;
  };

  struct Window
  {
    int first = 0; ///< Its errors come from the ranks first to end - 1.
    int end = 0;
    std::vector<int> members; ///< The peptides that are judged by it.
  };

  struct Windows
  {
    std::vector<PerSide<double>> levels; ///< For each peptide, log2 of its mean linear intensities.
    std::vector<int> ranking;            ///< The peptides by the lower of these.
    std::vector<int> window_of;          ///< For each peptide.
    std::vector<Window> windows;
  };

  /// Needs `least_peptides`.
  [[nodiscard]] Windows layWindows(const Comparison& comparison);

  /// From the differences within A, within B and between their residuals, takes the widest half on each side of 0.
  [[nodiscard]] ErrorDistribution collectErrors(const Comparison& comparison, const Windows& windows, int window);
}
