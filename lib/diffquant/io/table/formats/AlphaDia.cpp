#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    /// The first spelling is that of version 2, and the second that of version 1. All intensities are directLFQ's.
    TableFormat alphaDia(std::string_view name)
    {
      return {.name = name,
              .protein = {"pg.name", "pg"},
              .gene = {"pg.genes", "genes"},
              .described = {"pg.proteins", "proteins"},
              .about_raw_values = "AlphaDIA normalises them unless that was turned off under search_output",
              .filters = {ifMarked({"precursor.decoy", "decoy"}, Reason::decoy), byQValue({"precursor.qval", "qval"}),
                          byQValue({"pg.qval"}, Reason::uncertain_protein)}};
    }

    Header hashes()
    {
      return {"precursor.mod_seq_charge_hash", "mod_seq_charge_hash", "precursor.mod_seq_hash", "mod_seq_hash"};
    }

    TableFormat ofPeptides(TableFormat format)
    {
      format.all_parents = format.described;
      format.peptide = {"precursor.sequence", "sequence"};
      format.modifications = {"precursor.mods", "mods"};
      format.modification_sites = {"precursor.mod_sites", "mod_sites"};
      format.charge = {"precursor.charge", "charge"};
      return format;
    }

    TableFormat alphaDiaReport(std::string_view name)
    {
      TableFormat format = alphaDia(name);
      format.signature = {format.protein};
      format.run = {"raw.name", "run"};
      return format;
    }

    TableFormat alphaDiaPrecursors()
    {
      TableFormat format = ofPeptides(alphaDiaReport("AlphaDIA precursors"));
      format.label = {"precursor.channel"};
      format.intensity = format.normalised = {"precursor.intensity"};
      format.intensity_prefixes = {"precursor"};
      return format;
    }

    TableFormat alphaDiaPeptides()
    {
      TableFormat format = alphaDiaPrecursors();
      format.name = "AlphaDIA precursors, by peptide";
      format.charge = {};
      format.intensity = format.normalised = {"peptide.intensity"};
      return format;
    }

    /// In version 1, `intensity` is that of the protein group, repeated for each of its precursors.
    TableFormat alphaDiaProteins()
    {
      TableFormat format = alphaDiaReport("AlphaDIA precursors, by protein");
      format.counted = {"precursor.sequence", "sequence"};
      format.intensity = format.normalised = {"pg.intensity", "intensity"};
      format.intensity_prefixes = {"pg"};
      format.filters.push_back({{"precursor.channel", "channel"},
                                RowFilter::Rule::Above,
                                {},
                                "the study has several channels, which the intensity of a protein group does not tell apart. Give the "
                                "precursor.matrix of AlphaDIA 2",
                                RowFilter::Effect::Refuse});
      return format;
    }

    TableFormat alphaDiaMatrix(std::string_view name)
    {
      TableFormat format = alphaDia(name);
      format.without = {"raw.name", "run", "precursor_idx"};
      format.other_columns = true;
      format.ignored = hashes();
      format.ignored.insert(format.ignored.end(),
                            {"precursor.mods", "precursor.mod_sites", "mods", "mod_sites", "decoy", "__index_level_0__"});
      return format;
    }

    /// Version 1 has only the hash, to which users join the columns of the precursors, with a row for each of these.
    TableFormat peptideMatrix()
    {
      TableFormat format = ofPeptides(alphaDiaMatrix("AlphaDIA precursor or peptide matrix"));
      format.signature = {hashes()};
      format.protein.insert(format.protein.end(), {"proteins", "genes"});
      format.repeated_by_parent = hashes();
      return format;
    }

    TableFormat alphaDiaProteinMatrix()
    {
      TableFormat format = alphaDiaMatrix("AlphaDIA pg.matrix");
      format.signature = {format.protein};
      format.without.insert(format.without.end(),
                            {"*_hash", "*sequence", "peptide", "protein", "proteins", "protein id*", "accession*", "gene"});
      return format;
    }
  }

  std::vector<TableFormat> alphaDiaFormats()
  {
    return {alphaDiaPrecursors(), alphaDiaPeptides(), alphaDiaProteins(), peptideMatrix(), alphaDiaProteinMatrix()};
  }
}
