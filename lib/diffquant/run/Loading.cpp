#include <diffquant/design/Contrasts.h>
#include <diffquant/design/DesignEntries.h>
#include <diffquant/run/Loading.h>

namespace DiffQuant
{
  namespace
  {
    const Choices<bool> subject_rules{{"auto", false}, {"independent", true}};
    const Choices<IntensityScale> scales{{"auto", IntensityScale::Auto},
                                         {"linear", IntensityScale::Linear},
                                         {"log2", IntensityScale::Log2},
                                         {"log10", IntensityScale::Log10},
                                         {"ln", IntensityScale::Ln}};
  }

  Options optionsOfReading()
  {
    return {
        Option::file("in_protein_groups", {"txt", "tsv", "csv"}, "MaxQuant's proteinGroups.txt, to filter its evidence.").advanced(),
        Option::text("protein_column", "<header>", "",
                     "For other programs' tables: the column that names the protein, if not the usual one.")
            .advanced(),
        Option::numeric(Option::Kind::Number, "max_qvalue", "<q>", {default_max_qvalue},
                        "For other programs' tables: leave out identifications with a larger q-value.")
            .advanced()
            .within(0, 1),
        Option::choice("intensities", scales, "The scale of a table's intensities. 'auto' is linear, but refuses values that look logged.")
            .advanced()};
  }

  Options optionsOfDesign()
  {
    return {
        Option::texts("condition", "<columns>",
                      "Design columns that name the groups; several are joined with '.'. By default 'condition', 'MSstats_Condition' or "
                      "an SDRF's factor values."),
        Option::texts(
            "contrasts", "<list>",
            "Comparisons such as 'B vs A' or 'name = (B + C)/2 - A'. By default every pair, the later against the earlier in the design."),
        Option::text("control", "<condition>", "", "Instead of -contrasts: compare every condition with this one."),
        Option::texts("blocks", "<columns>", "Design columns to adjust for as categories, such as batch; 'subject' pairs samples."),
        Option::texts("covariates", "<columns>", "Design columns to adjust for as numbers, such as age."),
        Option::choice("subjects", subject_rules,
                       "'auto' follows the design's subject column; 'independent' makes every sample its own subject.")
            .advanced(),
        Option::text("reference", "<condition>", default_reference, "The condition of the pooled reference channels, which are not tested.")
            .advanced()};
  }

  LoadedInput loadInput(const Reader& reader, std::optional<DesignTable> table, const Settings& settings, bool all_parents, RunLog& log)
  {
    ReadOptions options{settings.text("in_protein_groups"), settings.text("protein_column"), settings.number("max_qvalue"),
                        settings.choice("intensities", scales), all_parents};
    if (table) options.run_of_column = runOfColumn(*table);
    Input input = reader(options, log);
    if (!table) table = std::move(input.design);
    return {std::move(input.measurements), std::move(table)};
  }

  DesignOptions designOptions(const Settings& settings)
  {
    return {settings.texts("condition"), settings.texts("blocks"), settings.texts("covariates"), settings.choice("subjects", subject_rules),
            settings.text("reference")};
  }

  Contrasts contrastsOf(const Design& design, const Settings& settings)
  {
    Contrasts contrasts = chooseContrasts(design.conditions, settings.texts("contrasts"), settings.text("control"));
    refuseConfounding(design, contrasts);
    return contrasts;
  }
}
