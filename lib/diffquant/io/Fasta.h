#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Catalog.h>

namespace DiffQuant
{
  /// Gives the accessions that lack a gene or a description those of their entry in the FASTA files; the first entry counts.
  /// `P12345` and `sp|P12345|NAME` find each other, and an isoform without an entry takes its protein's.
  /// Returns the sequence of each accession's own entry, or the empty text; nothing without files.
  /// @throws Error if a file is no FASTA file.
  std::vector<std::string> annotateFromFasta(Catalog& catalog, std::span<const std::string> paths, RunLog& log);
}
