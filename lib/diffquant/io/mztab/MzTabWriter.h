#pragma once
// mzTab 1.0, line by line: OpenMS's MzTabFile holds a map node per value, and loses columns of files that it loads.

#include <diffquant/io/text/OutputFile.h>
#include <diffquant/model/DesignTable.h>
#include <diffquant/model/Measurements.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// Who computed the results, and how.
  struct Provenance
  {
    std::string tool;
    std::string version;
    std::vector<std::string> settings;
    DesignTable design;
  };

  /// A new file: the results, and the input's intensities as the peptide section if `with_peptides`.
  void writeMzTab(const Results& results, const Provenance& provenance, const Measurements& input, bool with_peptides, OutputFile& out);

  /// All that the mzTab at `path` holds, with the results added. The same tool's earlier results are replaced.
  void extendMzTab(const Results& results, const Provenance& provenance, const std::string& path, OutputFile& out);
}
