#include <diffquant/base/Text.h>
#include <diffquant/io/mztab/MzTabKeptColumns.h>
#include <diffquant/io/mztab/MzTabLevel.h>
#include <diffquant/io/mztab/MzTabPeptides.h>
#include <diffquant/io/mztab/MzTabProteins.h>
#include <diffquant/io/mztab/MzTabReader.h>
#include <diffquant/io/mztab/MzTabWriter.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    // The specification demands terms of a vocabulary for scores, and these two where no modifications are reported (section 5.8).
    constexpr const char* some_score = "[MS, MS:1001153, search engine specific score, ]";
    constexpr const char* no_fixed_modifications = "[MS, MS:1002453, No fixed modifications searched, ]";
    constexpr const char* no_variable_modifications = "[MS, MS:1002454, No variable modifications searched, ]";

    /// What a file with a protein section must state, unless it does.
    void describeProteinSection(MzTabMetadata& metadata)
    {
      if (metadata.indexed("protein_search_engine_score").empty()) metadata.add("protein_search_engine_score[1]", some_score);
      if (metadata.value("protein-quantification_unit").empty())
        metadata.add("protein-quantification_unit", "[, , normalised abundance, ]");
    }

    void addProvenance(const Provenance& provenance, MzTabMetadata& metadata)
    {
      const std::string name = "DiffQuant " + provenance.tool;
      int index = 1;
      for (const auto& [number, value] : metadata.indexed("software"))
      {
        index = parseParameter(value).name == name ? number : number + 1;
        if (index == number) break;
      }
      const std::string key = fmt::format("software[{}]", index);
      metadata.removeKeys(key);
      metadata.add(key, fmt::format("[, , {}, {}]", name, provenance.version));
      for (int s = 0; s < length(provenance.settings); ++s) metadata.add(fmt::format("{}-setting[{}]", key, s + 1), provenance.settings[s]);
      metadata.requireVersion(provenance.design.ratios ? 2 : 1);
      metadata.storeDesign(provenance.design);
    }

    MzTabMetadata describeFile(const Measurements& input, bool with_peptides)
    {
      MzTabMetadata metadata;
      metadata.add("mzTab-version", "1.0.0");
      metadata.add("mzTab-mode", "Summary");
      metadata.add("mzTab-type", "Quantification");
      metadata.add("description", "Differential protein abundance by DiffQuant");
      describeProteinSection(metadata);
      if (with_peptides) metadata.add("peptide_search_engine_score[1]", some_score);
      metadata.add("fixed_mod[1]", no_fixed_modifications);
      metadata.add("variable_mod[1]", no_variable_modifications);
      metadata.add("quantification_method", input.kind.isIsobaric()     ? "[MS, MS:1002009, isobaric label quantitation analysis, ]"
                                            : input.kind.hasMs1Labels() ? "[MS, MS:1002018, MS1 label-based analysis, ]"
                                                                        : "[MS, MS:1001834, LC-MS label-free quantitation analysis, ]");
      if (with_peptides) metadata.add("peptide-quantification_unit", "[, , intensity, ]");
      return metadata;
    }

    /// The note "annotation" is ACCESSION|GENE|DESCRIPTION|....
    void storeAnnotation(const AnnotationList& annotations, MzTabMetadata& metadata)
    {
      metadata.setNotes("annotation", {});
      for (const MzTabMetadata::Fields& fields : annotations) metadata.appendToNote("annotation", fields);
    }
  }

  AnnotationList listAnnotations(const Catalog& catalog)
  {
    AnnotationList list;
    for (int id = 0; id < catalog.accessions.size(); ++id)
    {
      const ProteinAnnotation& annotation = catalog.annotations[id];
      if (annotation.gene.empty() && annotation.description.empty()) continue;
      list.push_back({std::string(catalog.accessions[id]), annotation.gene, annotation.description});
    }
    return list;
  }

  void writeMzTab(const Results& results, const Provenance& provenance, const Measurements& input, bool with_peptides, OutputFile& out)
  {
    with_peptides = with_peptides && !input.kind.holdsProteins();
    MzTabMetadata metadata = describeFile(input, with_peptides);
    addProvenance(provenance, metadata);
    storeLevel(results, metadata);
    storeKeptColumns(provenance.kept, metadata);
    if (input.sites) storeSiteOrigin(*input.sites, metadata);
    writeAssays(input, results.design, metadata);
    if (!input.normalised_by.empty()) metadata.setNotes("normalised in", {{input.normalised_by}});
    if (with_peptides)
    {
      storeAnnotation(listAnnotations(input.catalog), metadata);
      metadata.setNotes("levels by", {{provenance.tool}}); // without peptides the abundances are the input, and are never replaced
    }
    else
    {
      metadata.noteAbundances(results.normalised);
      noteAveragedAssays(input, results.design, metadata);
    }
    metadata.setNotes("rows",
                      {{with_peptides ? "PEP" : "PRT", std::to_string(with_peptides ? input.featureCount() : length(results.proteins))}});
    MzTabProteins proteins(results, provenance.tool, {}, metadata, true, EarlierResults::Drop);
    out << metadata.text();
    proteins.writeHeader(out);
    proteins.writeRemainingRows(out);
    if (with_peptides) writePeptideSection(input, results.design, out);
  }

  MzTabHistory readMzTabHistory(const std::string& path)
  {
    MzTabMetadata metadata;
    for (MzTabLines lines(path); lines.next() && (lines.kind() == "MTD" || lines.kind() == "COM");)
      if (lines.kind() == "MTD") metadata.read(lines.cells()[1], lines.cells()[2]);
    MzTabHistory history{.written_by_us = !metadata.notes("input").empty()};
    history.holds_sites = !metadata.notes("sites").empty();
    for (const MzTabMetadata::Fields& note : metadata.notes("result")) findOrAdd(history.tools, note.front());
    return history;
  }

  void extendMzTab(const Results& results, const Provenance& provenance, const std::string& path, EarlierResults earlier, OutputFile& out)
  {
    MzTabLines lines(path);
    MzTabMetadata metadata;
    bool more = false;
    while ((more = lines.next()) && (lines.kind() == "MTD" || lines.kind() == "COM"))
    {
      if (lines.kind() == "MTD") metadata.read(lines.cells()[1], lines.cells()[2]);
      else out << joinCells(lines.cells());
    }
    const bool ours_without_peptides = !metadata.notes("input").empty() && metadata.notes("levels by").empty();
    if (ours_without_peptides) metadata.noteAbundances(metadata.abundancesAreNormalised()); // before the settings that tell it are replaced
    addProvenance(provenance, metadata);
    storeLevel(results, metadata);
    if (!provenance.new_annotations.empty()) storeAnnotation(provenance.new_annotations, metadata);
    const bool has_proteins = more && lines.kind() == "PRH";
    if (!has_proteins) describeProteinSection(metadata);
    const bool own_abundances = metadata.notes("levels by") == std::vector<MzTabMetadata::Fields>{{provenance.tool}};
    MzTabProteins proteins(results, provenance.tool,
                           has_proteins ? std::vector<std::string>(lines.cells().begin(), lines.cells().end()) : std::vector<std::string>(),
                           metadata, own_abundances, earlier);
    out << metadata.text();
    proteins.writeHeader(out);
    while (has_proteins && (more = lines.next()) && (lines.kind() == "PRT" || lines.kind() == "COM"))
    {
      if (lines.kind() == "PRT") proteins.writeRow(lines.cells(), out);
      else out << joinCells(lines.cells());
    }
    proteins.writeRemainingRows(out);
    for (; more; more = lines.next()) out << (lines.kind().ends_with('H') ? "\n" : "") << joinCells(lines.cells());
  }
}
