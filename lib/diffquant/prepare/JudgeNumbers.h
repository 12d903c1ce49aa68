#pragma once

#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// Whether a table's numbers were read rightly: their decimal mark, and the scale that -intensities states. Only the columns that the
  /// design uses have a say; another that does not fit them gets a defect. Also settles whether a logged 0 is a value.
  /// @throws Error if a cell of the samples has two readings, or they are on another scale.
  void judgeNumbers(Measurements& measurements, const Design& design, RunLog& log);
}
