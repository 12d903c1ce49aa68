#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Catalog.h>
#include <diffquant/model/Paragraph.h>
#include <diffquant/model/StudyKind.h>
#include <diffquant/model/WrittenNumbers.h>

#include <cstdint>
#include <functional>
#include <optional>

namespace DiffQuant
{
  enum class IntensityScale
  {
    Auto, ///< Linear, but values that look like logarithms are refused.
    Linear,
    Log2,
    Log10,
    Ln
  };

  [[nodiscard]] double toIntensity(double value, IntensityScale scale);
  [[nodiscard]] double fromIntensity(double intensity, IntensityScale scale);

  /// One run, or one channel of a run, as the input names it.
  struct InputColumn
  {
    std::string name;                 ///< The run's file, or the column's header.
    std::vector<std::string> aliases; ///< Other names by which a design may call the run.
    std::string channel;              ///< Empty unless the input names channels.
    int channel_number = 0;           ///< From 1, in order of reporter mass; 0 if unknown.
    std::vector<double> values;       ///< Raw intensities > 0 or missing, one per feature of the block.
    std::string defect;               ///< Why the column holds no intensities. An error only if the design uses it.
    /// If set, `values` are those of these rows alone, which increase. A label-free fraction has few of the study's features.
    std::optional<std::vector<int>> rows;
    // What the input remembers of the design that it was made with. For the template alone.
    std::string fraction;
    std::string fraction_group;
    std::string sample;
    int mean = -1;          ///< Columns that share this number were averaged by an earlier tool: see prepare/StoredMeans.h.
    WrittenNumbers written; ///< Empty unless the input is a table.
    /// The summed intensity of the rows that the reader left out as contaminants; missing if it cannot be told by column.
    double contaminants = 0;

    [[nodiscard]] double at(int row) const { return rows ? search_(row) : values[row]; }
    /// Calls `visit(row, value)` for each value that is present.
    template <typename Visitor>
    void forEachValue(const Visitor& visit) const
    {
      for (int i = 0; i < length(values); ++i)
        if (!isMissing(values[i])) visit(rows ? (*rows)[i] : i, values[i]);
    }
    /// The values of all `features` rows.
    [[nodiscard]] std::vector<double> spreadOut(int features) const;
    /// Leaves no value, and frees the memory.
    void clear();
    /// Keeps the values present alone, in `rows`.
    void makeSparse();

  private:
    [[nodiscard]] double search_(int row) const;
  };

  /// The features of one isobaric file, or all features of any other study.
  struct InputBlock
  {
    std::vector<Feature> features;
    std::vector<InputColumn> columns;
    /// Criteria for choosing among the spectra of a peptide ion, in order of precedence: one value per feature, higher is better.
    std::vector<std::vector<double>> scores;

    [[nodiscard]] std::vector<bool> rowsWithValues() const;
    /// Removes the rows for which `unwanted(row)` holds, which is asked of all rows before any moves. Returns their number.
    std::int64_t removeRows(const std::function<bool(int)>& unwanted);
  };

  enum class Grouping
  {
    Auto,
    Listed, ///< Each distinct accession list is a group, named as written.
    Unique, ///< Proteins with the same peptides form a group; peptides shared between groups are left out.
    Razor,  ///< As Unique, but shared peptides go to the group with most peptides.
    Stated, ///< The groups of the input's own protein inference; peptides shared between them are left out.
    Parents ///< Each distinct set of parents is a group and nothing is left out: for methods that model shared peptides.
  };

  /// An input as it was read: raw intensities by file and channel, before any design applies.
  struct Measurements
  {
    std::string source; ///< The file's name, for messages.
    std::string format;
    StudyKind kind; ///< A reader sets the level that the input implies, and loadInput the one that the user asks for.
    /// Peptide names are sequences, so rows of the same name are the same peptide. In tables of our own they are mere labels.
    bool named_by_sequence = true;
    Grouping usual_grouping = Grouping::Unique; ///< What Grouping::Auto means for this input.
    Catalog catalog;
    std::vector<InputBlock> blocks;
    std::vector<std::vector<int>> stated_groups; ///< Accession numbers, from the input's protein inference.
    std::vector<double> protein_counts;          ///< Of a protein table, by Feature::peptide.
    /// The format of a table whose program had normalised the values, unless the user chose them knowingly. Our mzTab keeps it.
    std::string normalised_by;
    IntensityScale scale = IntensityScale::Auto; ///< On which the file had its values, and the user knows them.
    /// Of a labelled input with two channels: the one that its format calls a standard. A design without channels then implies both.
    std::string standard;
    bool level_inherited = false;    ///< The level is that of the tool which wrote our mzTab, and the user has named none.
    std::optional<SiteOrigin> sites; ///< Set if every feature has a site.
    bool means_recorded = false;     ///< The file itself states InputColumn::mean.
    Paragraph preparation;           ///< What has been done to the input, for the methods paragraph.

    [[nodiscard]] std::int64_t featureCount() const;
    /// The same kind of input with the same columns, and nothing in them.
    [[nodiscard]] Measurements withoutRows() const;
    /// Takes the marked accessions out of every list and group. A feature that other proteins explain stays with those; the
    /// features left without a protein are removed, and returned.
    RemovalTally strikeAccessions(const std::vector<bool>& marked);

    RemovalTally removeFeatures(const std::function<bool(const Feature&)>& unwanted);
    RemovalTally removeValueless();
  };
}
