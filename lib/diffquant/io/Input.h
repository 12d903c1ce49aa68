#pragma once
// Reads any input, whose format is recognised from its content.

#include <diffquant/base/RunLog.h>
#include <diffquant/io/LevelOptions.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/DesignTable.h>
#include <diffquant/model/Measurements.h>
#include <diffquant/model/ProteinChanges.h>

#include <optional>

namespace DiffQuant
{

  inline constexpr double default_max_qvalue = 0.01;

  /// The first six apply to tables only, and are refused for other inputs.
  struct ReadOptions
  {
    std::string protein_groups;   ///< MaxQuant's proteinGroups.txt.
    std::string protein_column;   ///< Empty for the format's usual one.
    std::string intensity_column; ///< Likewise.
    double max_qvalue = default_max_qvalue;
    double max_channel_qvalue = default_max_qvalue;
    IntensityScale scale = IntensityScale::Auto;
    std::vector<std::string> missing_values; ///< For blankFilledGaps, which has to wait for the design.
    std::vector<std::string> fasta_files;
    LevelOptions level;
    bool raw_wanted = false; ///< Where a table has both raw and normalised intensities.
    bool ratios = false;     ///< A logged 0 is then always a value.

    /// Applies the design to a table's columns, so that those which it does not use may hold anything. If it is unset or gives nothing,
    /// all columns count as used.
    std::function<std::optional<Design>(const Measurements&)> design_of;
    /// Set if the design is isobaric: tells the runs of a table with a column per sample apart (see runOfColumn).
    std::function<std::string(const std::string&)> run_of_column;
  };

  struct Input
  {
    Measurements measurements;
    std::optional<DesignTable> design;      ///< If the input names its own conditions.
    bool localized = false;                 ///< The input has localisation probabilities, and LevelOptions was applied to them.
    std::optional<ProteinChanges> proteome; ///< What the results in our mzTab were adjusted with.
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

  [[nodiscard]] Input readInput(const std::string& path, const ReadOptions& options, RunLog& log);
}
