#include <diffquant/base/Ascii.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/mztab/MzTabLines.h>
#include <diffquant/io/mztab/MzTabPeptides.h>
#include <diffquant/io/mztab/MzTabReader.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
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
        else if (depth == 0 && isLetter(c)) residues += toCapital(c);
        else if (depth == 0 && c != '.' && c != '-') return std::string(name);
      }
      return residues.empty() ? std::string(name) : residues;
    }

    /// A column that only some inputs need. Its cell is empty for a feature without that detail.
    struct Detail
    {
      std::string_view column;
      std::string_view (*cell)(const Feature&, const Catalog&);
    };

    std::string_view nameOrNothing(const NameTable& names, int number)
    {
      return number < 0 ? std::string_view() : names[number];
    }

    std::vector<Detail> findDetails(const Measurements& input)
    {
      std::vector<Detail> details{
          {assigned_column,
           [](const Feature& feature, const Catalog& catalog) {
             return nameOrNothing(catalog.parent_texts, feature.all_parents < 0 ? -1 : feature.parents);
           }},
          {accessions_column,
           [](const Feature& feature, const Catalog& catalog) { return nameOrNothing(catalog.parent_texts, feature.accessions); }},
          {shared_column, [](const Feature& feature, const Catalog&) { return std::string_view(feature.called_shared ? "1" : ""); }},
          {fragment_column,
           [](const Feature& feature, const Catalog& catalog) { return nameOrNothing(catalog.fragments, feature.fragment); }},
          {site_column, [](const Feature& feature, const Catalog& catalog) { return nameOrNothing(catalog.sites, feature.site); }}};
      std::erase_if(details, [&](const Detail& detail) {
        const auto has_it = [&](const Feature& feature) { return !detail.cell(feature, input.catalog).empty(); };
        return std::ranges::none_of(input.blocks, [&](const InputBlock& block) { return std::ranges::any_of(block.features, has_it); });
      });
      return details;
    }

    int allParentsOf(const Feature& feature)
    {
      return feature.all_parents >= 0 ? feature.all_parents : feature.parents;
    }

    class PeptideSection
    {
    public:
      PeptideSection(const Measurements& input, const Design& design)
          : input_(input), details_(findDetails(input)),
            variables_(input.blocks.size(), std::vector<std::vector<int>>(design.conditions.size()))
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
            for (const InputColumn& column : block.columns) out << '\t' << numberCell(column.at(row), 0);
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
        for (const Detail& detail : details_) out << '\t' << detail.column;
        out << '\n';
      }

      void writeIdentity_(const Feature& feature, OutputFile& out) const
      {
        const Catalog& catalog = input_.catalog;
        const std::vector<int>& parents = catalog.parents[feature.parents];
        out << "PEP\t" << textCell(plainSequence(catalog.peptides[feature.peptide])) << '\t'
            << textCell(catalog.accessions[parents.front()]) << (catalog.parents[allParentsOf(feature)].size() == 1 ? "\t1" : "\t0")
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
          for (const int column : columns) values.push_back(block.columns[column].at(row));
          out << '\t' << numberCell(mean(values), 7) << "\tnull\tnull";
        }
        const Feature& feature = block.features[row];
        out << '\t' << textCell(input_.catalog.peptides[feature.peptide]) << '\t'
            << textCell(input_.catalog.parent_texts[allParentsOf(feature)]);
        std::vector<std::string> scores;
        scores.reserve(block.scores.size());
        for (const std::vector<double>& score : block.scores) scores.push_back(isMissing(score[row]) ? "NaN" : formatNumber(score[row], 0));
        if (scored_) out << '\t' << textCell(join(scores, "|"));
        for (const Detail& detail : details_) out << '\t' << textCell(detail.cell(feature, input_.catalog));
        out << '\n';
      }

      const Measurements& input_;
      std::vector<Detail> details_;
      std::vector<std::vector<std::vector<int>>> variables_; ///< By block and condition, the columns.
      int assays_ = 0;
      bool scored_ = false;
    };
  }

  void writePeptideSection(const Measurements& input, const Design& design, OutputFile& out)
  {
    PeptideSection(input, design).write(out);
  }
}
