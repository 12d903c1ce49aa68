#pragma once
// The filters that every tool applies to its input.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>
#include <diffquant/prepare/Prepare.h>

namespace DiffQuant
{
  /// Gathers the design's samples and chooses the features' parents. Removes excluded accessions, and features left without a protein or a
  /// value.
  void dropUnusable(Measurements& measurements, const Design& design, const PrepareOptions& options, RunLog& log);

  /// Removes the features of groups with fewer distinct peptide ions than `least`; such a group gets Issue::TooFewValues.
  void requireFeatures(Measurements& measurements, int least, RunLog& log);
}
