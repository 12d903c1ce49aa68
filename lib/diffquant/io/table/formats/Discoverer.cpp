#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    TableFormat discoverer(std::string_view name)
    {
      return {.name = name,
              .protein = {"Master Protein Accessions", "Protein Accessions"},
              .all_parents = {"Protein Accessions"},
              .peptide = {"Annotated Sequence", "Sequence"},
              .modifications = {"Modifications"},
              .charge = {"Charge"},
              .description = {"Master Protein Descriptions"},
              .described = {"Master Protein Accessions"},
              .filters = {{{"Contaminant"}, Rule::Marked, Reason::contaminant},
                          {{"Percolator q-Value", "q-Value", "Qvality q-value"}, Rule::AboveCutoff, Reason::uncertain},
                          {{"# Proteins", "Number of Proteins"}, Rule::NotOne, "", "Protein Accessions"},
                          {{"# Protein Groups", "Number of Protein Groups"}, Rule::NotOne, "", "Master Protein Accessions"}}};
    }

    TableFormat discovererPsms(bool isobaric)
    {
      TableFormat format = discoverer("Proteome Discoverer PSMs");
      format.run = {"Spectrum File", "File ID"};
      format.run_aliases = {{"File ID"}};
      if (!isobaric)
      {
        format.intensity = {"Precursor Abundance", "Precursor Area", "Intensity"};
        return format;
      }
      // MSstatsTMT's rules
      format.protein = {"Protein Accessions", "Master Protein Accessions"};
      format.modifications = {};
      format.patterns = {{R"(Abundance (1[1-3]\d[NCD]{0,2}))", 0, 1}, {R"(X?(1[1-3]\d[NCD]{0,2}))", 0, 1}};
      format.scores = {{{"Isolation Interference [%]", "Isolation Interference in Percent"}, -1}, {{"Ions Score"}}};
      format.filters.push_back({{"Quan Info"}, Rule::NotUnique});
      return format;
    }

    TableFormat discovererPeptides()
    {
      TableFormat format = discoverer("Proteome Discoverer peptide groups");
      format.patterns = {{R"(Abundance (F\d+)[\W_]+(1[1-3]\d[NCD]{0,2})(?:[\W_].*)?)", 1, 2},
                         {R"(Abundance (F\d+)(?:[\W_].*)?)", 1},
                         {R"(Abundances Normalized (F\d+)[\W_]+(1[1-3]\d[NCD]{0,2})(?:[\W_].*)?)", 1, 2},
                         {R"(Abundances Normalized (F\d+)(?:[\W_].*)?)", 1}};
      return format;
    }
  }

  std::vector<TableFormat> discovererFormats()
  {
    return {discovererPsms(true), discovererPsms(false), discovererPeptides()};
  }
}
