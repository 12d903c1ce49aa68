#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    /// A search heads its columns `Area x`, and a quantification `x Area`. The means of its groups follow the sample profile.
    TableFormat peaksTable(std::string_view name)
    {
      const Header protein{"Accession", "Protein Accession"};
      return {
          .name = name,
          .signature = {{"-10lgP", "X.10lgP", "Sample Profile*", "#Unique", "Avg. Area"}},
          .protein = protein,
          .gene = {"Gene"},
          .description = {"Description"},
          .intensity = {"Normalized Area", "Area", "Intensity"},
          .patterns = {{R"(%[\W_]+(?:(.+?)[\W_]+)?(?:TMT|iTRAQ)[^\W_]*[\W_](1[1-3]\d[NCD]{0,2})\W?)", 1, 2},
                       {R"(%[\W_]+([^\W_].*))", 1},
                       {R"((.+)[\W_]%)", 1}},
          .ignored = {"Avg. Area", "Avg. Intensity", "*Ion Intensity"},
          .before = {"Sample Profile*"},
          .normalised = {"Normalized Area"},
          .about_raw_values = "PEAKS has normalised them; choose no normalisation in its result, and export it again",
          .filters = {{protein, Rule::Contains, {"#DECOY#"}, Reason::decoy}, {protein, Rule::Contains, {"#CONTAM#"}, Reason::contaminant}}};
    }

    /// The tables of peptides and of features list all proteins in one cell.
    TableFormat peaksPeptides()
    {
      TableFormat format = peaksTable("PEAKS peptides");
      format.protein = {"Accession"};
      format.list_separator = ':';
      format.ungrouped = true;
      format.peptide = {"Peptide"};
      format.charge = {"z"};
      return format;
    }

    TableFormat proteinPeptides()
    {
      TableFormat format = peaksPeptides();
      format.name = "PEAKS protein-peptides";
      format.protein = {"Protein Accession"};
      format.list_separator = ';';
      format.repeated_by_parent = format.peptide;
      format.filters.push_back(sharedIf({"Unique"}, Rule::Is, {"N", "false"}));
      return format;
    }

    /// A quantification up to PEAKS X heads the samples of its peptides by their names alone.
    TableFormat withBareNames(TableFormat format)
    {
      format.signature = {{"Avg. Area", "Avg. Intensity"}, format.before};
      format.after = format.signature.front();
      format.intensity = {};
      format.other_columns = true;
      return format;
    }

    /// In a table of peptides, which counts spectra or features, 'Source File' is only that of the best.
    TableFormat spectra()
    {
      TableFormat format = peaksPeptides();
      format.name = "PEAKS PSMs or precursors";
      format.without = {"#Spec*", "#Feature*", "#Precursor*"};
      format.run = {"Source File"};
      format.intensity = {"Area"};
      format.patterns = {};
      return format;
    }

    /// A row for each member of a group.
    TableFormat peaksProteins()
    {
      TableFormat format = peaksTable("PEAKS proteins");
      format.without = {"Peptide"};
      format.repeated_by_parent = {"Protein Group"};
      format.count = {"#Peptides"};
      format.filters.push_back({{"Top"}, Rule::Is, {"false", "falsch", "N"}, "no top protein of its group"});
      return format;
    }
  }

  std::vector<TableFormat> peaksFormats()
  {
    return {proteinPeptides(), peaksPeptides(), withBareNames(proteinPeptides()), withBareNames(peaksPeptides()),
            spectra(),         peaksProteins()};
  }
}
