#pragma once

#include <array>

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
}
