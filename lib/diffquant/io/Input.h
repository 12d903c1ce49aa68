#pragma once
// Reads any input, whose format is recognised from its content.

#include <diffquant/base/RunLog.h>
#include <diffquant/io/LevelOptions.h>
#include <diffquant/io/table/TableRows.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/DesignTable.h>
#include <diffquant/model/KeptColumns.h>
#include <diffquant/model/Measurements.h>
#include <diffquant/model/ProteinChanges.h>

#include <optional>

namespace DiffQuant
{
  inline constexpr double default_max_qvalue = 0.01;

  /// Those down to `keep_columns` apply to tables only, and are refused for other inputs.
  struct ReadOptions
  {
    std::string protein_groups;   ///< MaxQuant's proteinGroups.txt.
    std::string protein_column;   ///< Empty for the format's usual one.
    std::string intensity_column; ///< Likewise.
    double max_qvalue = default_max_qvalue;
    double max_channel_qvalue = default_max_qvalue;
    IntensityScale scale = IntensityScale::Auto;
    char decimal_mark = 0; ///< 0 leaves it to the cells.
    std::string sheet;     ///< Of a workbook.
    bool transposed = false;
    std::vector<std::string> keep_columns;
    std::vector<std::string> missing_values; ///< For blankFilledGaps, which has to wait for the design.
    std::vector<std::string> fasta_files;
    LevelOptions level;
    bool raw_wanted = false;      ///< Where a table has both raw and normalised intensities.
    bool ratios = false;          ///< A logged 0 is then always a value.
    bool channels_wanted = false; ///< With `ratios`: the intensities of the labels, and not the program's own ratios.
    // With `transposed`, the columns that other options name, and that are therefore no proteins.
    std::vector<std::string> trait_columns;
    std::string sample_column;
    TablesInMemory tables;
  };

  struct Input
  {
    Measurements measurements;
    std::optional<DesignTable> design;      ///< If the input names its own conditions.
    bool localized = false;                 ///< The input has localisation probabilities, and LevelOptions was applied to them.
    bool blank_probabilities = false;       ///< It has a column for them without any, of which the reader has warned.
    std::optional<ProteinChanges> proteome; ///< What the results in our mzTab were adjusted with.
    KeptColumns kept;
  };

  enum class FileKind
  {
    ConsensusXml,
    MzTab,
    Table
  };

  [[nodiscard]] FileKind detectFileKind(const std::string& path);

  /// @throws Error if an option for tables was given.
  void refuseTableOptions(const std::string& path, const ReadOptions& options);

  /// In whichever layout it is, and wherever it is stored.
  [[nodiscard]] Input readTable(const TableSource& source, const ReadOptions& options, RunLog& log);
  [[nodiscard]] Input readInput(const std::string& path, const ReadOptions& options, RunLog& log);
}
