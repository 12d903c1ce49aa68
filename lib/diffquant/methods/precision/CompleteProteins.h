#pragma once

#include <diffquant/methods/precision/Abundances.h>

namespace DiffQuant::Precision
{
  /// If some condition has abundances for a tenth fewer proteins than another, only the most complete proteins may serve for normalisation:
  /// the weak ones would seem to share a rise there, and could pass for the unchanged bulk. Whatever the normalisation, it
  /// warns if a contrast compares such conditions in a table of proteins.
  [[nodiscard]] NormalizationPlan normalizeOnCompleteProteins(NormalizationPlan plan, const Abundances& abundances, const Design& design,
                                                              bool protein_table, RunLog& log);
}
