#include <diffquant/io/table/formats/Programs.h>

#include <array>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    RowFilter sharedUnlessOne(const Header& count, std::string_view protein_column)
    {
      RowFilter filter = sharedIf(count, Rule::IsNot, {"1", "1.0", "1,0"});
      filter.with_protein_column = protein_column;
      return filter;
    }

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
              .filters = {ifMarked({"Contaminant"}, Reason::contaminant), byQValue({"Percolator q-Value", "q-Value", "Qvality q-value"}),
                          sharedUnlessOne({"# Proteins", "Number of Proteins"}, "Protein Accessions"),
                          sharedUnlessOne({"# Protein Groups", "Number of Protein Groups"}, "Master Protein Accessions")}};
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
      format.modifications = {};
      format.intensity = {"Abundance"};
      format.patterns = {{R"(% (1[1-3]\d[NCD]{0,2}))", 0, 1}, {R"(X?(1[1-3]\d[NCD]{0,2}))", 0, 1}};
      format.scores = {{{"Isolation Interference [%]", "Isolation Interference in Percent"}, -1}, {{"Ions Score"}}};
      // Old versions call a good spectrum unique, and new ones say nothing of it.
      const Header shared{"Not Unique", "NotUnique", "Shared"};
      RowFilter rejected{{"Quan Info"}, Rule::IsNot, shared, "Proteome Discoverer rejected their quantities ('Quan Info')"};
      rejected.words.insert(rejected.words.end(), {"", "Unique"});
      format.filters.push_back(rejected);
      format.filters.push_back(sharedIf({"Quan Info"}, Rule::Is, shared));
      return format;
    }

    TableFormat isobaricPsmsForSites()
    {
      TableFormat format = discovererPsms(true);
      format.occasion = TableFormat::Occasion::Sites;
      format.modifications = {"Modifications"};
      return format;
    }

    /// With a column per file and channel, headed `Abundance: F1: 126, Sample, drug`.
    TableFormat wide(TableFormat format, bool labelled)
    {
      if (labelled) format.labels = LabelKind::Ms1;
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
      Header master = wordsForYes();
      master.insert(master.end(), {"", "IsMasterProtein", "Master Protein"});
      TableFormat format = wide(
          {.name = "Proteome Discoverer proteins",
           .signature = {{"# Peptides", "Number of Peptides", "# Unique Peptides", "Number of Unique Peptides", "Master", "Exp. q-value*"}},
           .protein = {"Accession"},
           .count = count,
           .gene = {"Gene Symbol", "Gene"},
           .description = {"Description"},
           .filters = {ifMarked({"Contaminant"}, Reason::contaminant),
                       {{"Master"}, Rule::IsNot, master, "no master protein"},
                       byQValue({"Exp. q-value: Combined", "Exp. q-value"}, Reason::uncertain_protein)}},
          labelled);
      if (!labelled)
        format.patterns.push_back({R"(%[\W_]+(?!Ratio|(?:CV|Count|Standard Error)[\W_])([^\W_].*))", 1}); // samples named by the user
      return format;
    }

    TableFormat grouped(TableFormat format)
    {
      format.intensity = format.normalised = {"Abundances (Grouped)"};
      format.caution = "has grouped abundances, each of which may be the mean of several replicates and would then count as one sample. "
                       "Unless each group is one sample, show the column Abundances before you export the table.";
      return format;
    }

    /// The user has renamed the columns of the samples, and kept those that filter.
    TableFormat renamedProteins()
    {
      TableFormat format = discovererProteins(false);
      format.signature = {{"Master", "Protein FDR Confidence*", "Exp. q-value*"},
                          {"# Peptides", "Number of Peptides", "Exp. q-value*", "Contaminant", "Description"}};
      format.without = {"peptide", "site", "count", "Sequence window"};
      format.ours = format.other_columns = true;
      format.intensity = {};
      format.about_raw_values = "";
      format.ignored = {"Checked",
                        "Master",
                        "Contaminant",
                        "Protein FDR Confidence*",
                        "Exp. q-value*",
                        "Sum PEP Score",
                        "Coverage*",
                        "# Peptides*",
                        "# PSMs*",
                        "# Unique Peptides",
                        "# Razor Peptides",
                        "# Protein*",
                        "# AAs",
                        "Number of*",
                        "MW [kDa]",
                        "MW in kDa",
                        "calc. pI",
                        "Score Sequest*",
                        "Score Mascot*",
                        "Found in*",
                        "Abundance Ratio*",
                        "Marked as",
                        "Modifications"};
      return format;
    }
  }

  std::vector<TableFormat> discovererFormats()
  {
    const TableFormat peptides = discoverer("Proteome Discoverer peptide groups");
    std::vector<TableFormat> formats{isobaricPsmsForSites(), discovererPsms(true), discovererPsms(false)};
    const std::array tables{wide(peptides, true), wide(peptides, false), discovererProteins(true), discovererProteins(false)};
    formats.insert(formats.end(), tables.begin(), tables.end());
    for (const TableFormat& table : tables) formats.push_back(grouped(table));
    formats.push_back(renamedProteins());
    return formats;
  }
}
