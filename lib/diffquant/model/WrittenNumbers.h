#pragma once

#include <diffquant/base/Numbers.h>

#include <cstdint>
#include <limits>

namespace DiffQuant
{
  inline constexpr double largest_usual_logarithm = 64; ///< log2 of more than any instrument counts.
  inline constexpr double largest_logarithm = 200;      ///< A larger number is none, in any base.

  /// The numbers of a table's column as they were written, by which prepare/JudgeNumbers.h tells whether they were read rightly.
  struct WrittenNumbers
  {
    std::int64_t zeros = 0; ///< They are counted nowhere else.
    std::int64_t count = 0;
    std::int64_t negative = 0;
    std::int64_t below_one = 0;
    std::int64_t above_three = 0;
    double smallest = std::numeric_limits<double>::infinity();
    double largest = -std::numeric_limits<double>::infinity();
    Notation notation;

    void add(double number);
    void add(const WrittenNumbers& other);
  };
}
