#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    TableFormat maxQuant(std::string_view name, bool evidence, bool isobaric)
    {
      TableFormat format{.name = name,
                         .protein = {"Leading razor protein", "Proteins"},
                         .all_parents = {"Proteins"},
                         .peptide = {"Modified sequence", "Sequence"},
                         .charge = {"Charge"},
                         .gene = {"Gene names"},
                         .description = {"Protein names"},
                         .described = {"Proteins"},
                         .group_ids = {"Protein group IDs"},
                         .filters = {{{"Reverse", "Decoy"}, Rule::Marked, Reason::decoy},
                                     {{"Potential contaminant", "Contaminant"}, Rule::Marked, Reason::contaminant},
                                     {{"Ratio H/L"}, Rule::Unsupported, Reason::multiplexed}}};
      if (evidence)
      {
        format.run = {"Raw file"};
        format.run_aliases = {{"Experiment"}};
      }
      else format.signature = {{"Leading razor protein", "Unique (Groups)", "Protein group IDs"}};
      if (evidence && isobaric) // MSstatsTMT's rules
      {
        format.protein = {"Proteins", "Leading proteins", "Leading razor protein"};
        format.patterns = {{R"(Reporter intensity corrected (\d+))", 0, 1, "channel"}};
        format.scores = {{{"Score"}}};
        format.distinguishing = {{"Modifications"}, {"Intensity"}};
        format.filters.push_back({{"Protein group IDs"}, Rule::SeveralIds});
      }
      else if (evidence)
      {
        format.intensity = {"Intensity"};
        format.repeats = Repeats::Sum; // as MaxQuant does for peptides.txt
      }
      else if (isobaric)
        format.patterns = {{R"(Reporter intensity corrected (\d+)[\W_](.+))", 2, 1, "channel"},
                           {R"(Reporter intensity corrected (\d+))", 0, 1, "channel"}};
      else format.patterns = {{R"(Intensity[\W_](.+))", 1}, {R"(LFQ intensity[\W_](.+))", 1}};
      return format;
    }

    TableFormat maxQuantProteins(bool isobaric)
    {
      TableFormat format = maxQuant("MaxQuant proteinGroups", false, isobaric);
      format.signature = {{"Razor + unique peptides", "Peptides"}};
      format.protein = {"Majority protein IDs", "Protein IDs"};
      format.all_parents = format.described = format.peptide = format.charge = format.group_ids = {};
      format.count = {"Razor + unique peptides", "Peptides"};
      format.description = {"Protein names", "Fasta headers"};
      if (!isobaric) std::swap(format.patterns.front(), format.patterns.back());
      format.filters.push_back({{"Only identified by site"}, Rule::Marked, "only identified by a modification site"});
      return format;
    }
  }

  std::vector<TableFormat> maxQuantFormats()
  {
    return {maxQuantProteins(true),
            maxQuantProteins(false),
            maxQuant("MaxQuant evidence", true, true),
            maxQuant("MaxQuant evidence", true, false),
            maxQuant("MaxQuant peptides", false, true),
            maxQuant("MaxQuant peptides", false, false)};
  }
}
