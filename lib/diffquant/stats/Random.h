#pragma once

#include <diffquant/stats/Distributions.h>

#include <cstdint>
#include <random>

namespace DiffQuant
{
  /// Seeded random numbers that are the same with every standard library, which std's distributions are not.
  class Random
  {
  public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    /// In (0, 1).
    double uniform() { return (static_cast<double>(engine_() >> 12U) + 0.5) * 0x1p-52; }
    /// 0 to count - 1.
    int below(int count) { return static_cast<int>(uniform() * count); }
    double normal(double mean = 0, double sd = 1) { return mean + sd * normalQuantile(uniform()); }

  private:
    std::mt19937_64 engine_;
  };
}
