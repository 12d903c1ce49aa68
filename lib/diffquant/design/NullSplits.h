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
    int source = 0; ///< The real contrast that it imitates, by its place.
    /// Where one side is small, its few subjects decide every split, and more splits than this bring little news.
    double most_independent = infinite;
  };

  enum class SplitKind
  {
    /// The samples of one contrast, with the real conditions as a block. The second half has the sides of the contrast swapped, so
    /// a contrast within subjects stays one within them.
    /// Two halves would be another model than the real one if that has a slope, random subjects or sides of unequal size. The real
    /// model then stays, and gains a slope: the contrast's own pattern, with the sign turned in half of the subjects.
    WholeContrast,
    OneCondition ///< For a method without blocks. It takes four subjects.
  };

  /// Whether the samples of a contrast weigh about alike in it.
  [[nodiscard]] bool isBalanced(const Design& design, const Contrast& contrast);

  /// Up to `count` distinct splits, which take the contrasts in turn. They follow from the names in the design, not from its order.
  [[nodiscard]] std::vector<NullSplit> drawNullSplits(const Design& design, const Contrasts& contrasts, SplitKind kind, int count);
}
