#include <simulator/InventedPathways.h>
#include <simulator/StudyFiles.h>

#include <diffquant/base/Text.h>

#include <fmt/format.h>

namespace DiffQuant::Testing
{
  namespace
  {
    /// Calls `visit` for every feature, with the number of its block's first column among all columns.
    void forEachRow(const Measurements& data, const std::function<void(const InputBlock&, int row, int first_column)>& visit)
    {
      int first_column = 0;
      for (const InputBlock& block : data.blocks)
      {
        for (int row = 0; row < length(block.features); ++row) visit(block, row, first_column);
        first_column += length(block.columns);
      }
    }

    /// consensusXML has no other place for the gene.
    std::string describeWithGene(const ProteinAnnotation& protein)
    {
      if (protein.gene.empty() || wordAfter(protein.description, "GN=")) return protein.description;
      return fmt::format("{} GN={}", protein.description, protein.gene);
    }

    void writeIdentificationRun(const Catalog& catalog, OutputFile& out)
    {
      out << R"(<IdentificationRun id="PI_0" date="2000-01-01T00:00:00" search_engine="simulation" search_engine_version="1">)"
             "\n"
          << R"(<SearchParameters db="simulated" db_version="" taxonomy="" mass_type="monoisotopic" charges="2" enzyme="trypsin" )"
          << R"(missed_cleavages="0" precursor_peak_tolerance="0" peak_mass_tolerance="0"/>)"
             "\n"
          << R"(<ProteinIdentification score_type="q-value" higher_score_better="false" significance_threshold="0">)"
             "\n";
      for (int p = 0; p < catalog.accessions.size(); ++p)
        out << fmt::format(
                   R"(<ProteinHit id="PH_{}" accession="{}" score="0" sequence=""><UserParam type="string" name="Description" value="{}"/></ProteinHit>)",
                   p, catalog.accessions[p], describeWithGene(catalog.annotations[p]))
            << '\n';
      out << "</ProteinIdentification>\n</IdentificationRun>\n";
    }

    void writeMapList(const Simulation& study, OutputFile& out)
    {
      out << fmt::format("<mapList count=\"{}\">\n", study.table.rows.size());
      int id = 0;
      for (const InputBlock& block : study.measurements.blocks)
        for (const InputColumn& column : block.columns)
        {
          out << fmt::format(R"(<map id="{}" name="{}.mzML" label="{}" size="{}">)", id++, column.name,
                             column.channel.empty() ? "label-free" : column.channel, block.features.size());
          if (!column.channel.empty())
            out << fmt::format(R"(<UserParam type="int" name="channel_id" value="{}"/>)", column.channel_number - 1);
          out << "</map>\n";
        }
      out << "</mapList>\n";
    }

    void writeConsensusElement(const Catalog& catalog, const InputBlock& block, int row, int first_column, int id, OutputFile& out)
    {
      const Feature& feature = block.features[row];
      const std::string position = fmt::format(R"(rt="{}" mz="{}")", 600 + 0.125 * row, 400 + feature.peptide % 800);
      out << fmt::format(R"(<consensusElement id="e_{}" quality="0" charge="2"><centroid {} it="0"/>)", id, position)
          << "\n<groupedElementList>\n";
      for (int c = 0; c < length(block.columns); ++c)
        if (const double value = block.columns[c].values[row]; !isMissing(value) || !block.columns[c].channel.empty())
          out << fmt::format(R"(<element map="{}" id="{}" {} it="{}"/>)", first_column + c, id, position, isMissing(value) ? 0 : value)
              << '\n';
      std::vector<std::string> references;
      for (const int p : catalog.parents[feature.parents]) references.push_back(fmt::format("PH_{}", p));
      out << "</groupedElementList>\n"
          << R"(<PeptideIdentification identification_run_ref="PI_0" score_type="q-value" higher_score_better="false" significance_threshold="0">)"
          << fmt::format(R"(<PeptideHit score="0" sequence="{}" charge="2" protein_refs="{}"/>)", catalog.peptides[feature.peptide],
                         join(references, " "))
          << "</PeptideIdentification>\n</consensusElement>\n";
    }

    /// Of B over A.
    double changeOf(const Simulation& study, int protein)
    {
      return study.changes.columns() > 1 ? study.changes(protein, 1) : 0;
    }

    void writeInventedPathways(const Simulation& study, OutputFile& out)
    {
      for (const auto& [position, genes] : study.pathways)
        out << fmt::format("{}\tsimulated\t{}\n", inventedPathways()[position].name, join(genes, "\t"));
    }
  }

  void writeSampleTable(const Simulation& study, OutputFile& out)
  {
    out << join(study.table.columns, "\t") << '\n';
    for (const std::vector<std::string>& row : study.table.rows) out << join(row, "\t") << '\n';
  }

  void writeTruth(const Simulation& study, OutputFile& out)
  {
    const bool has_on_off = !indicesWhere(study.changes.rows(), [&](int p) { return std::isinf(changeOf(study, p)); }).empty();
    out << "protein\tchanged\tlog2_ratio" << (has_on_off ? "\tonly_in\n" : "\n");
    for (int p = 0; p < study.changes.rows(); ++p)
    {
      const double change = changeOf(study, p);
      out << fmt::format("{}\t{:d}\t{}", study.measurements.catalog.accessions[p], change != 0, change);
      if (has_on_off) out << '\t' << (std::isinf(change) ? study.conditions[change > 0 ? 1 : 0] : "");
      out << '\n';
    }
  }

