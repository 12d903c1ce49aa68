#include "InputTool.h"

#include <diffquant/io/DesignFile.h>
#include <diffquant/io/openms/OpenMsReader.h>
#include <diffquant/model/Error.h>
#include <diffquant/prepare/Contrasts.h>
#include <diffquant/prepare/DesignEntries.h>

namespace DiffQuant
{
  namespace
  {
    const Choices<bool> readers{{"streaming", false}, {"openms", true}};
    const Choices<bool> subject_rules{{"auto", false}, {"independent", true}};
    const Choices<IntensityScale> scales{{"auto", IntensityScale::Auto},
                                         {"linear", IntensityScale::Linear},
                                         {"log2", IntensityScale::Log2},
                                         {"log10", IntensityScale::Log10},
                                         {"ln", IntensityScale::Ln}};
  }

  void InputTool::registerInputs_()
  {
    registerInput_("in",
                   "Quantified peptides or proteins: consensusXML, mzTab, or a table of your own or from another program. May be gzipped.",
                   {"consensusXML", "mzTab", "tsv", "csv", "txt"}, true);
    registerInput_("design",
                   "Sample table, OpenMS experimental design or SDRF, as text or .xlsx. Not needed if the input names its conditions.",
                   {"tsv", "csv", "txt", "xlsx"});
  }

  void InputTool::registerDesignOptions_()
  {
    registerStringList_("condition", "<columns>", {},
                        "Design columns that name the groups; several are joined with '.'. By default 'condition', 'MSstats_Condition' or "
                        "an SDRF's factor values.",
                        false);
    registerStringList_(
        "contrasts", "<list>", {},
        "Comparisons such as 'B vs A' or 'name = (B + C)/2 - A'. By default every pair, the later against the earlier in the design.",
        false);
    registerStringOption_("control", "<condition>", "", "Instead of -contrasts: compare every condition with this one.", false);
    registerStringList_("blocks", "<columns>", {}, "Design columns to adjust for as categories, such as batch; 'subject' pairs samples.",
                        false);
    registerStringList_("covariates", "<columns>", {}, "Design columns to adjust for as numbers, such as age.", false);
    registerChoice_("subjects", subject_rules,
                    "'auto' follows the design's subject column; 'independent' makes every sample its own subject.", true);
    registerStringOption_("reference", "<condition>", default_reference,
                          "The condition of the pooled reference channels, which are not tested.", false, true);
  }

  void InputTool::registerReadingOptions_()
  {
    registerInput_("in_protein_groups", "MaxQuant's proteinGroups.txt, to filter its evidence.", {"txt", "tsv", "csv"}, false, true);
    registerStringOption_("protein_column", "<header>", "",
                          "For other programs' tables: the column that names the protein, if not the usual one.", false, true);
    registerDoubleOption_("max_qvalue", "<q>", default_max_qvalue,
                          "For other programs' tables: leave out identifications with a larger q-value.", false, true);
    setMinFloat_("max_qvalue", 0);
    setMaxFloat_("max_qvalue", 1);
    registerChoice_("intensities", scales, "The scale of a table's intensities. 'auto' is linear, but refuses values that look logged.",
                    true);
    registerChoice_("reader", readers, "Read consensusXML and mzTab by streaming, or with OpenMS's own slower classes.", true);
  }

  LoadedInput InputTool::load_(bool all_parents, RunLog& log) const
  {
    const std::string path = getPath_("in");
    if (path.empty()) throw Error(Fault::MissingOption, "No input was given. Name a consensusXML, mzTab or table with -in.");
    ReadOptions options{getPath_("in_protein_groups"), getStringOption_("protein_column"), getDoubleOption_("max_qvalue"),
                        getChoice_("intensities", scales), all_parents};
    std::optional<DesignTable> table;
    if (!getPath_("design").empty())
    {
      table = readDesignFile(getPath_("design"));
      options.run_of_column = runOfColumn(*table);
    }
    Input input = getChoice_("reader", readers) ? readWithOpenMs(path, options, log) : readInput(path, options, log);
    if (!table) table = std::move(input.design);
    return {std::move(input.measurements), std::move(table)};
  }

  DesignOptions InputTool::designOptions_() const
  {
    return {getList_("condition"), getList_("blocks"), getList_("covariates"), getChoice_("subjects", subject_rules),
            getStringOption_("reference")};
  }

  Contrasts InputTool::contrasts_(const Design& design) const
  {
    Contrasts contrasts = chooseContrasts(design.conditions, getList_("contrasts"), getStringOption_("control"));
    refuseConfounding(design, contrasts);
    return contrasts;
  }
}
