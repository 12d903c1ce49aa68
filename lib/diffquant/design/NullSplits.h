#pragma once
// Relabellings of a study under which nothing should differ. The subjects of each condition are dealt at random to two halves, evenly
// within each plex and block, and the halves are compared.

#include <diffquant/model/Design.h>

namespace DiffQuant
{
  struct NullSplit
  {
    Design design; ///< Of the same samples.
    Contrast contrast;
  };

  enum class SplitKind
  {
    /// The samples of one contrast, with the real conditions as a block. The second half has the sides of the contrast swapped, so
    /// a contrast within subjects stays one within them.
    WholeContrast,
    OneCondition ///< For a method without blocks. It takes four subjects.
  };

  /// Up to `count` distinct splits, which take the contrasts in turn. They follow from the names in the design, not from its order.
  [[nodiscard]] std::vector<NullSplit> drawNullSplits(const Design& design, const Contrasts& contrasts, SplitKind kind, int count);
}
