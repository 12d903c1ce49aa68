#pragma once

#include <diffquant/io/table/TableLayout.h>

namespace DiffQuant
{
  /// Names the numbered columns of OpenMS's ProteinQuantifier after their files, which a line above the header lists as
  /// `1: 'a.mzML', 2: 'b.mzML'`. A column keeps its header as its name where the files do not tell the columns apart.
  void nameColumnsByComment(TableLayout& layout, const std::vector<std::string>& header, std::span<const std::string> lines_above);
}
