#pragma once
// What every tool looks for in its input before it chooses a method: numbers that are no measurements, and channels without any.

#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// Blanks placeholders and constant channels, and sets aside the references that are left without a value. Warns of these, of
  /// filled gaps, of counts in place of intensities and the reverse, and of names that a spreadsheet has made into dates.
  /// Values up to `spared` are left to the method, which has a rule of its own for them.
  void screenInput(Measurements& measurements, Design& design, double spared, RunLog& log);
}
