#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    TableFormat diaNn(std::string_view name)
    {
      return {.name = name,
              .protein = {"Protein.Group"},
              .gene = {"Genes"},
              .description = {"First.Protein.Description"},
              .about_raw_values = "DIA-NN normalises these by default; its main report has the raw Precursor.Quantity"};
    }

    TableFormat ofPrecursors(TableFormat format)
    {
      format.all_parents = {"Protein.Ids"};
      format.peptide = {"Modified.Sequence"};
      format.charge = {"Precursor.Charge"};
      format.localization.of_modification = R"([A-Z]+[:.](\d+\.\d{3,}))"; // FragPipe adds these, such as STY:79.96633
      return format;
    }

    RowFilter peptidoformFilter(std::string_view column)
    {
      return byQValue({column}, "peptidoform q-value above -max_qvalue");
    }

    TableFormat diaNnReport(std::string_view name)
    {
      TableFormat format = diaNn(name);
      format.run = {"Run", "File.Name"};
      format.run_aliases = {{"File.Name"}};
      format.label = {"Channel"};
      format.if_repeated = hidden_channels;
      format.filters = {ifMarked({"Decoy"}, Reason::decoy),
                        byQValue({"Q.Value"}),
                        byQValue({"Global.Q.Value"}),
                        byQValue({"Lib.Q.Value"}), // with match between runs, the library's are the global q-values
                        {{"Channel.Q.Value"}, Rule::AboveChannelCutoff, {}, "channel q-value above -max_channel_qvalue"},
                        byQValue({"Lib.PG.Q.Value"}, Reason::uncertain_protein),
                        byQValue({"Global.PG.Q.Value", "PG.Q.Value"}, Reason::uncertain_protein),
                        peptidoformFilter("Lib.Peptidoform.Q.Value"),
                        // 0.05 is the README's advice. With plexDIA, some versions write 1 throughout.
                        {.column = {"PG.Q.Value"},
                         .rule = Rule::AboveCutoff,
                         .words = {"1", "1.0", "1,0"},
                         .reason = "protein q-value in that run above both 0.05 and -max_qvalue",
                         .limit = 0.05}};
      format.unfiltered = true;
      return format;
    }

    /// Without match between runs, this q-value alone vouches for a modification.
    TableFormat forSites(TableFormat format)
    {
      format.filters.push_back(peptidoformFilter("Global.Peptidoform.Q.Value"));
      if (!format.sites) format.occasion = TableFormat::Occasion::Sites;
      return format;
    }

    TableFormat precursorReport()
    {
      TableFormat format = ofPrecursors(diaNnReport("DIA-NN report"));
      format.intensity = {"Precursor.Normalised", "Precursor.Quantity"};
      format.other_intensities = {"Ms1.Normalised", "Ms1.Area", "Precursor.Translated", "Ms1.Translated"};
      format.intensity_prefixes = {"Precursor", "Ms1"};
      format.normalised = {"Precursor.Normalised"};
      format.localization.own = {"PTM.Site.Confidence"};
      format.localization.in_sequence = {"Site.Occupancy.Probabilities"};
      return format;
    }

    /// A row for every residue of a precursor that might be modified, in every protein of its group.
    TableFormat siteReport()
    {
      TableFormat format = diaNnReport("DIA-NN site report");
      format.signature = {{"Residue"}, {"Precursor.Id"}, {"Occupied"}};
      format.protein = {"Protein"};
      format.peptide = {"Site"};
      format.intensity = {"Fragment.Sum", "Precursor.Normalised", "Precursor.Quantity"};
      format.normalised = {"Precursor.Normalised"};
      format.filters.push_back({{"Occupied"}, Rule::IsNot, wordsForYes(), "residues that are not modified"});
      format.filters.push_back({{"Protein.Index.In.Group"}, Rule::Above, {}, Reason::further_protein});
      format.sites = SiteColumns{.residue = {"Residue"}, .modification = {"Modification"}, .precursor = {"Precursor.Id"}};
      format.localization.own = {"Probability"};
      return format;
    }

    TableFormat proteinReport()
    {
      TableFormat format = diaNnReport("DIA-NN report, by protein");
      format.counted = {"Stripped.Sequence"};
      format.intensity = format.normalised = {"PG.MaxLFQ"};
      format.other_intensities = {"PG.Normalised", "PG.Quantity", "PG.TopN"};
      format.intensity_prefixes = {"PG"};
      return format;
    }

    TableFormat diaNnMatrix(std::string_view name)
    {
      TableFormat format = diaNn(name);
      format.without = {"Run", "File.Name", "Product.Mz"}; // the last is a library's
      format.other_columns = true;
      format.ignored = {
          "Precursor.Id",        "Protein.Ids",      "Protein.Names",      "Proteotypic", "Stripped.Sequence", "N.Proteotypic.Sequences",
          "All Mapped Proteins", "All Mapped Genes", "*Best Localization", "*Best Scan"};
      return format;
    }

    TableFormat precursorMatrix()
    {
      TableFormat format = ofPrecursors(diaNnMatrix("DIA-NN precursor matrix"));
      format.signature = {{"Precursor.Id", "Precursor.Charge"}};
      return format;
    }

    /// The count came with version 2.0.
    TableFormat diaNnProteinMatrix()
    {
      TableFormat format = diaNnMatrix("DIA-NN protein matrix");
      format.signature = {format.protein};
      format.without.insert(format.without.end(),
                            {"Precursor.Id", "Modified.Sequence", "Stripped.Sequence", "peptide", "SubGroup", "#Unique"});
      format.count = {"N.Sequences"};
      return format;
    }

    /// Such as `phosphosites_90.tsv`, which DIA-NN has filtered at that probability.
    TableFormat siteMatrix()
    {
      TableFormat format = diaNnMatrix("DIA-NN site matrix");
      format.signature = {{"Residue"}, {"Protein.Names", "Gene.Names"}};
      format.protein = {"Protein"};
      format.peptide = {"Site"};
      format.gene = {"Gene.Names", "Genes"};
      format.ignored.insert(format.ignored.end(), {"Residue", "Sequence"});
      format.sites = SiteColumns{.residue = {"Residue"}};
      return format;
    }

    TableFormat geneMatrix()
    {
      TableFormat format = diaNnMatrix("DIA-NN gene matrix");
      format.protein = {"Genes"};
      format.count = {"N.Sequences"};
      format.signature = {format.count};
      return format;
    }
  }

  std::vector<TableFormat> diaNnFormats()
  {
    return {forSites(siteReport()), siteMatrix(),      forSites(precursorReport()), precursorReport(),
            proteinReport(),        precursorMatrix(), diaNnProteinMatrix(),        geneMatrix()};
  }
}
