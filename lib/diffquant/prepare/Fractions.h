#pragma once

#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// Leaves values only in the columns that the design uses, and none of them sparse. A sample that is not isobaric is then in the column
  /// of its first source: the sum of its fractions, with repeats of a fraction normalised and averaged in log2 first.
  void gatherSamples(Measurements& measurements, const Design& design);
}
