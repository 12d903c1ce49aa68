#pragma once

#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// One account of the analysis of the rows and of that of the proteome. What they share is said once, and every other sentence says
  /// which of them it concerns.
  [[nodiscard]] Paragraph describeWithProteome(const Paragraph& of_rows, RowLevel level, const ProteinChanges& proteome);
}
