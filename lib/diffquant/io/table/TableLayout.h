#pragma once
// A TableFormat applied to the header of one file.

#include <diffquant/io/table/TableFormats.h>

#include <optional>

namespace DiffQuant
{
  /// Finds columns by any spelling of their header.
  class HeaderIndex
  {
  public:
    explicit HeaderIndex(const std::vector<std::string>& header);

    /// The column of the first spelling that the file has; -1 if none.
    [[nodiscard]] int operator[](const Header& spellings) const;
    /// The columns that are present.
    [[nodiscard]] std::vector<int> all(const std::vector<Header>& headers) const;
    [[nodiscard]] bool isRepeated(int column) const;

  private:
    std::vector<std::string> keys_;
  };

  struct IntensityColumn
  {
    int column = 0;
    std::string run; ///< Empty if a cell of the row says it.
    std::string channel;
  };

  struct TableLayout
  {
    const TableFormat* format = nullptr;
    std::vector<IntensityColumn> intensities;
  };

  /// The first format that the header fits. `protein_column`, if given, stands in for the format's own.
  [[nodiscard]] std::optional<TableLayout> recogniseTable(const std::vector<std::string>& header, const std::string& protein_column);
}
