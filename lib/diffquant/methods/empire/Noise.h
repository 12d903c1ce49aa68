#pragma once
// The errors that the replicates of a window's peptides show.

#include <diffquant/methods/empire/ErrorDistribution.h>
#include <diffquant/methods/empire/Windows.h>

#include <deque>

namespace DiffQuant::Empire
{
  /// Neighbouring windows share most of their peptides, so it keeps the errors of the last. Take windows in their order.
  class ErrorCollector
  {
  public:
    /// The arguments must outlive the object.
    ErrorCollector(const Comparison& comparison, const Windows& windows);

    /// From the differences within A, within B and between their residuals, takes the widest half on each side of 0.
    [[nodiscard]] ErrorDistribution collect(int window);

  private:
    static constexpr int sources_ = 3;

    /// The ranks from one start or end of a window to the next.
    struct Stretch
    {
      int first = 0;
      int end = 0;
      std::array<std::array<std::vector<double>, 2>, sources_> sizes; ///< By source, below and above 0; sorted.
    };

    [[nodiscard]] Stretch measure_(int first, int end) const;
    [[nodiscard]] ErrorDistribution::Half widestHalf_(int half) const;

    const Comparison& comparison_;
    const Windows& windows_;
    std::array<double, sources_> shares_;
    std::vector<int> borders_;
    std::deque<Stretch> stretches_;
  };
}
