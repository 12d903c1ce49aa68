#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    TableFormat spectronaut(bool by_fragment)
    {
      TableFormat format{.name = "Spectronaut report",
                         .protein = {"PG.ProteinGroups", "PG.ProteinAccessions"},
                         .all_parents = {"PEP.AllOccurringProteinAccessions"},
                         .peptide = {"EG.ModifiedSequence", "EG.ModifiedPeptide", "EG.PrecursorId"},
                         .charge = {"FG.Charge"},
                         .gene = {"PG.Genes"},
                         .description = {"PG.ProteinDescriptions"},
                         .run = {"R.FileName"},
                         .intensity = {"FG.Quantity", "EG.TotalQuantity (Settings)", "FG.MS2Quantity"},
                         .filters = {{{"EG.IsDecoy"}, Rule::Marked, Reason::decoy},
                                     {{"EG.IsImputed"}, Rule::Marked, "values that Spectronaut imputed"},
                                     {{"EG.Qvalue"}, Rule::AboveCutoff, Reason::uncertain},
                                     {{"PG.Qvalue"}, Rule::AboveCutoff, Reason::uncertain_protein}},
                         .design = {{"Condition", "R.Condition"}, {"Replicate", "R.Replicate"}, {"Fraction", "R.Fraction"}}};
      if (!by_fragment) return format;
      format.intensity = {"F.NormalizedPeakArea", "F.PeakArea"};
      format.fragment = {{"F.FrgIon"}, {"F.Charge"}};
      format.filters.push_back({{"F.ExcludedFromQuantification"}, Rule::Marked, "fragments that Spectronaut excluded"});
      format.filters.push_back({{"F.FrgLossType"}, Rule::NeutralLoss, "fragments with a neutral loss"});
      return format;
    }

    TableFormat spectroMine()
    {
      return {.name = "SpectroMine report",
              .protein = {"PG.ProteinAccessions"},
              .peptide = {"P.MoleculeID"},
              .charge = {"PP.Charge"},
              .gene = {"PG.Genes"},
              .description = {"PG.ProteinDescriptions"},
              .run = {"R.FileName"},
              .patterns = {{R"(PSM (\w*?1[1-3]\d[NCD]{0,2}) Raw )", 0, 1}},
              .filters = {{{"PG.QValue"}, Rule::AboveOnePercent, "protein q-value above 0.01"},
                          {{"PSM.Qvalue"}, Rule::AboveCutoff, Reason::uncertain}}};
    }
  }

  std::vector<TableFormat> biognosysFormats()
  {
    return {spectroMine(), spectronaut(false), spectronaut(true)};
  }
}
