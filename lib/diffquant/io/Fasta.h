#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Catalog.h>

namespace DiffQuant
{
  /// Gives the accessions that lack a gene or a description those of their entry in the FASTA files; the first entry counts.
  /// `P12345` and `sp|P12345|NAME` find each other, and an isoform without an entry takes its protein's.
  /// @throws Error if a file is no FASTA file.
  void annotateFromFasta(Catalog& catalog, std::span<const std::string> paths, RunLog& log);
}
