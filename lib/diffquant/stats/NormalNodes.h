#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace DiffQuant
{
  struct NormalNode
  {
    double z;
    double weight;
  };

  /// Gauss-Hermite quadrature for the standard normal distribution: exact for polynomials up to degree 13.
  inline constexpr std::array<NormalNode, 7> normal_nodes{{{-3.750439717725742, 0.000548268855972},
                                                           {-2.366759410734541, 0.030757123967586},
                                                           {-1.154405394739968, 0.240123178605013},
                                                           {0, 0.457142857142858},
                                                           {1.154405394739968, 0.240123178605013},
                                                           {2.366759410734541, 0.030757123967586},
                                                           {3.750439717725742, 0.000548268855972}}};

  using AtNodes = std::array<double, normal_nodes.size()>;

  /// The product of two of these is finite.
  [[nodiscard]] inline double boundedExp(double x)
  {
    return std::exp(std::clamp(x, -150.0, 150.0));
  }

  /// exp(rate · z) at each node. They lie symmetrically around 0.
  [[nodiscard]] inline AtNodes exponentialsAtNodes(double rate)
  {
    constexpr std::size_t last = normal_nodes.size() - 1;
    AtNodes values;
    values[last / 2] = 1;
    for (std::size_t n = 0; n < last / 2; ++n) values[last - n] = 1 / (values[n] = boundedExp(rate * normal_nodes[n].z));
    return values;
  }
}
