#include <diffquant/io/table/TableFormats.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;
    constexpr std::string_view decoy = "decoys";
    constexpr std::string_view contaminant = "contaminants";
    constexpr std::string_view uncertain = "q-value above -max_qvalue";
    constexpr std::string_view uncertain_protein = "protein q-value above -max_qvalue";

    constexpr std::string_view multiplexed = "samples labelled at the MS1 level (SILAC, dimethyl, plexDIA) share a run";

    TableFormat msstatsTmt()
    {
      return {.name = "MSstatsTMT table",
              .protein = {"ProteinName"},
              .peptide = {"PeptideSequence"},
              .charge = {"Charge", "PrecursorCharge"},
              .run = {"Run"},
              .run_aliases = {{"Reference"}},
              .channel = {"Channel"},
              .spectrum = {"RetentionTime"},
              .intensity = {"Intensity"},
              .design = {{"Condition"}, {"BioReplicate"}, {"Mixture"}, {"TechRepMixture"}, {"Fraction"}}};
    }

    TableFormat msstats()
    {
      return {.name = "MSstats table",
              .protein = {"ProteinName"},
              .peptide = {"PeptideSequence", "PeptideModifiedSequence"},
              .fragment = {{"FragmentIon"}, {"ProductCharge"}},
              .charge = {"PrecursorCharge", "Charge"},
              .run = {"Run"},
              .run_aliases = {{"Reference"}},
              .intensity = {"Intensity"},
              .filters = {{{"IsotopeLabelType"}, Rule::Heavy, "heavy-labelled standards"}},
              .design = {{"Condition"}, {"BioReplicate"}, {"Fraction"}}};
    }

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
                         .filters = {{{"Reverse", "Decoy"}, Rule::Marked, decoy},
                                     {{"Potential contaminant", "Contaminant"}, Rule::Marked, contaminant},
                                     {{"Ratio H/L"}, Rule::Unsupported, multiplexed}}};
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

    TableFormat diaNn(bool matrix)
    {
      TableFormat format{.name = matrix ? "DIA-NN precursor matrix" : "DIA-NN report",
                         .signature = {{"Precursor.Id"}},
                         .protein = {"Protein.Group"},
                         .all_parents = {"Protein.Ids"},
                         .peptide = {"Modified.Sequence"},
                         .charge = {"Precursor.Charge"},
                         .gene = {"Genes"},
                         .description = {"First.Protein.Description"}};
      if (matrix)
      {
        format.other_columns = true;
        format.ignored = {"Precursor.Id", "Protein.Names", "Proteotypic", "Stripped.Sequence"};
        return format;
      }
      format.run = {"Run", "File.Name"};
      format.run_aliases = {{"File.Name"}};
      format.intensity = {"Precursor.Normalised", "Precursor.Quantity"};
      format.filters = {{{"Decoy"}, Rule::Marked, decoy},
                        {{"Q.Value"}, Rule::AboveCutoff, uncertain},
                        {{"Global.Q.Value"}, Rule::AboveCutoff, uncertain},
                        {{"Lib.Q.Value"}, Rule::AboveCutoff, uncertain}, // with match between runs, the library's are the global q-values
                        {{"Lib.PG.Q.Value"}, Rule::AboveCutoff, uncertain_protein},
                        {{"Channel"}, Rule::Unsupported, multiplexed},
                        {{"Global.PG.Q.Value", "PG.Q.Value"}, Rule::AboveCutoff, uncertain_protein}};
      return format;
    }

    TableFormat fragPipeIons()
    {
      return {.name = "FragPipe combined_ion",
              .signature = {{"Peptide Sequence"}},
              .protein = {"Protein"},
              .other_parents = {"Mapped Proteins"},
              .peptide = {"Modified Sequence", "Peptide Sequence"},
              .charge = {"Charge"},
              .gene = {"Gene"},
              .description = {"Protein Description"},
              .patterns = {{R"((?!.*MaxLFQ)(.+)[\W_]Intensity)", 1}}};
    }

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
                         .filters = {{{"EG.IsDecoy"}, Rule::Marked, decoy},
                                     {{"EG.IsImputed"}, Rule::Marked, "values that Spectronaut imputed"},
                                     {{"EG.Qvalue"}, Rule::AboveCutoff, uncertain},
                                     {{"PG.Qvalue"}, Rule::AboveCutoff, uncertain_protein}},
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
                          {{"PSM.Qvalue"}, Rule::AboveCutoff, uncertain}}};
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
              .filters = {{{"Contaminant"}, Rule::Marked, contaminant},
                          {{"Percolator q-Value", "q-Value", "Qvality q-value"}, Rule::AboveCutoff, uncertain},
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

    TableFormat ownTable(bool proteins)
    {
      TableFormat format{.name = proteins ? "protein table" : "peptide table",
                         .ours = true,
                         .gene = {"gene", "genes"},
                         .description = {"description"},
                         .other_columns = true};
      format.protein = {"proteins", "protein"};
      if (proteins) format.signature = {format.count = {"count"}};
      else std::tie(format.peptide, format.charge) = std::pair(Header{"peptide"}, Header{"charge"});
      return format;
    }
  }

  const std::vector<TableFormat>& tableFormats()
  {
    static const std::vector<TableFormat> formats{msstatsTmt(),
                                                  msstats(),
                                                  maxQuantProteins(true),
                                                  maxQuantProteins(false),
                                                  maxQuant("MaxQuant evidence", true, true),
                                                  maxQuant("MaxQuant evidence", true, false),
                                                  maxQuant("MaxQuant peptides", false, true),
                                                  maxQuant("MaxQuant peptides", false, false),
                                                  diaNn(false),
                                                  diaNn(true),
                                                  fragPipeIons(),
                                                  spectroMine(),
                                                  spectronaut(false),
                                                  spectronaut(true),
                                                  discovererPsms(true),
                                                  discovererPsms(false),
                                                  discovererPeptides(),
                                                  ownTable(false),
                                                  ownTable(true)};
    return formats;
  }
}
