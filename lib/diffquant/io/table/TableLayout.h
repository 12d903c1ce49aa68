#pragma once
// A TableFormat applied to the header of one file.

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableFormats.h>

#include <functional>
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
    /// Every column that one of the spellings fits.
    [[nodiscard]] std::vector<int> fitting(const Header& spellings) const;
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
    std::vector<std::string> aliases; ///< Of the run, besides the header.
    std::vector<int> by_multiplicity; ///< If the table has them, the columns of `___1`, `___2` and `___3`; -1 for one that it lacks.
  };

  struct TableLayout
  {
    const TableFormat* format = nullptr;
    std::string intensity; ///< Its name; empty if the format has none.
    std::vector<IntensityColumn> intensities;
  };

  [[nodiscard]] bool isSpeltIn(std::string_view name, const Header& spellings);

  /// The columns that the pattern fits, where % stands for `name`.
  [[nodiscard]] std::vector<IntensityColumn> matchPattern(const ColumnPattern& pattern, std::string_view name,
                                                          const std::vector<std::string>& header);

  /// The formats for which the header has all but the intensities. `protein_column`, if given, stands in for a format's own.
  [[nodiscard]] std::vector<const TableFormat*> fittingFormats(const std::vector<std::string>& header, const std::string& protein_column);

  /// The layout in which the format reads the intensity of that name, if the header has it.
  [[nodiscard]] std::optional<TableLayout> findIntensity(const TableFormat& format, std::string_view name,
                                                         const std::vector<std::string>& header);

  /// The first format that the header fits and that `suits`, with its usual intensity.
  [[nodiscard]] std::optional<TableLayout> recogniseTable(const std::vector<std::string>& header, const ReadOptions& options,
                                                          const std::function<bool(const TableFormat&)>& suits = {});

  /// The columns of Localization::of_modification, each with the modification as its header spells it.
  [[nodiscard]] std::vector<std::pair<int, std::string>> findModificationColumns(const TableFormat& format,
                                                                                 const std::vector<std::string>& header);
}
