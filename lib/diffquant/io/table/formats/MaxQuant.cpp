#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    enum class Study
    {
      Isobaric,
      Labelled,
      LabelFree
    };

    /// The intensities, in a column for each experiment if `by_experiment`.
    void describeIntensities(TableFormat& format, Study study, bool by_experiment)
    {
      format.intensity = {"Intensity", "LFQ intensity"};
      format.normalised = {"LFQ intensity"};
      format.about_raw_values = "LFQ intensities are normalised; keep the columns 'Intensity' in the table";
      switch (study)
      {
      case Study::Isobaric:
        format.intensity = {"Reporter intensity corrected", "Reporter intensity"};
        format.patterns = {{R"(% (\d+)[\W_](.+))", 2, 1, "channel"}, {R"(% (\d+))", 0, 1, "channel"}};
        break;
      case Study::Labelled:
        format.labels = LabelKind::Ms1;
        if (by_experiment) format.signature.push_back({"Ratio H/L"}); // or 'H 1' may be the name of an experiment
        format.patterns = {{R"(%\W([LMH])\W(.+))", 2, 1}, {R"(%[\W_]([LMH]))", 0, 1}};
        break;
      case Study::LabelFree:
        format.filters.push_back(
            {{"Ratio H/L"},
             Rule::IsNot,
             {""},
             "the samples are labelled, and the table lacks 'Intensity L'. Give the table with all the columns that its program wrote",
             RowFilter::Effect::Refuse});
        format.patterns = {{R"(%[\W_](.+))", 1}};
      }
      if (!by_experiment) format.patterns.erase(format.patterns.begin());
    }

    TableFormat maxQuant(std::string_view name)
    {
      return {.name = name,
              .protein = {"Leading razor protein", "Proteins"},
              .all_parents = {"Proteins"},
              .peptide = {"Modified sequence", "Sequence"},
              .charge = {"Charge"},
              .gene = {"Gene names"},
              .description = {"Protein names"},
              .described = {"Proteins"},
              .group_ids = {"Protein group IDs"},
              .filters = {ifMarked({"Reverse", "Decoy"}, Reason::decoy),
                          ifMarked({"Potential contaminant", "Contaminant"}, Reason::contaminant)},
              .localization = {.of_modification = R"((.+?)[\W_]+Probabilities)"}};
    }

    TableFormat evidence(Study study)
    {
      TableFormat format = maxQuant("MaxQuant evidence");
      describeIntensities(format, study, false);
      // In the tables of peptides, 'Raw file' is that of the best spectrum. 'Identified' is in those of all scans and all peaks.
      format.without = {"Unique (Groups)", "Charges", "Identified"};
      if (study == Study::LabelFree) format.without.push_back("Scan number");
      format.run = {"Raw file"};
      format.run_aliases = {{"Experiment"}};
      format.repeats = study == Study::Isobaric ? Repeats::Largest : Repeats::Sum; // as MaxQuant does for peptides.txt
      if (study != Study::Isobaric) return format;
      // MSstatsTMT's rules
      format.protein = {"Proteins", "Leading proteins", "Leading razor protein"};
      format.scores = {{{"Score"}}};
      format.distinguishing = {{"Modifications"}, {"Intensity"}};
      format.filters.push_back(sharedIf({"Protein group IDs"}, Rule::Contains, {";"}));
      return format;
    }

    TableFormat maxQuantPeptides(Study study)
    {
      TableFormat format = maxQuant("MaxQuant peptides");
      format.signature = {{"Leading razor protein", "Unique (Groups)", "Protein group IDs"}};
      format.without = {"Scan number"};
      describeIntensities(format, study, true);
      return format;
    }

    TableFormat modifiedPeptides(Study study)
    {
      TableFormat format = maxQuantPeptides(study);
      format.name = "MaxQuant modificationSpecificPeptides";
      format.signature.insert(format.signature.end(), {{"Modifications"}, {"Unique (Groups)", "Charges"}});
      format.modifications = {"Modifications"};
      return format;
    }

    /// Such as `Phospho (STY)Sites.txt`. A site is that of its leading protein.
    TableFormat maxQuantSites(Study study)
    {
      TableFormat format = maxQuant("MaxQuant sites");
      format.signature = {{"Amino acid"}, {"Localization prob"}};
      describeIntensities(format, study, true);
      format.protein = {"Protein"};
      format.peptide = {"Position"};
      format.all_parents = format.charge = {};
      format.sites = SiteColumns{.residue = {"Amino acid"}, .multiplicity_in_header = true};
      format.localization.best = format.localization.own = {"Localization prob"};
      format.localization.by_run = {R"(%[\W_](.+))", 1};
      return format;
    }

    TableFormat sitesInAllProteins(Study study)
    {
      TableFormat format = maxQuantSites(study);
      format.protein = {"Proteins"};
      format.peptide = {"Positions within proteins"};
      return format;
    }

    TableFormat proteinGroups(Study study)
    {
      TableFormat format = maxQuant("MaxQuant proteinGroups");
      format.count = {"Razor + unique peptides", "Peptides"};
      format.signature = {{"Razor + unique peptides", "Peptides", "Majority protein IDs", "Only identified by site"}};
      describeIntensities(format, study, true);
      format.protein = {"Majority protein IDs", "Protein IDs"};
      format.all_parents = format.described = format.peptide = format.charge = format.group_ids = {};
      format.description = {"Protein names", "Fasta headers"};
      format.filters.push_back(ifMarked({"Only identified by site"}, Reason::by_site));
      if (study != Study::LabelFree) return format;
      format.intensity = {"LFQ intensity", "Intensity"};
      format.other_intensities = {"iBAQ"};
      return format;
    }

    /// The headers of the ratio of two labels.
    struct Ratio
    {
      std::string_view normalised;
      std::string_view raw;
      std::string_view count;
      bool usual = false;
    };

    /// The same table, read by the ratio of each experiment.
    TableFormat withRatio(TableFormat format, const Ratio& ratio)
    {
      format.occasion = TableFormat::Occasion::Ratios;
      if (format.modifications.empty()) format.without = {"Raw file"}; // evidence.txt has the signature of peptides.txt
      format.intensity = format.other_intensities = {};
      (ratio.usual ? format.intensity : format.other_intensities) = {ratio.normalised, ratio.raw};
      format.normalised = format.intensity_prefixes = {ratio.normalised};
      format.about_raw_values = "these ratios are normalised; keep the columns 'Ratio H/L' in the table";
      // What else MaxQuant says of a ratio is headed like an experiment.
      format.patterns = {{R"(%[\W_](?!(?:normalized|variability|count|iso count|type|unmod pep|localized|nmods|shift|significance|)"
                          R"(by protein)(?:[\W_]|$))(.+))",
                          1}};
      std::erase_if(format.filters, [](const RowFilter& filter) { return filter.effect == RowFilter::Effect::Refuse; });
      if (!format.count.empty()) format.count.insert(format.count.begin(), ratio.count);
      return format;
    }
  }

  std::vector<TableFormat> maxQuantFormats()
  {
    std::vector<TableFormat> formats;
    for (const auto table : {maxQuantSites, sitesInAllProteins, proteinGroups, modifiedPeptides, maxQuantPeptides})
      for (const Ratio& ratio :
           {Ratio{"Ratio H/L normalized", "Ratio H/L", "Ratio H/L count", true},
            Ratio{"Ratio M/L normalized", "Ratio M/L", "Ratio M/L count"}, Ratio{"Ratio H/M normalized", "Ratio H/M", "Ratio H/M count"}})
        formats.push_back(withRatio(table(Study::LabelFree), ratio));
    for (const auto table : {maxQuantSites, sitesInAllProteins, proteinGroups, evidence, modifiedPeptides, maxQuantPeptides})
      for (const Study study : {Study::Isobaric, Study::Labelled, Study::LabelFree}) formats.push_back(table(study));
    return formats;
  }
}
