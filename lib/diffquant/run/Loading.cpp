#include <diffquant/base/Error.h>
#include <diffquant/design/RunKey.h>
#include <diffquant/io/Fasta.h>
#include <diffquant/io/ReadingParagraph.h>
#include <diffquant/io/Regroup.h>
#include <diffquant/prepare/FilledGaps.h>
#include <diffquant/prepare/JudgeNumbers.h>
#include <diffquant/prepare/StoredMeans.h>
#include <diffquant/run/Level.h>
#include <diffquant/run/Loading.h>

namespace DiffQuant
{
  namespace
  {
    /// For a look back at the design that an input was made with. Its faults are for the real use of the design to report.
    std::optional<Design> tryDesign(const DesignTable& table, const Measurements& measurements, const DesignOptions& options)
    {
      try
      {
        RunLog unheard;
        return resolveDesign(table, measurements, options, unheard);
      }
      catch (const Error&)
      {
        return std::nullopt;
      }
    }

    /// Which of a table's columns are wanted, where the options on the design say so.
    ReadOptions withNeedsOfDesign(ReadOptions options, const std::optional<DesignTable>& table, const DesignOptions& design)
    {
      options.ratios = design.ratios;
      options.channels_wanted = table && interpretDesign(*table).isobaric;
      for (const std::vector<std::string>* names : {&design.condition, &design.blocks, &design.covariates, &design.slopes})
        options.trait_columns.insert(options.trait_columns.end(), names->begin(), names->end());
      for (const std::string& choice : design.select) options.trait_columns.push_back(choice.substr(0, choice.find('=')));
      options.trait_columns.push_back(design.sample_column);
      if (!table) options.sample_column = design.sample_column;
      return options;
    }
  }

  OptionList bindReadOptions(ReadOptions& reading)
  {
    const Choices<IntensityScale> scales{{"auto", IntensityScale::Auto},
                                         {"linear", IntensityScale::Linear},
                                         {"log2", IntensityScale::Log2},
                                         {"log10", IntensityScale::Log10},
                                         {"ln", IntensityScale::Ln}};
    OptionList options{
        Option::file("in_protein_groups", reading.protein_groups, {"txt", "tsv", "csv"},
                     "MaxQuant's proteinGroups.txt, to filter its evidence."),
        Option::of("protein_column", reading.protein_column, "<header>",
                   "For other programs' tables: the column that names the protein, if not the usual one."),
        Option::of("intensity_column", reading.intensity_column, "<name>",
                   "For other programs' tables: which intensity to read, such as 'Precursor.Quantity'. Leave the sample's name out: 'iBAQ' "
                   "for 'iBAQ sample1'."),
        Option::files("in_fasta", reading.fasta_files, {"fasta"},
                      "Protein databases, for the genes and descriptions that the input lacks, and the positions of sites.")
            .scoped(Option::Scope::Question),
        Option::of("max_qvalue", reading.max_qvalue, "<q>", "For other programs' tables: leave out identifications with a larger q-value.")
            .within(0, 1),
        Option::of("max_channel_qvalue", reading.max_channel_qvalue, "<q>",
                   "For plexDIA: leave out values with a larger Channel.Q.Value. DIA-NN's manual suggests 0.01 to 0.5.")
            .within(0, 1),
        Option::choice("intensities", reading.scale, scales,
                       "The scale of a table's intensities. 'auto' is linear, but refuses values that look logged."),
        Option::choice("decimal_mark", reading.decimal_mark, Choices<char>{{"auto", 0}, {"point", '.'}, {"comma", ','}},
                       "The decimal mark of a table. 'auto' goes by its numbers, and refuses one such as 1.040 if they leave a doubt."),
        Option::of("sheet", reading.sheet, "<name>", "The sheet to read, if several sheets of the workbook hold tables."),
        Option::flag("transposed", reading.transposed,
                     "The table has a row per sample and a column per protein. Its other columns can serve as the design."),
        Option::of("keep_columns", reading.keep_columns, "<headers>",
                   "Columns of the table, such as 'Sequence window', to carry into the CSV.")
            .scoped(Option::Scope::Question),
        Option::of("missing_values", reading.missing_values, "<list>",
                   "Imputed values that should be read as missing again: give the numbers, 'sample' for a value that each sample repeats, "
                   "or 'row' for each row's repeated minimum.")};
    for (Option& option : options) option.rare = true;
    return options;
  }

  LoadedInput loadInput(const Reader& reader, std::optional<DesignTable> table, ReadOptions options, const DesignOptions& design,
                        RunLog& log)
  {
    options = withNeedsOfDesign(std::move(options), table, design);
    Input input = reader(options, log);
    if (table) fitToInput(*table, input.measurements, design, log);
    if (options.raw_wanted && !input.measurements.normalised_by.empty())
      log.warn("-normalization none takes the values as they are, but those of {} were normalised already in the table that they came "
               "from ({}). Give that table instead.",
               input.measurements.source, input.measurements.normalised_by);
    settleLevel(input, annotateFromFasta(input.measurements.catalog, options.fasta_files, log), options.level, log);
    if (input.measurements.kind.normalised && !input.measurements.means_recorded && input.design)
      if (const std::optional<Design> own = tryDesign(*input.design, input.measurements, {})) inferStoredMeans(input.measurements, *own);
    if (table && input.design) table->ratios = input.design->ratios; // a new design does not change what the values are
    const bool arranged = !table && (!input.design || input.measurements.kind.isIsobaric()); // as our mzTab is, by its own design
    if (!table) table = input.design;
    const bool regrouped = !arranged && regroupColumns(input.measurements, runOfColumn(*table, input.measurements), log);
    return {.measurements = std::move(input.measurements),
            .table = std::move(table),
            .own_table = std::move(input.design),
            .regrouped = regrouped,
            .proteome = std::move(input.proteome),
            .kept = std::move(input.kept),
            .tables = std::move(options.tables)};
  }

  Design applyDesign(LoadedInput& input, const ReadOptions& reading, const DesignOptions& options, RunLog& log)
  {
    Design design = resolveDesign(input.table.value(), input.measurements, options, log);
    judgeNumbers(input.measurements, design, log);
    log.info("Design: {}.", describeDesign(design));
    input.measurements.preparation.add(describeReading(reading, log).text());
    blankFilledGaps(input.measurements, design, reading.missing_values, log);
    return design;
  }

  bool keepsOwnDesign(const LoadedInput& input, const Design& design, const DesignOptions& options)
  {
    if (input.regrouped || !input.own_table) return !input.regrouped;
    const std::optional<Design> own = tryDesign(*input.own_table, input.measurements, {});
    const bool same_rule = options.subjects != SubjectRule::Independent && input.own_table->subjects != "independent";
    return own && isSameStudy(*own, design, same_rule);
  }

}
