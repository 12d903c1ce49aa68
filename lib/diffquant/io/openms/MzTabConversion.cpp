#include <diffquant/base/Text.h>
#include <diffquant/io/mztab/MzTabLines.h>
#include <diffquant/io/mztab/MzTabReader.h>
#include <diffquant/io/openms/OpenMsReader.h>

#include <OpenMS/FORMAT/MzTab.h>

namespace DiffQuant
{
  namespace
  {
    /// The cells of a row that matter here, each with its column's name.
    using NamedCells = std::vector<std::pair<std::string, std::string>>;

    std::string listReferences(const char* prefix, const std::vector<int>& indices)
    {
      std::vector<std::string> references;
      references.reserve(indices.size());
      for (const int index : indices) references.push_back(fmt::format("{}[{}]", prefix, index));
      return join(references, ",");
    }

    void addMetadata(const OpenMS::MzTabMetaData& metadata, MzTabCollector& collector)
    {
      const auto add = [&](const char* prefix, std::size_t index, const char* suffix, const std::string& value) {
        collector.addLine({"MTD", fmt::format("{}[{}]{}", prefix, index, suffix), value}, 0);
      };
      for (const auto& [index, run] : metadata.ms_run) add("ms_run", index, "-location", run.location.toCellString());
      for (const auto& [index, parameter] : metadata.custom) add("custom", index, "", parameter.toCellString());
      for (const auto& [index, assay] : metadata.assay)
      {
        add("assay", index, "-quantification_reagent", assay.quantification_reagent.toCellString());
        add("assay", index, "-ms_run_ref", listReferences("ms_run", assay.ms_run_ref));
      }
      for (const auto& [index, variable] : metadata.study_variable)
      {
        add("study_variable", index, "-assay_refs", listReferences("assay", variable.assay_refs));
        add("study_variable", index, "-description", variable.description.toCellString());
      }
    }

    template <typename Values>
    void addAbundances(NamedCells& cells, const char* prefix, const Values& values)
    {
      for (const auto& [index, value] : values)
        cells.emplace_back(fmt::format("{}[{}]", prefix, index),
                           numberCell(value.isNull() || value.isNaN() || value.isInf() ? missing : value.get(), 0));
    }

    NamedCells cellsOf(const OpenMS::MzTabProteinSectionRow& row)
    {
      NamedCells cells{
          {"PRH", "PRT"}, {"description", row.description.toCellString()}, {"ambiguity_members", row.ambiguity_members.toCellString()}};
      addAbundances(cells, "protein_abundance_assay", row.protein_abundance_assay);
      addAbundances(cells, "protein_abundance_study_variable", row.protein_abundance_study_variable);
      return cells;
    }

    NamedCells cellsOf(const OpenMS::MzTabPeptideSectionRow& row)
    {
      NamedCells cells{{"PEH", "PEP"},
                       {"sequence", row.sequence.toCellString()},
                       {"modifications", row.modifications.toCellString()},
                       {"charge", row.charge.toCellString()},
                       {"spectra_ref", row.spectra_ref.toCellString()}};
      addAbundances(cells, "peptide_abundance_assay", row.peptide_abundance_assay);
      addAbundances(cells, "peptide_abundance_study_variable", row.peptide_abundance_study_variable);
      return cells;
    }

    NamedCells cellsOf(const OpenMS::MzTabPSMSectionRow& row)
    {
      return {{"PSH", "PSM"}, {"sequence", row.sequence.toCellString()}};
    }

    template <typename Rows>
    void addSection(const Rows& rows, MzTabCollector& collector)
    {
      std::vector<std::string> last_header;
      std::int64_t number = 0;
      for (const auto& row : rows)
      {
        NamedCells cells = cellsOf(row);
        cells.emplace_back("accession", row.accession.toCellString());
        for (const auto& [name, value] : row.opt_) cells.emplace_back(name, value.toCellString());
        std::vector<std::string> header;
        std::vector<std::string_view> values;
        for (auto& [name, value] : cells) value = unquoteCell(value);
        for (const auto& [name, value] : cells)
        {
          header.push_back(name);
          values.emplace_back(value);
        }
        if (header != last_header) collector.addLine({header.begin(), header.end()}, number);
        collector.addLine(values, ++number);
        last_header = std::move(header);
      }
    }
  }

  Input convertMzTab(const OpenMS::MzTab& mztab, const std::string& source, RunLog& log)
  {
    MzTabCollector collector(source);
    addMetadata(mztab.getMetaData(), collector);
    addSection(mztab.getProteinSectionRows(), collector);
    addSection(mztab.getPeptideSectionRows(), collector);
    addSection(mztab.getPSMSectionRows(), collector);
    return collector.finish(log);
  }
}
