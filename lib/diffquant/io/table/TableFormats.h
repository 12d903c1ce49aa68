#pragma once
// The table formats, as descriptions: which headers identify each, and which column means what.

#include <diffquant/io/MeasurementsBuilder.h>

namespace DiffQuant
{
  /// The spellings of one header, the preferred first. Case, spaces and punctuation do not count.
  using Header = std::vector<std::string_view>;

  struct RowFilter
  {
    enum class Rule
    {
      Marked,      ///< Drops rows with +, True or 1.
      AboveCutoff, ///< Drops rows above -max_qvalue. Missing q-values pass.
      AboveOnePercent,
      Heavy,       ///< Drops rows of the heavy isotope label.
      NeutralLoss, ///< Keeps `noloss`.
      Unsupported, ///< Refuses the file if a cell has a value; the reason says why.
      // These drop nothing, but mark what they do not keep as Feature::called_shared:
      NotOne,     ///< Keeps the number 1.
      SeveralIds, ///< Keeps a single id.
      NotUnique   ///< If any row says `unique`, keeps only those.
    };

    Header column; ///< A filter whose column is absent does not apply.
    Rule rule;
    std::string_view reason;
    /// If set, the filter applies only while this column names the proteins.
    std::string_view with_protein_column;
  };

  /// Intensity columns that carry their run or channel in the header.
  struct ColumnPattern
  {
    std::string_view regex; ///< Of the whole header, in any case. A space stands for any punctuation, or none.
    int run = 0;            ///< The capture group that names the run; 0 if a cell of the row does.
    int channel = 0;
    std::string_view channel_prefix;
  };

  struct SpectrumScore
  {
    Header column;
    double sign = 1; ///< -1 if lower is better.
  };

  struct TableFormat
  {
    std::string_view name;
    std::vector<Header> signature; ///< Needed besides `protein`, `peptide`, `run`, `channel` and the intensities, where these are given.
    bool ours = false;             ///< Peptide names are labels, groups are ours to form, and the design says what is isobaric.

    Header protein;
    Header all_parents;           ///< Where `protein` is the program's choice among them.
    Header other_parents;         ///< Those besides `protein`; commas between.
    Header peptide;               ///< None in a protein table.
    Header modifications;         ///< Appended to the peptide's name.
    std::vector<Header> fragment; ///< Together they name a fragment, if the first has a value.
    Header charge;
    Header count;
    Header gene;
    Header description;
    /// The proteins that these two describe, as a whole and in no order. By default they describe `protein`, and the description its first.
    Header described;
    Header group_ids; ///< Refers to MaxQuant's proteinGroups.txt.

    Header run;
    std::vector<Header> run_aliases;
    Header channel;
    Header spectrum; ///< Tells apart the spectra of a peptide ion when each channel has its own row.

    // The intensities are in one column, or in those of the first pattern that matches any, or in all that have no other meaning.
    Header intensity;
    std::vector<ColumnPattern> patterns;
    bool other_columns = false;
    Header ignored;
    Repeats repeats = Repeats::Largest;

    std::vector<SpectrumScore> scores;
    std::vector<Header> distinguishing; ///< Spectra that differ only here are not copies of each other.
    std::vector<RowFilter> filters;
    std::vector<Header> design; ///< Columns that describe the sample, the condition first; each is named by its first spelling.
  };

  /// In the order in which they are tried.
  [[nodiscard]] const std::vector<TableFormat>& tableFormats();
}
