#include <diffquant/io/table/TableSites.h>
#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    /// The combined tables, which IonQuant writes.
    TableFormat combined(std::string_view name)
    {
      return {.name = name,
              .protein = {"Protein"},
              .gene = {"Gene", "Gene Names"},
              .description = {"Protein Description", "Description"},
              .intensity = {"Intensity"},
              .other_intensities = {"MaxLFQ Intensity"},
              .patterns = {{R"((.+)[\W_]%)", 1}},
              .normalised = {"Intensity", "MaxLFQ Intensity", "Razor Intensity"},
              .about_raw_values = "IonQuant normalises them unless 'Normalize intensity across runs' was turned off"};
    }

    TableFormat ions()
    {
      TableFormat format = combined("FragPipe combined_ion");
      format.signature = {{"Peptide Sequence", "Charge States"}};
      format.other_parents = {"Mapped Proteins"};
      format.peptide = {"Modified Sequence", "Peptide Sequence", "Sequence"};
      format.charge = {"Charge"};
      return format;
    }

    TableFormat byLabel(TableFormat format)
    {
      format.labels = LabelKind::Ms1;
      format.patterns = {{R"((.+)[\W_](Light|Medium|Heavy) %)", 1, 2}, {"(Light|Medium|Heavy) %", 0, 1}};
      return format;
    }

    TableFormat labelledIons()
    {
      TableFormat format = byLabel(ions());
      format.name = "FragPipe label_quant";
      format.signature.push_back({"Light Modified Peptide"});
      format.peptide = {"Modified Peptide", "Light Modified Peptide", "Peptide Sequence"};
      return format;
    }

    /// Its counts are by experiment, so there is none.
    TableFormat labelledProteins()
    {
      TableFormat format = combined("FragPipe protein_label_quant");
      format.signature = {{"*Ratios HL"}};
      return format;
    }

    TableFormat proteinRatios()
    {
      TableFormat format = labelledProteins();
      format.occasion = TableFormat::Occasion::Ratios;
      format.intensity = {"Median Log2 Ratios HL"};
      format.other_intensities = {"Median Log2 Ratios ML", "Median Log2 Ratios HM"};
      format.intensity_prefixes = {"Median"};
      return format;
    }

    TableFormat fragPipeProteins()
    {
      TableFormat format = combined("FragPipe combined_protein");
      format.count = {"Combined Total Peptides", "Unique Stripped Peptides"};
      format.signature = {format.count};
      format.intensity = {"MaxLFQ Intensity", "Intensity", "Razor Intensity"};
      format.other_intensities = {"Unique Intensity", "Total Intensity", "MaxLFQ Unique Intensity", "MaxLFQ Total Intensity"};
      return format;
    }

    TableFormat fragPipeSites()
    {
      TableFormat format = combined("FragPipe combined_site");
      format.signature = {{"Best Localization Probability"}};
      format.protein = {"Protein", "Protein ID"};
      format.peptide = {"Index"};
      format.sites = SiteColumns{.in_index = true};
      format.localization = {
          .best = {"Best Localization Probability"}, .own = {"Localization Probability"}, .by_run = format.patterns.front()};
      return format;
    }

    /// As FragPipe makes it of DIA-NN's report.
    TableFormat diaSites()
    {
      return {.name = "FragPipe DIA sites",
              .signature = {{"Best Localization"}},
              .protein = {"ProteinID"},
              .peptide = {"Index"},
              .gene = {"Gene"},
              .other_columns = true,
              .ignored = {"Peptide", "SequenceWindow", "Multiplicity", "Best Localization", "Best Scan*", "Best Precursor*"},
              .sites = SiteColumns{.in_index = true},
              .localization = {.best = {"Best Localization"}}};
    }

    TableFormat isobaricSpectra(std::string_view name)
    {
      return {.name = name,
              .protein = {"Protein"},
              .other_parents = {"Mapped.Proteins"},
              .charge = {"Charge"},
              .gene = {"Gene"},
              .description = {"Protein.Description"},
              .scores = {{{"Purity"}}, {{"Probability", "PeptideProphet.Probability"}}},
              .filters = {{.column = {"Purity"},
                           .rule = Rule::Below,
                           .reason = "precursor purity below 0.5",
                           .limit = 0.5}, // TMT-Integrator's default
                          sharedIf({"Is.Unique"}, Rule::IsNot, wordsForYes())},
              .localization = {.of_modification = R"([A-Z]+[\W_](\d+\.\d+))"}};
    }

    TableFormat msstatsSpectra()
    {
      TableFormat format = isobaricSpectra("FragPipe msstats.csv with reporters");
      format.peptide = {"Modified.Peptide.Sequence", "Peptide.Sequence"};
      format.run = {"Spectrum.File"};
      format.intensity = {"Channel"};
      format.patterns = {{R"(% 1?([1-3]\d[NCD]{0,2}))", 0, 1, "1"}}; // Philosopher 5.0 and 5.1 write 32N for 132N
      return format;
    }

    /// One file is one plex, with all its fractions. The reporters follow all other columns, and NA marks an unused one.
    TableFormat psms()
    {
      TableFormat format = isobaricSpectra("FragPipe psm.tsv");
      format.signature = {{"Spectrum"}, {"Purity", "Quan Usage"}, {"Mapped Proteins"}};
      format.peptide = {"Modified Peptide", "Peptide"};
      format.labels = LabelKind::Isobaric;
      format.ignored = {"NA", "Intensity NA"};
      format.filters.insert(format.filters.begin(), {ifMarked({"Is Decoy"}, Reason::decoy),
                                                     ifMarked({"Is Contaminant"}, Reason::contaminant), byQValue({"Qvalue"})});
      format.filters.push_back(
          {{"Quan Usage", "Is Used"}, Rule::Is, {"false", "falsch"}, "FragPipe rejected their quantities ('Quan Usage')"});
      format.localization.of_modification = R"([A-Z]+[:.](\d+\.\d{3,}))"; // no sample's name
      return format;
    }

    /// From FragPipe 23 on, `Intensity` precedes the name of each sample. Up to Philosopher 4, `Channel` precedes that of each reporter.
    TableFormat psmsWithPrefixes()
    {
      TableFormat format = psms();
      format.intensity = {"Intensity", "Channel"};
      format.patterns = {{R"(% (1[1-3]\d[NCD]{0,2}))", 0, 1}, {R"(%[\W_](.+))", 1}};
      return format;
    }

    TableFormat psmsWithBareNames()
    {
      TableFormat format = psms();
      format.other_columns = true;
      format.after = {"Quan Usage", "Mapped Proteins"};
      // What IonQuant and later steps may append, also to the table of a label-free study
      format.ignored.insert(format.ignored.end(),
                            {"Purity", "Is Used", "Parent Scan Number", "Apex Retention*", "Apex Scan*", "Apex Ion*", "Retention Time*",
                             "Scan Number*", "Traced Scans", "Ion Mobility*", "Compensation Voltage", "*Best Localization"});
      return format;
    }

    /// The abundance_ and ratio_ tables. Their rows are named by Index: a gene, a protein, or a protein's peptide.
    TableFormat tmtIntegrator(bool peptides)
    {
      TableFormat format{.name = peptides ? "TMT-Integrator peptides" : "TMT-Integrator proteins",
                         .signature = {{"ReferenceIntensity"}},
                         .ours = true,
                         .protein = {"Index"},
                         .count = {"NumberPSM"},
                         .gene = {"Gene"},
                         .description = {"Protein Description"},
                         .other_columns = true,
                         .ignored = {"Protein", "ProteinID", "Entry Name", "Organism", "Indistinguishable Proteins", "Peptide",
                                     "SequenceWindow", "Start", "End", "Spectrum Number", "MaxPepProb", "ReferenceIntensity", "RefInt_*"},
                         .scale_witness = {"ReferenceIntensity"}};
      if (!peptides) return format;
      format.signature.push_back({"Peptide"});
      format.peptide = {"Index"};
      format.protein = {"ProteinID"};
      return format;
    }

    /// That of proteins has a column Gene instead.
    TableFormat tmtIntegratorGenes()
    {
      TableFormat format = tmtIntegrator(false);
      format.name = "TMT-Integrator genes";
      format.signature.insert(format.signature.end(), {{"Index"}, {"ProteinID"}});
      format.without = {"Gene"};
      format.protein = {"ProteinID"};
      format.gene = {"Index"};
      return format;
    }

    /// The single-site and multi-site tables, which only their Index tells from those of peptides.
    TableFormat tmtIntegratorSites()
    {
      TableFormat format = tmtIntegrator(true);
      format.name = "TMT-Integrator sites";
      format.sign = {format.peptide, isIndexOfSite};
      format.sites = SiteColumns{.in_index = true, .optional = true};
      return format;
    }
  }

  std::vector<TableFormat> fragPipeFormats()
  {
    return {msstatsSpectra(),
            psmsWithPrefixes(),
            psmsWithBareNames(),
            fragPipeSites(),
            diaSites(),
            labelledIons(),
            ions(),
            fragPipeProteins(),
            proteinRatios(),
            byLabel(labelledProteins()),
            tmtIntegratorSites(),
            tmtIntegrator(true),
            tmtIntegratorGenes(),
            tmtIntegrator(false)};
  }
}
