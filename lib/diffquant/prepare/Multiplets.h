#pragma once
// A multiplet is the channels of one peptide ion in one peak of a run with MS1 labels. Its values compare with each other and with no
// others, so they are kept or left out together.

#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// For a labelled input, before gatherSamples. The best multiplet is that with most values, then with the largest sum.
  /// 1. An ion gets one row, with its best multiplet of each file.
  /// 2. Among the fractions of a run it keeps the channels of the best, in the fractions that have all of these. So the sums of its
  ///    channels are over the same fractions.
  void chooseMultiplets(Measurements& measurements, const Design& design, RunLog& log);
}
