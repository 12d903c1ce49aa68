#pragma once
// The table formats, as descriptions: which headers identify each, and which column means what.

#include <diffquant/io/MeasurementsBuilder.h>

namespace DiffQuant
{
  /// The spellings of one header, the preferred first. Case, spaces and punctuation do not count. A * at the start or the end stands
  /// for any text; if that fits several columns, it names none of them alone.
  using Header = std::vector<std::string_view>;

  struct RowFilter
  {
    /// Which cells it takes. A missing number is neither above nor below anything.
    enum class Rule
    {
      Is,       ///< One of `words`, in any case.
      IsNot,    ///< The empty word stands for any missing value.
      Contains, ///< One of `words`.
      Below,    ///< `limit`
      Above,
      AboveCutoff,       ///< The larger of -max_qvalue and `limit`. If the first rows have only `words`, it was not computed.
      AboveChannelCutoff ///< -max_channel_qvalue
    };
    enum class Effect
    {
      Drop,
      CallShared, ///< See Feature::called_shared.
      Refuse      ///< The whole file; the reason ends in the remedy.
    };

    Header column; ///< A filter whose column is absent does not apply.
    Rule rule;
    Header words;
    std::string_view reason;
    Effect effect = Effect::Drop;
    double limit = 0;
    Header names; ///< If set, the column holds lists of numbers, and those count that this list calls by one of `words`.
    /// If set, the filter applies only while this column names the proteins.
    std::string_view with_protein_column;
  };

  /// What tells a format from another with the same header: most of the first cells of this column.
  struct Sign
  {
    Header column;
    bool (*holds)(std::string_view cell) = nullptr;
  };

  /// For a table that should have one value for each feature and run.
  struct RepeatWarning
  {
    double share = 0;        ///< Of the rows, up to which a second value is no sign of anything.
    std::string_view advice; ///< Empty for no warning.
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
    Header own_names;   ///< If set, `own` holds lists, and the least counts that this list calls a localization_probability.
    Header in_sequence; ///< Likewise for each residue, as probabilityOfSites reads them.
    /// The same, with a column for each modification: an expression for the whole header, whose first group names it.
    std::string_view of_modification;
    ColumnPattern by_run; ///< In a table with a column per run, how those of `own` or `in_sequence` are headed.
  };

  struct TableFormat
  {
    /// What the user must have asked for.
    enum class Occasion
    {
      Any,
      Ratios, ///< The values are the program's own ratios of two labels.
      Sites   ///< -level site
    };

    std::string_view name;
    std::vector<Header> signature; ///< Needed besides `protein`, `peptide`, `run`, `channel` and the intensities, where these are given.
    Header without;                ///< A table with one of these is in another format.
    Sign sign;
    Occasion occasion = Occasion::Any;
    bool ours = false; ///< Peptide names are labels, groups are ours to form, and the design says what is isobaric.

    Header protein;
    Header all_parents;           ///< Where `protein` is the program's choice among them.
    Header other_parents;         ///< Those besides `protein`; commas between.
    char list_separator = ';';    ///< Between the proteins of a cell.
    bool ungrouped = false;       ///< `protein` lists all parents of a peptide, and the groups are ours to form.
    Header repeated_by_parent;    ///< Rows that agree in this column and their values are one feature, each with one of its parents.
    Header peptide;               ///< None in a protein table. The next spelling fills an empty cell.
    Header modifications;         ///< Appended to the peptide's name.
    Header modification_sites;    ///< Their positions, as AlphaBase lists them; they then go into the sequence.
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
    Header label; ///< The MS1 label of a row. Optional.
    /// Where the channels of `patterns` are no reporters, or the columns are reporters though they name no channel.
    LabelKind labels = LabelKind::None;
    bool heavy_is_standard = false; ///< Unless `design` gives it a condition of its own.
    Header spectrum;                ///< Tells apart the spectra or peaks of a peptide ion when each channel has its own row.

    // The intensities are in the column of that name, or in those of the first pattern that matches, or in all that mean nothing else.
    Header intensity;         ///< The first that the file has is read, unless the user names another.
    Header other_intensities; ///< Read only if named.
    std::vector<ColumnPattern> patterns;
    bool other_columns = false;
    Header ignored;            ///< These hold no intensities,
    Header after;              ///< nor do those up to this column
    Header before;             ///< or from this one on, where the table has them.
    Header intensity_prefixes; ///< If given, no other column has a value for each feature.
    Header normalised;         ///< Those of the names above that the program has normalised.
    /// Why there are no raw values and how to get them, as the end of a sentence. If set with `other_columns`, those are normalised.
    std::string_view about_raw_values;
    Header scale_witness;          ///< A column of intensities that is logged whenever the samples' are, to base 2.
    bool files_in_comment = false; ///< A line above the header gives the file of each numbered column.
    Repeats repeats = Repeats::Largest;
    RepeatWarning if_repeated;

    std::vector<SpectrumScore> scores;
    std::vector<Header> distinguishing; ///< Spectra that differ only here are not copies of each other.
    std::vector<RowFilter> filters;
    bool filters_by_run = false; ///< A filter may also have a column for each run, headed as the intensities are.
    bool unfiltered = false;     ///< The program leaves it to the user to filter by q-values.
    std::vector<Header> design;  ///< Columns that describe the sample, the condition first; each is named by its first spelling.

    std::string_view caution; ///< What every user of such a table is warned of, after the file's name.

    std::optional<SiteColumns> sites; ///< Set for a table of sites.
    Localization localization;

    /// A row holds one run's values.
    [[nodiscard]] bool isLong() const { return !run.empty(); }
    [[nodiscard]] bool isLabelled() const { return labels == LabelKind::Ms1; }
  };

  /// In the order in which they are tried.
  [[nodiscard]] const std::vector<TableFormat>& tableFormats();
}
