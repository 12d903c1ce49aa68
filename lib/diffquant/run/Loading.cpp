#include <diffquant/design/DesignEntries.h>
#include <diffquant/run/Loading.h>

namespace DiffQuant
{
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
        Option::of("max_qvalue", reading.max_qvalue, "<q>", "For other programs' tables: leave out identifications with a larger q-value.")
            .within(0, 1),
        Option::choice("intensities", reading.scale, scales,
                       "The scale of a table's intensities. 'auto' is linear, but refuses values that look logged.")};
    for (Option& option : options) option.rare = true;
    return options;
  }

  OptionList bindDesignOptions(DesignOptions& design, ContrastOptions& contrasts)
  {
    const Choices<bool> subject_rules{{"auto", false}, {"independent", true}};
    return {
        Option::of("condition", design.condition, "<columns>",
                   "Design columns that name the groups; several are joined with '.'. By default 'condition', 'MSstats_Condition' or "
                   "an SDRF's factor values."),
        Option::of(
            "contrasts", contrasts.texts, "<list>",
            "Comparisons such as 'B vs A' or 'name = (B + C)/2 - A'. By default every pair, the later against the earlier in the design."),
        Option::of("control", contrasts.control, "<condition>", "Instead of -contrasts: compare every condition with this one."),
        Option::of("blocks", design.blocks, "<columns>",
                   "Design columns to adjust for as categories, such as batch; 'subject' pairs samples."),
        Option::of("covariates", design.covariates, "<columns>", "Design columns to adjust for as numbers, such as age."),
        Option::choice("subjects", design.independent_subjects, subject_rules,
                       "'auto' follows the design's subject column; 'independent' makes every sample its own subject.")
            .advanced(),
        Option::of("reference", design.reference, "<condition>", "The condition of the pooled reference channels, which are not tested.")
            .advanced()};
  }

  LoadedInput loadInput(const Reader& reader, std::optional<DesignTable> table, ReadOptions options, RunLog& log)
  {
    if (table) options.run_of_column = runOfColumn(*table);
    Input input = reader(options, log);
    if (!table) table = std::move(input.design);
    return {std::move(input.measurements), std::move(table)};
  }

  Contrasts contrastsOf(const Design& design, const ContrastOptions& options)
  {
    Contrasts contrasts = chooseContrasts(design.conditions, options.texts, options.control);
    refuseConfounding(design, contrasts);
    return contrasts;
  }
}
