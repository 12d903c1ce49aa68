#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    /// MetaMorpheus writes the same tables, with All before their names. A group has | between its proteins, and ; separates groups.
    TableFormat flashLfq(std::string_view name, const Header& protein)
    {
      return {.name = name,
              .protein = protein,
              .gene = {"Gene Names", "Gene Name"},
              .intensity = {"Intensity"},
              .patterns = {{R"(%[\W_](.+))", 1}},
              .filters = {{protein, Rule::Is, {"UNDEFINED"}, "no protein"}}};
    }

    TableFormat flashLfqPeptides(std::string_view name, const Header& protein)
    {
      TableFormat format = flashLfq(name, protein);
      format.signature = {{"Base Sequence"}};
      format.peptide = {"Full Sequence", "Sequence"};
      format.filters.push_back(sharedIf(protein, Rule::Contains, {";"}));
      return format;
    }

    /// A peak covers all charges, so the one at which it was identified makes no feature. FlashLFQ too takes a peptide's largest.
    TableFormat flashLfqPeaks()
    {
      TableFormat format = flashLfqPeptides("FlashLFQ peaks", {"Protein Group"});
      format.run = {"File Name"};
      format.intensity = {"Peak intensity"};
      format.patterns = {};
      format.filters.insert(
          format.filters.end(),
          {ifMarked({"Decoy Peptide"}, Reason::decoy),
           ifMarked({"Random RT"}, Reason::decoy),
           byQValue({"PIP Q-Value", "MBR Q-Value"}),
           {.column = {"Full Sequences Mapped"}, .rule = Rule::Above, .reason = "one peak for several peptides", .limit = 1}});
      return format;
    }

    TableFormat flashLfqProteins()
    {
      TableFormat format = flashLfq("FlashLFQ proteins", {"Protein Groups"});
      format.signature = {format.protein, {"Organism", "Gene Name"}};
      format.without = {"*Sequence"};
      return format;
    }

    /// It lists every group, however uncertain.
    TableFormat metaMorpheusGroups()
    {
      const Header kind{"Protein Decoy/Contaminant/Target"};
      TableFormat format = flashLfq("MetaMorpheus protein groups", {"Protein Accession"});
      format.signature = {{kind.front(), "Protein QValue", "Number of Proteins in Group"}};
      format.list_separator = '|';
      format.count = {"Number of Peptides"};
      format.gene = {"Gene"};
      format.description = {"Protein Full Name"};
      format.filters = {{kind, Rule::Contains, {"D"}, Reason::decoy},
                        {kind, Rule::Is, {"C"}, Reason::contaminant},
                        byQValue({"Protein QValue"}, Reason::uncertain_protein)};
      format.unfiltered = true;
      return format;
    }
  }

  std::vector<TableFormat> flashLfqFormats()
  {
    return {flashLfqPeaks(), flashLfqPeptides("FlashLFQ peptides", {"Protein Groups"}), flashLfqProteins(), metaMorpheusGroups()};
  }
}
