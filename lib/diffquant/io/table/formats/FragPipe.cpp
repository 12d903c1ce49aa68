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
      format.signature = {{"Peptide Sequence"}};
      format.other_parents = {"Mapped Proteins"};
      format.peptide = {"Modified Sequence", "Peptide Sequence"};
      format.charge = {"Charge"};
      return format;
    }

    TableFormat labelledIons()
    {
      TableFormat format = ions();
      format.name = "FragPipe label_quant";
      format.signature.push_back({"Light Modified Peptide"});
      format.peptide = {"Modified Peptide", "Light Modified Peptide", "Peptide Sequence"};
      format.labelled = true;
      format.patterns = {{R"((.+)[\W_](Light|Medium|Heavy) %)", 1, 2}, {"(Light|Medium|Heavy) %", 0, 1}};
      return format;
    }

    TableFormat proteins()
    {
      TableFormat format = combined("FragPipe combined_protein");
      format.count = {"Combined Total Peptides", "Unique Stripped Peptides"};
      format.signature = {format.count};
      format.intensity = {"MaxLFQ Intensity", "Intensity", "Razor Intensity"};
      format.other_intensities = {"Unique Intensity", "Total Intensity", "MaxLFQ Unique Intensity", "MaxLFQ Total Intensity"};
      return format;
    }

    TableFormat sites()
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

    TableFormat isobaricSpectra()
    {
      return {.name = "FragPipe msstats.csv, isobaric",
              .protein = {"Protein"},
              .other_parents = {"Mapped.Proteins"},
              .peptide = {"Modified.Peptide.Sequence", "Peptide.Sequence"},
              .charge = {"Charge"},
              .gene = {"Gene"},
              .description = {"Protein.Description"},
              .run = {"Spectrum.File"},
              .intensity = {"Channel"},
              .patterns = {{R"(% (1[1-3]\d[NCD]{0,2}))", 0, 1}},
              .scores = {{{"Purity"}}, {{"Probability", "PeptideProphet.Probability"}}},
              .filters = {{{"Purity"}, Rule::BelowHalf, "precursor purity below 0.5"}, // TMT-Integrator's default
                          {{"Is.Unique"}, Rule::Unmarked}},
              .localization = {.of_modification = R"([A-Z]+[\W_](\d+\.\d+))"}};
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
                                     "SequenceWindow", "Start", "End", "Spectrum Number", "MaxPepProb", "ReferenceIntensity"},
                         .scale_witness = {"ReferenceIntensity"}};
      if (!peptides) return format;
      format.signature.push_back({"Peptide"});
      format.peptide = {"Index"};
      format.protein = {"ProteinID"};
      return format;
    }

    /// The single-site and multi-site tables, which only their Index tells from those of peptides.
    TableFormat tmtIntegratorSites()
    {
      TableFormat format = tmtIntegrator(true);
      format.name = "TMT-Integrator sites";
      format.sites = SiteColumns{.in_index = true, .optional = true};
      return format;
    }
  }

  std::vector<TableFormat> fragPipeFormats()
  {
    return {isobaricSpectra(),   sites(), labelledIons(), ions(), proteins(), tmtIntegratorSites(), tmtIntegrator(true),
            tmtIntegrator(false)};
  }
}
