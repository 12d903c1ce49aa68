#pragma once

#include <diffquant/methods/empire/Comparison.h>

namespace DiffQuant::Empire
{
  /// Satterthwaite's degrees of freedom of a protein's inflation. They are far fewer than its samples if most of its peptides were seen
  /// in a few of them, which then carry most of the sum of squares. See docs/derivations.md.
  [[nodiscard]] double effectiveDf(const Comparison& comparison, std::span<const int> peptides, double inflation);
}
