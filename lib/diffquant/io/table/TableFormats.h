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
      Marked,             ///< Drops rows with +, True or 1.
      AboveCutoff,        ///< Drops rows above -max_qvalue. Missing q-values pass.
      AboveChannelCutoff, ///< Likewise for -max_channel_qvalue.
      AboveOnePercent,
      BelowHalf,   ///< Drops rows below 0.5.
      NotMaster,   ///< Drops what Proteome Discoverer does not call a master protein.
      NeutralLoss, ///< Keeps `noloss`.
      OnlyMarked,  ///< Keeps +, True or 1.
      AboveZero,   ///< Drops rows above 0.
      Unsupported, ///< Refuses the file if a cell has a value; the reason says why.
      // These drop nothing, but mark what they do not keep as Feature::called_shared:
      NotOne,     ///< Keeps the number 1.
      Unmarked,   ///< Keeps +, True or 1.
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
    /// Of the whole header, in any case. % stands for the name of the intensity, and a space for any punctuation, or none.
    std::string_view regex;
    int run = 0; ///< The capture group that names the run; 0 if a cell of the row does.
    int channel = 0;
    std::string_view channel_prefix;
  };

  struct SpectrumScore
  {
    Header column;
    double sign = 1; ///< -1 if lower is better.
  };

  /// What a table of sites has besides the position, whose column is TableFormat::peptide.
  struct SiteColumns
  {
    Header residue;        ///< Without it, the position begins with the letter: `S17`.
    bool in_index = false; ///< The position is the end of FragPipe's `Index`.
    Header modification;   ///< Rows of another than -modification are left out.
    Header group;          ///< A site is repeated for each protein of this list, and the first counts.
    // These tell the features of a site apart.
    Header precursor;
    Header multiplicity;
    bool multiplicity_in_header = false; ///< As `___2` after that of an intensity.
    bool optional = false;               ///< Another -level may read the same table in a format without sites.
  };

  /// Where a table says how sure the positions of modifications are. All are optional.
  struct Localization
  {
    Header best;        ///< A site's highest probability in any run. A run's own is then 0 if it has no spectrum.
    Header own;         ///< The probability in one run.
    Header in_sequence; ///< Likewise for each residue, as probabilityOfSites reads them.
    /// The same, with a column for each modification: an expression for the whole header, whose first group names it.
    std::string_view of_modification;
    ColumnPattern by_run; ///< In a table with a column per run, how those of `own` or `in_sequence` are headed.
  };

  struct TableFormat
  {
    std::string_view name;
    std::vector<Header> signature; ///< Needed besides `protein`, `peptide`, `run`, `channel` and the intensities, where these are given.
    Header without;                ///< A table with one of these is in another format.
    bool ours = false;             ///< Peptide names are labels, groups are ours to form, and the design says what is isobaric.
    bool ratios = false;           ///< The values are the program's own ratios of two labels. Read only if ratios are asked for.

    Header protein;
    Header all_parents;           ///< Where `protein` is the program's choice among them.
    Header other_parents;         ///< Those besides `protein`; commas between.
    char list_separator = ';';    ///< Between the proteins of a cell.
    bool ungrouped = false;       ///< `protein` lists all parents of a peptide, and the groups are ours to form.
    Header peptide;               ///< None in a protein table. The next spelling fills an empty cell.
    Header modifications;         ///< Appended to the peptide's name.
    std::vector<Header> fragment; ///< Together they name a fragment, if the first has a value.
    Header charge;
    Header count;   ///< Of a protein table, which may lack it.
    Header counted; ///< Without `count`, the distinct values of this column are counted.
    Header gene;
    Header description;
    /// The proteins that these two describe, as a whole and in no order. By default they describe `protein`, and the description its first.
    Header described;
    Header group_ids; ///< Refers to MaxQuant's proteinGroups.txt.

    Header run;
    std::vector<Header> run_aliases;
    Header channel;
    Header label;                       ///< The MS1 label of a row. Optional.
    bool label_may_be_reporter = false; ///< If it is one in the first row, that column is `channel` instead.
    bool peaks_by_spectrum = false;     ///< Set if it is an MS1 label instead: `spectrum` then tells the peaks of an ion apart.
    bool labelled = false;              ///< The channels of `patterns` are MS1 labels, not reporters.
    bool heavy_is_standard = false;     ///< Unless `design` gives it a condition of its own.
    Header spectrum;                    ///< Tells apart the spectra of a peptide ion when each channel has its own row.

    // The intensities are in the column of that name, or in those of the first pattern that matches, or in all that mean nothing else.
    Header intensity;         ///< The first that the file has is read, unless the user names another.
    Header other_intensities; ///< Read only if named.
    std::vector<ColumnPattern> patterns;
    bool other_columns = false;
    Header ignored;
    Header intensity_prefixes; ///< If given, no other column has a value for each feature.
    Header normalised;         ///< Those of the names above that the program has normalised.
    /// Why there are no raw values and how to get them, as the end of a sentence. If set with `other_columns`, those are normalised.
    std::string_view about_raw_values;
    Header scale_witness;          ///< A column of intensities that is logged whenever the samples' are, to base 2.
    bool files_in_comment = false; ///< A line above the header gives the file of each numbered column.
    Repeats repeats = Repeats::Largest;
    bool one_value_per_run = false; ///< Many repeats that differ are then a sign of labels that were not recognised.

    std::vector<SpectrumScore> scores;
    std::vector<Header> distinguishing; ///< Spectra that differ only here are not copies of each other.
    std::vector<RowFilter> filters;
    bool filters_by_run = false; ///< A filter may also have a column for each run, headed as the intensities are.
    std::vector<Header> design;  ///< Columns that describe the sample, the condition first; each is named by its first spelling.

    std::string_view caution; ///< What every user of such a table is warned of, after the file's name.

    std::optional<SiteColumns> sites; ///< Set for a table of sites.
    Localization localization;
    Header modifications_for_sites; ///< `modifications` for -level site, where peptides are otherwise named without them.

    /// A row holds one run's values.
    [[nodiscard]] bool isLong() const { return !run.empty(); }
  };

  /// In the order in which they are tried.
  [[nodiscard]] const std::vector<TableFormat>& tableFormats();
}
