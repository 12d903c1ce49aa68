#include <diffquant/io/table/formats/Programs.h>

#include <utility>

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
      format.localization.in_sequence = {"ptmRS: Best Site Probabilities", "PhosphoRS: Best Site Probabilities"};
      if (!isobaric)
      {
        format.label = {"Quan Channel"};
        format.intensity = {"Precursor Abundance", "Precursor Area", "Intensity"};
        return format;
      }
      // MSstatsTMT's rules
      format.protein = {"Protein Accessions", "Master Protein Accessions"};
      format.modifications_for_sites = std::exchange(format.modifications, {});
      format.intensity = {"Abundance"};
      format.patterns = {{R"(% (1[1-3]\d[NCD]{0,2}))", 0, 1}, {R"(X?(1[1-3]\d[NCD]{0,2}))", 0, 1}};
      format.scores = {{{"Isolation Interference [%]", "Isolation Interference in Percent"}, -1}, {{"Ions Score"}}};
      format.filters.push_back({{"Quan Info"}, Rule::NotUnique});
      return format;
    }

    /// With a column per file and channel, headed `Abundance: F1: 126, Sample, drug`.
    TableFormat wide(TableFormat format, bool labelled)
    {
      format.labelled = labelled;
      format.intensity = {"Abundance", "Abundances (Normalized)", "Abundances (Scaled)"};
      format.normalised = {"Abundances (Normalized)", "Abundances (Scaled)"};
      format.about_raw_values = "these are normalised; show the column Abundances before you export the table";
      if (labelled) format.patterns = {{R"(% (F\d+)[\W_]+(Light|Medium|Heavy)(?:[\W_].*)?)", 1, 2}};
      else format.patterns = {{R"(% (F\d+)[\W_]+(1[1-3]\d[NCD]{0,2})(?:[\W_].*)?)", 1, 2}, {R"(% (F\d+)(?:[\W_].*)?)", 1}};
      return format;
    }

    TableFormat discovererProteins(bool labelled)
    {
      const Header count{"# Peptides", "Number of Peptides", "# Unique Peptides", "Number of Unique Peptides"};
      TableFormat format = wide({.name = "Proteome Discoverer proteins",
                                 .signature = {count},
                                 .protein = {"Accession"},
                                 .count = count,
                                 .gene = {"Gene Symbol", "Gene"},
                                 .description = {"Description"},
                                 .filters = {{{"Contaminant"}, Rule::Marked, Reason::contaminant},
                                             {{"Master"}, Rule::NotMaster, "no master protein"},
                                             {{"Exp. q-value: Combined", "Exp. q-value"}, Rule::AboveCutoff, Reason::uncertain_protein}}},
                                labelled);
      if (!labelled) format.patterns.push_back({R"(%[\W_]+(?!Ratio)([^\W_].*))", 1}); // samples named by the user
      return format;
    }
  }

  std::vector<TableFormat> discovererFormats()
  {
    const TableFormat peptides = discoverer("Proteome Discoverer peptide groups");
    return {discovererPsms(true),  discovererPsms(false),    wide(peptides, true),
            wide(peptides, false), discovererProteins(true), discovererProteins(false)};
  }
}
