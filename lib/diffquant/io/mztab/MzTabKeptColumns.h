#pragma once
// The notes by which the columns of -keep_columns pass from one tool to the next.

#include <diffquant/io/mztab/MzTabMetadata.h>
#include <diffquant/model/KeptColumns.h>

namespace DiffQuant
{
  void storeKeptColumns(const KeptColumns& kept, MzTabMetadata& metadata);
  /// @throws Error if a note is damaged.
  [[nodiscard]] KeptColumns restoreKeptColumns(const MzTabMetadata& metadata);
}
