#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    /// A report has the columns that its user chose. Invariant headers are the English ones without their spaces.
    TableFormat skyline(std::string_view name)
    {
      const Header protein{"Protein Name", "Protein", "Protein Accession"};
      return {.name = name,
              .protein = protein,
              .peptide = {"Peptide Modified Sequence", "Peptide Modified Sequence Unimod Ids", "Peptide Modified Sequence Full Names",
                          "Peptide Modified Sequence Monoisotopic Masses", "Modified Sequence", "Modified Sequence Unimod Ids",
                          "Peptide Sequence", "Peptide"},
              .gene = {"Protein Gene"},
              .description = {"Protein Description"},
              .run = {"File Name", "Replicate Name", "Replicate"},
              .run_aliases = {{"Replicate Name", "Replicate"}},
              .heavy_is_standard = true,
              .if_repeated = {0, "If these are heavy standards or modified forms, add the columns 'Isotope Label Type', 'Peptide Modified "
                                 "Sequence' and 'Precursor Charge' to the report."},
              .filters = {{protein, Rule::Is, {"Decoys"}, Reason::decoy},
                          ifMarked({"Is Decoy"}, Reason::decoy),
                          {{"Standard Type"}, Rule::Is, {"iRT"}, "iRT standards"},
                          byQValue({"Detection Q Value", "annotation_QValue"})},
              .design = {{"Condition"}, {"BioReplicate"}, {"Fraction"}}};
    }

    TableFormat skylinePrecursors()
    {
      TableFormat format = skyline("Skyline precursors");
      format.charge = {"Precursor Charge"};
      format.label = {"Isotope Label Type"};
      format.intensity = {"Total Area", "Total Area Fragment", "Total Area MS1"};
      return format;
    }

    TableFormat transitions()
    {
      TableFormat format = skylinePrecursors();
      format.name = "Skyline transitions";
      format.fragment = {{"Fragment Ion", "Transition", "Product Mz"}, {"Product Charge"}};
      format.intensity = {"Area"};
      format.ignored = {"*Total Area", "*Normalized Area"};
      format.filters.push_back(ifMarked({"Truncated"}, "truncated peaks"));
      format.filters.push_back({{"Quantitative"}, Rule::Is, {"false", "falsch"}, "transitions that are marked as not quantitative"});
      return format;
    }

    TableFormat msstatsReport()
    {
      TableFormat format = transitions();
      format.name = "Skyline's MSstats report";
      format.signature = {{"File Name"}, {"Isotope Label Type", "Condition"}};
      return format;
    }

    TableFormat skylinePeptides()
    {
      TableFormat format = skyline("Skyline peptides");
      format.intensity = format.normalised = {"Normalized Area"};
      format.about_raw_values = "Skyline has applied the document's normalisation method; export Total Area for raw ones";
      return format;
    }

    /// The same with a column per replicate, headed `wt_1 Total Area`.
    TableFormat skylinePivoted(TableFormat format, std::string_view name)
    {
      format.name = name;
      format.signature = {{"Protein Name", "Peptide Modified Sequence*", "Precursor", "Precursor Mz", "Precursor Charge", "Fragment Ion",
                           "Transition", "*Normalized Area", "*Total Area"}};
      format.without = std::exchange(format.run, {});
      format.design = {};
      format.patterns = {{R"((.+)[\W_]%)", 1}};
      format.filters_by_run = true;
      if (!format.label.empty())
        format.filters.push_back(
            {std::exchange(format.label, {}),
             Rule::IsNot,
             {"light", ""},
             "a report with a column per replicate cannot be read with isotope labels. Export it without 'Pivot Replicate Name'",
             RowFilter::Effect::Refuse});
      return format;
    }
  }

  std::vector<TableFormat> skylineFormats()
  {
    return {msstatsReport(),
            transitions(),
            skylinePrecursors(),
            skylinePeptides(),
            skylinePivoted(transitions(), "Skyline transition pivot"),
            skylinePivoted(skylinePrecursors(), "Skyline precursor pivot"),
            skylinePivoted(skylinePeptides(), "Skyline peptide pivot")};
  }
}
