#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    /// What every report of Spectronaut has. Its quantities are normalised across runs unless that was turned off.
    TableFormat spectronaut(std::string_view name)
    {
      return {.name = name,
              .protein = {"PG.ProteinGroups", "PG.ProteinAccessions"},
              .gene = {"PG.Genes"},
              .description = {"PG.ProteinDescriptions"},
              .run = {"R.FileName"},
              .normalised = {"FG.Quantity", "EG.TotalQuantity (Settings)", "FG.MS2Quantity", "F.NormalizedPeakArea", "PEP.Quantity",
                             "PG.Quantity"},
              .about_raw_values = "Spectronaut normalises its quantities by default; export FG.MS2RawQuantity or F.PeakArea for raw ones",
              .if_repeated = hidden_channels,
              .filters = {ifMarked({"EG.IsDecoy"}, Reason::decoy),
                          ifMarked({"EG.IsImputed"}, "values that Spectronaut imputed"),
                          {{"EG.Qvalue"}, Rule::Is, {"Profiled"}, "values that Spectronaut took by profiling, without an identification"},
                          byQValue({"EG.Qvalue"}),
                          byQValue({"PG.Qvalue"}, Reason::uncertain_protein)},
              .design = {{"Condition", "R.Condition"}, {"Replicate", "R.Replicate"}, {"Fraction", "R.Fraction"}}};
    }

    TableFormat spectronautPrecursors()
    {
      TableFormat format = spectronaut("Spectronaut report");
      format.all_parents = {"PEP.AllOccurringProteinAccessions"};
      // Of a labelled study, only the first tells the channels apart.
      format.peptide = {"FG.LabeledSequence", "EG.ModifiedSequence", "EG.ModifiedPeptide", "EG.PrecursorId"};
      format.charge = {"FG.Charge"};
      format.intensity = {"FG.Quantity", "EG.TotalQuantity (Settings)", "FG.MS2Quantity", "FG.MS2RawQuantity"};
      format.other_intensities = {"FG.MS1Quantity", "FG.MS1RawQuantity"};
      format.intensity_prefixes = {"FG", "EG"};
      format.localization.in_sequence = {"EG.PTMLocalizationProbabilities"};
      return format;
    }

    TableFormat spectronautSites()
    {
      TableFormat format = spectronaut("Spectronaut site report");
      format.signature = {{"PTM.SiteAA"}};
      format.described = format.protein;
      format.sites = SiteColumns{.residue = {"PTM.SiteAA"},
                                 .modification = {"PTM.ModificationTitle"},
                                 .group = format.protein,
                                 .multiplicity = {"PTM.Multiplicity"},
                                 .optional = true};
      format.protein = {"PTM.ProteinId"};
      format.peptide = {"PTM.SiteLocation"};
      format.intensity = format.normalised = {"PTM.Quantity"};
      format.intensity_prefixes = {"PTM"};
      format.localization.own = {"PTM.SiteProbability"};
      return format;
    }

    TableFormat spectronautFragments()
    {
      TableFormat format = spectronautPrecursors();
      format.intensity = {"F.NormalizedPeakArea", "F.PeakArea"};
      format.other_intensities = {"F.NormalizedPeakHeight", "F.PeakHeight"};
      format.intensity_prefixes = {"F."};
      format.fragment = {{"F.FrgIon"}, {"F.Charge"}};
      format.filters.push_back(ifMarked({"F.ExcludedFromQuantification"}, "fragments that Spectronaut excluded"));
      format.filters.push_back({{"F.FrgLossType"}, Rule::IsNot, {"noloss"}, "fragments with a neutral loss"});
      return format;
    }

    TableFormat spectronautPeptides()
    {
      TableFormat format = spectronaut("Spectronaut peptide report");
      format.all_parents = {"PEP.AllOccurringProteinAccessions"};
      format.peptide = {"PEP.GroupingKey", "PEP.StrippedSequence"};
      format.intensity = {"PEP.Quantity"};
      format.intensity_prefixes = {"PEP"};
      return format;
    }

    TableFormat spectronautProteins()
    {
      TableFormat format = spectronaut("Spectronaut protein report");
      format.count = {"PG.NrOfStrippedSequencesIdentified (Experiment-wide)", "PG.NrOfPrecursorsIdentified (Experiment-wide)"};
      format.counted = {"PEP.StrippedSequence"};
      format.intensity = {"PG.Quantity"};
      format.other_intensities = {"PG.MS1Quantity", "PG.MS2Quantity"};
      format.intensity_prefixes = {"PG"};
      return format;
    }

    /// The same with a column per run, headed `[1] run.raw.PG.Quantity`, or `X.1..run.raw.PG.Quantity` after R.
    TableFormat biognosysPivoted(TableFormat format, std::string_view name)
    {
      format.name = name;
      format.run = format.counted = {};
      format.design = {};
      format.if_repeated = {};
      format.filters_by_run = true;
      format.patterns = {{R"((?:\[\d+\]\s*|X\.\d+\.\.)?(.+)[\W_]% )", 1}};
      if (!format.localization.own.empty() || !format.localization.in_sequence.empty())
        format.localization.by_run = format.patterns.front();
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
              .intensity = {"Raw"},
              .patterns = {{R"(PSM (\w*?1[1-3]\d[NCD]{0,2}) % )", 0, 1}},
              .filters = {{.column = {"PG.QValue"}, .rule = Rule::Above, .reason = "protein q-value above 0.01", .limit = 0.01},
                          byQValue({"PSM.Qvalue"})}};
    }
  }

  std::vector<TableFormat> biognosysFormats()
  {
    return {spectroMine(),
            spectronautSites(),
            biognosysPivoted(spectronautSites(), "Spectronaut site pivot"),
            spectronautPrecursors(),
            spectronautFragments(),
            spectronautPeptides(),
            spectronautProteins(),
            biognosysPivoted(spectronautPrecursors(), "Spectronaut precursor pivot"),
            biognosysPivoted(spectronautFragments(), "Spectronaut fragment pivot"),
            biognosysPivoted(spectronautPeptides(), "Spectronaut peptide pivot"),
            biognosysPivoted(spectronautProteins(), "Spectronaut protein pivot")};
  }
}
