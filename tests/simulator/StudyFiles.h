#pragma once
// A simulated study as the files that users have.

#include <simulator/Simulator.h>

#include <diffquant/io/text/OutputFile.h>

namespace DiffQuant::Testing
{
  void writeSampleTable(const Simulation& study, OutputFile& out);
  /// Columns: protein, changed (in B), log2_ratio (B over A); and only_in, the one condition of an on/off protein, if there are such.
  void writeTruth(const Simulation& study, OutputFile& out);
  /// GMT: the proteins that rise in B, those that fall, and 20 sets that take every so-manyth protein. Or the invented pathways.
  void writeSets(const Simulation& study, OutputFile& out);
  void writePeptideTable(const Simulation& study, OutputFile& out);
  /// A label-free study as MaxQuant's peptides.txt.
  void writeMaxQuantPeptides(const Simulation& study, OutputFile& out);
  /// The long table of OpenMS's MSstatsConverter, label-free or isobaric.
  void writeMsstatsTable(const Simulation& study, OutputFile& out);
  void writeConsensusXml(const Simulation& study, OutputFile& out);
}
