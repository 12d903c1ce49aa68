#pragma once

#include <diffquant/io/text/OutputFile.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// The peptide section of a new mzTab: all that the input says of each feature, so that the next tool can start from it.
  void writePeptideSection(const Measurements& input, const Design& design, OutputFile& out);
}