  void writeSets(const Simulation& study, OutputFile& out)
  {
    if (!study.pathways.empty())
    {
      writeInventedPathways(study, out);
      return;
    }
    constexpr int unrelated_sets = 20;
    const auto write_set = [&](const std::string& name, const auto& is_member) {
      out << name << "\tsimulated";
      for (const int p : indicesWhere(study.changes.rows(), is_member)) out << '\t' << study.measurements.catalog.accessions[p];
      out << '\n';
    };
    write_set("RISING_PATHWAY", [&](int p) { return changeOf(study, p) > 0; });
    write_set("FALLING_PATHWAY", [&](int p) { return changeOf(study, p) < 0; });
    for (int i = 0; i < unrelated_sets; ++i) write_set(fmt::format("UNRELATED_{}", i + 1), [&](int p) { return p % unrelated_sets == i; });
  }

  void writePeptideTable(const Simulation& study, OutputFile& out)
  {
    const Catalog& catalog = study.measurements.catalog;
    out << "peptide\tproteins";
    for (const std::vector<std::string>& row : study.table.rows) out << '\t' << row.front();
    out << '\n';
    forEachRow(study.measurements, [&](const InputBlock& block, int row, int first_column) {
      out << catalog.peptides[block.features[row].peptide] << '\t' << catalog.parent_texts[block.features[row].parents]
          << std::string(first_column, '\t');
      for (const InputColumn& column : block.columns) out << '\t' << formatNumber(column.values[row]);
      out << std::string(study.table.rows.size() - first_column - block.columns.size(), '\t') << '\n';
    });
  }

  void writeMaxQuantPeptides(const Simulation& study, OutputFile& out)
  {
    const Catalog& catalog = study.measurements.catalog;
    if (study.measurements.kind.isIsobaric()) throw std::invalid_argument("peptides.txt is for label-free studies");
    out << "Sequence\tProteins\tLeading razor protein\tGene names\tProtein names\tUnique (Groups)\tCharges";
    for (const std::vector<std::string>& row : study.table.rows) out << "\tIntensity " << row.front();
    out << "\tReverse\tPotential contaminant\n";
    forEachRow(study.measurements, [&](const InputBlock& block, int row, int /*first_column*/) {
      const Feature& feature = block.features[row];
      const std::vector<int>& parents = catalog.parents[feature.parents];
      const std::string_view razor = catalog.accessions[parents.front()];
      const ProteinAnnotation names = catalog.annotate(parents);
      out << fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t2", catalog.peptides[feature.peptide], catalog.parent_texts[feature.parents], razor,
                         names.gene, names.description, parents.size() == 1 ? "yes" : "no");
      for (const InputColumn& column : block.columns)
        out << fmt::format("\t{:.0f}", isMissing(column.values[row]) ? 0 : column.values[row]);
      out << (razor.starts_with(contaminant_prefix) ? "\t\t+\n" : "\t\t\n");
    });
  }

  void writeMsstatsTable(const Simulation& study, OutputFile& out)
  {
    const Catalog& catalog = study.measurements.catalog;
    const bool isobaric = study.measurements.kind.isIsobaric();
    const int subject = std::max(0, findName(study.table.columns, "subject")); // or else the sample
    out << "ProteinName,PeptideSequence,Condition,BioReplicate,Run,Intensity,"
        << (isobaric ? "Charge,RetentionTime,Channel,Mixture,TechRepMixture,Fraction\n" : "PrecursorCharge\n");
    forEachRow(study.measurements, [&](const InputBlock& block, int row, int first_column) {
      for (int c = 0; c < length(block.columns); ++c)
      {
        const std::vector<std::string>& cells = study.table.rows[first_column + c];
        const double value = block.columns[c].values[row];
        if (isMissing(value) && !isobaric) continue;
        out << fmt::format("{},{},{},{},{},{},2", catalog.parent_texts[block.features[row].parents],
                           catalog.peptides[block.features[row].peptide], cells[1], cells[subject], block.columns[c].name,
                           isMissing(value) ? 0 : value);
        out << (isobaric ? fmt::format(",{},{},{},{},1\n", row, cells[4], cells[5], cells[6]) : "\n");
      }
    });
  }

  void writeConsensusXml(const Simulation& study, OutputFile& out)
  {
    out << R"(<?xml version="1.0" encoding="UTF-8"?>)"
           "\n<!-- Simulated by DiffQuant's simulate_study: these are not measurements. -->\n"
        << fmt::format(R"(<consensusXML version="1.7" experiment_type="{}">)",
                       study.measurements.kind.isIsobaric() ? "labeled_MS2" : "label-free")
        << '\n';
    writeIdentificationRun(study.measurements.catalog, out);
    writeMapList(study, out);
    out << "<consensusElementList>\n";
    int id = 0;
    forEachRow(study.measurements, [&](const InputBlock& block, int row, int first_column) {
      writeConsensusElement(study.measurements.catalog, block, row, first_column, ++id, out);
    });
    out << "</consensusElementList>\n</consensusXML>\n";
  }
}
