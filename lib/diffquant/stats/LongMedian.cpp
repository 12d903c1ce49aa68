// Quickselect with a partition that has no branch. On measurements, std::nth_element mispredicts every other comparison.

#include <diffquant/stats/LongMedian.h>

#include <algorithm>
#include <limits>

namespace DiffQuant
{
  namespace
  {
    constexpr std::size_t few = 4;
    constexpr int most_rounds = 64; ///< Only an order that is made to defeat the choice of pivots needs more.

    /// Moves the values that pass to the front, and returns their number.
    template <typename Test>
    std::size_t moveToFront(std::span<double> values, const Test& passes)
    {
      std::size_t count = 0;
      for (double& place : values)
      {
        const double value = place;
        place = values[count];
        values[count] = value;
        count += passes(value) ? 1 : 0;
      }
      return count;
    }

    double middleOf(double a, double b, double c)
    {
      return std::max(std::min(a, b), std::min(std::max(a, b), c));
    }

    double choosePivot(std::span<const double> values)
    {
      const std::size_t step = values.size() / 9;
      if (step < 8) return middleOf(values.front(), values[values.size() / 2], values.back());
      const auto third = [&](std::size_t i) { return middleOf(values[i * step], values[(i + 3) * step], values[(i + 6) * step]); };
      return middleOf(third(0), third(1), third(2));
    }

    /// Puts the value of this rank in its place, with none larger before it.
    void select(std::span<double> values, std::size_t rank)
    {
      for (int round = 0; values.size() > few && round < most_rounds; ++round)
      {
        const double pivot = choosePivot(values);
        std::size_t front = moveToFront(values, [pivot](double value) { return value < pivot; });
        if (front == 0) // the pivot is the least, and may have many equals
        {
          front = moveToFront(values, [pivot](double value) { return value <= pivot; });
          if (rank < front) return;
        }
        values = rank < front ? values.first(front) : values.subspan(front);
        rank -= rank < front ? 0 : front;
      }
      std::ranges::nth_element(values, values.begin() + static_cast<std::ptrdiff_t>(rank));
    }
  }

  double longMedian(std::span<double> values)
  {
    const std::size_t middle = values.size() / 2;
    select(values, middle);
    if (values.size() % 2 == 1) return values[middle];
    double below = -std::numeric_limits<double>::infinity();
    for (const double value : values.first(middle)) below = std::max(below, value);
    return (values[middle] + below) / 2;
  }
}
