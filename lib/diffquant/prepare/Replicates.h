#pragma once
// Technical replicates, for the methods that take one value per subject and condition.

#include <diffquant/prepare/Prepare.h>

namespace DiffQuant
{
  /// Makes one sample of those that repeat each other (Subjects::repeats), averaging log2 values within a run. Tells the user how
  /// subjects were treated.
  void averageReplicates(Study& study, RunLog& log);
}
