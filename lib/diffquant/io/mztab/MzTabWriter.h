#pragma once
// mzTab 1.0, line by line: OpenMS's MzTabFile holds a map node per value, and loses columns of files that it loads.

#include <diffquant/io/text/OutputFile.h>
#include <diffquant/model/DesignTable.h>
#include <diffquant/model/KeptColumns.h>
#include <diffquant/model/Measurements.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// The accession, gene and description of each protein that has either.
  using AnnotationList = std::vector<std::vector<std::string>>;
  [[nodiscard]] AnnotationList listAnnotations(const Catalog& catalog);

  /// Who computed the results, and how.
  struct Provenance
  {
    std::string tool;
    std::string version;
    std::vector<std::string> settings;
    DesignTable design;
    AnnotationList new_annotations; ///< For an mzTab that is extended, if -in_fasta has added to what it holds.
    KeptColumns kept;               ///< For a new file: by feature if it has peptides, and else by row.
  };

  /// A new file: the results, and the input's intensities as the peptide section if `with_peptides`.
  void writeMzTab(const Results& results, const Provenance& provenance, const Measurements& input, bool with_peptides, OutputFile& out);

  /// What becomes of the results of other tools. Those of the same tool are always replaced.
  enum class EarlierResults
  {
    Keep,
    Drop
  };

  /// All that the mzTab at `path` holds, with the results added.
  void extendMzTab(const Results& results, const Provenance& provenance, const std::string& path, EarlierResults earlier, OutputFile& out);

  /// What DiffQuant has done to an mzTab.
  struct MzTabHistory
  {
    bool written_by_us = false;     ///< And not just added to.
    std::vector<std::string> tools; ///< Whose results it holds.
    bool holds_sites = false;
  };

  [[nodiscard]] MzTabHistory readMzTabHistory(const std::string& path);
}
