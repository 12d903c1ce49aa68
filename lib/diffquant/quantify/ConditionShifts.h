#pragma once
// One shift per condition from the bulk changes of many pairs, which need not agree.

#include <diffquant/quantify/BulkChange.h>

namespace DiffQuant
{
  /// The log2 amounts whose differences best match the bulk changes of `pairs`, by weighted least squares.
  ///
  /// Two kinds of pair mislead, and through the others they would move a pair that has a clear bulk. Unlike tissues have a broad peak
  /// whose top is mostly chance. Between neighbouring doses, small changes merge with the peak and pull it aside. So the fit is repeated
  /// with each peak weighted by its real precision, and again with the peaks located on the half of the proteins that change least over
  /// all sharp pairs. Each fit is taken only if it disagrees with the one before, since the last is the noisiest.
  [[nodiscard]] std::vector<double> fitConditionShifts(int conditions, int proteins, std::span<const BulkChange> pairs);
}
