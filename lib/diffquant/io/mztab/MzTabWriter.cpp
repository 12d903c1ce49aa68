#include <diffquant/base/Text.h>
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
      metadata.setNotes("format", {{std::to_string(mztab_notes_version)}});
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
      metadata.add("quantification_method", input.isobaric ? "[MS, MS:1002009, isobaric label quantitation analysis, ]"
                                                           : "[MS, MS:1001834, LC-MS label-free quantitation analysis, ]");
      if (with_peptides) metadata.add("peptide-quantification_unit", "[, , intensity, ]");
      return metadata;
    }

    /// The note "annotation" is ACCESSION|GENE|DESCRIPTION|....
    void storeAnnotation(const Catalog& catalog, MzTabMetadata& metadata)
    {
      for (int id = 0; id < catalog.accessions.size(); ++id)
      {
        const ProteinAnnotation& annotation = catalog.annotations[id];
        if (annotation.gene.empty() && annotation.description.empty()) continue;
        metadata.appendToNote("annotation", {std::string(catalog.accessions[id]), annotation.gene, annotation.description});
      }
    }

    /// The residues of a modified sequence such as [K].aGAm(Oxidation)k.[R]; the name itself if it is a mere label.
    std::string plainSequence(std::string_view name)
    {
      std::string residues;
      int depth = 0;
      for (const char c : name)
      {
        if (c == '(' || c == '[') ++depth;
        else if (c == ')' || c == ']') --depth;
        else if (depth == 0 && c == ' ') break;
        else if (depth == 0 && c > 0 && std::isalpha(c) != 0) residues += static_cast<char>(std::toupper(c));
        else if (depth == 0 && c != '.' && c != '-') return std::string(name);
      }
      return residues.empty() ? std::string(name) : residues;
    }

    class PeptideSection
    {
    public:
      PeptideSection(const Measurements& input, const Design& design)
          : input_(input), variables_(input.blocks.size(), std::vector<std::vector<int>>(design.conditions.size()))
      {
        for (const InputBlock& block : input.blocks)
        {
          assays_ += length(block.columns);
          scored_ = scored_ || !block.scores.empty();
        }
        for (const int s : design.testedSamples())
          for (const ColumnRef& source : design.samples[s].sources)
            variables_[source.block][design.samples[s].condition].push_back(source.column);
      }

      void write(OutputFile& out) const
      {
        writeHeader_(out);
        int before = 0;
        for (int b = 0; b < length(input_.blocks); ++b)
        {
          const InputBlock& block = input_.blocks[b];
          const std::string nulls_before = nulls_(before);
          const std::string nulls_after = nulls_(assays_ - (before += length(block.columns)));
          for (int row = 0; row < length(block.features); ++row)
          {
            writeIdentity_(block.features[row], out);
            out << nulls_before;
            for (const InputColumn& column : block.columns) out << '\t' << numberCell(column.values[row], 0);
            out << nulls_after;
            writeRest_(b, row, out);
          }
        }
      }

    private:
      static std::string nulls_(int count)
      {
        std::string text;
        for (int i = 0; i < count; ++i) text += "\tnull";
        return text;
      }

      void writeHeader_(OutputFile& out) const
      {
        out << "\nPEH\tsequence\taccession\tunique\tdatabase\tdatabase_version\tsearch_engine\tbest_search_engine_score[1]"
               "\tmodifications\tretention_time"
            << "\tretention_time_window\tcharge\tmass_to_charge\tspectra_ref";
        for (int assay = 1; assay <= assays_; ++assay) out << fmt::format("\tpeptide_abundance_assay[{}]", assay);
        for (int variable = 1; variable <= length(variables_.front()); ++variable)
          for (const char* kind : {"", "stdev_", "std_error_"})
            out << fmt::format("\tpeptide_abundance_{}study_variable[{}]", kind, variable);
        out << '\t' << peptide_column << '\t' << parents_column;
        if (scored_) out << '\t' << scores_column;
        out << '\n';
      }

      void writeIdentity_(const Feature& feature, OutputFile& out) const
      {
        const Catalog& catalog = input_.catalog;
        const std::vector<int>& parents = catalog.parents[feature.parents];
        out << "PEP\t" << textCell(plainSequence(catalog.peptides[feature.peptide])) << '\t'
            << textCell(catalog.accessions[parents.front()]) << (parents.size() == 1 ? "\t1" : "\t0")
            << "\tnull\tnull\tnull\tnull\tnull\tnull\tnull\t" << numberCell(feature.charge == 0 ? missing : feature.charge)
            << "\tnull\tnull";
      }

      void writeRest_(int b, int row, OutputFile& out) const
      {
        const InputBlock& block = input_.blocks[b];
        std::vector<double> values;
        for (const std::vector<int>& columns : variables_[b])
        {
          values.clear();
          for (const int column : columns) values.push_back(block.columns[column].values[row]);
          out << '\t' << numberCell(mean(values), 7) << "\tnull\tnull";
        }
        const Feature& feature = block.features[row];
        out << '\t' << textCell(input_.catalog.peptides[feature.peptide]) << '\t' << textCell(input_.catalog.parent_texts[feature.parents]);
        std::vector<std::string> scores;
        scores.reserve(block.scores.size());
        for (const std::vector<double>& score : block.scores) scores.push_back(isMissing(score[row]) ? "NaN" : formatNumber(score[row], 0));
        if (scored_) out << '\t' << textCell(join(scores, "|"));
        out << '\n';
      }

      const Measurements& input_;
      std::vector<std::vector<std::vector<int>>> variables_; ///< By block and condition, the columns.
      int assays_ = 0;
      bool scored_ = false;
    };
  }

  void writeMzTab(const Results& results, const Provenance& provenance, const Measurements& input, bool with_peptides, OutputFile& out)
  {
    with_peptides = with_peptides && !input.protein_level;
    MzTabMetadata metadata = describeFile(input, with_peptides);
    addProvenance(provenance, metadata);
    writeAssays(input, results.design, metadata);
    if (with_peptides)
    {
      storeAnnotation(input.catalog, metadata);
      metadata.setNotes("levels by", {{provenance.tool}}); // without peptides the levels are the input, and are never replaced
    }
    else metadata.noteLevels(results.normalised);
    metadata.setNotes("rows",
                      {{with_peptides ? "PEP" : "PRT", std::to_string(with_peptides ? input.featureCount() : length(results.proteins))}});
    MzTabProteins proteins(results, provenance.tool, {}, metadata, true);
    out << metadata.text();
    proteins.writeHeader(out);
    proteins.writeRemainingRows(out);
    if (with_peptides) PeptideSection(input, results.design).write(out);
  }

  void extendMzTab(const Results& results, const Provenance& provenance, const std::string& path, OutputFile& out)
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
    if (ours_without_peptides) metadata.noteLevels(metadata.levelsAreNormalised()); // before the settings that tell it are replaced
    addProvenance(provenance, metadata);
    const bool has_proteins = more && lines.kind() == "PRH";
    if (!has_proteins) describeProteinSection(metadata);
    const bool own_levels = metadata.notes("levels by") == std::vector<MzTabMetadata::Fields>{{provenance.tool}};
    MzTabProteins proteins(results, provenance.tool,
                           has_proteins ? std::vector<std::string>(lines.cells().begin(), lines.cells().end()) : std::vector<std::string>(),
                           metadata, own_levels);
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
