#include <diffquant/base/Ascii.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/mztab/MzTabProteins.h>
#include <diffquant/io/mztab/MzTabReader.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>
#include <array>

namespace DiffQuant
{
  namespace
  {
    using Fields = MzTabMetadata::Fields;
    constexpr std::array<const char*, 5> result_suffixes{"_log2FC", "_SE", "_pvalue", "_adj_pvalue", "_issue"};
    /// These columns follow those of all contrasts, which so keep the places that they had in version 1.0.
    constexpr const char* flags_suffix = "_flags";

    /// Those above, and with `adjusted` the two parts of each change.
    std::vector<std::string> suffixesOf(bool adjusted)
    {
      std::vector<std::string> suffixes(result_suffixes.begin(), result_suffixes.end());
      if (adjusted) suffixes.insert(suffixes.end(), {"_log2FC_site", "_adj_pvalue_site", "_log2FC_protein", "_adj_pvalue_protein"});
      return suffixes;
    }

    /// One '_' for each character that is not an ASCII letter or digit.
    std::string columnName(std::string_view text)
    {
      std::string name;
      for (const char c : text)
        if ((static_cast<unsigned char>(c) & 0xC0U) != 0x80) name += isLetterOrDigit(c) ? c : '_';
      return name;
    }

    std::vector<std::string> mandatoryHeader(const MzTabMetadata& metadata, bool with_assays)
    {
      const bool complete = metadata.value("mzTab-mode") == "Complete";
      std::vector<std::string> header{"PRH",     "accession", "description",      "taxid",
                                      "species", "database",  "database_version", "search_engine"};
      for (const auto& score : metadata.indexed("protein_search_engine_score"))
      {
        header.push_back(fmt::format("best_search_engine_score[{}]", score.first));
        for (const auto& run : metadata.indexed("ms_run", "-location"))
          if (complete) header.push_back(fmt::format("search_engine_score[{}]_ms_run[{}]", score.first, run.first));
      }
      header.insert(header.end(), {"ambiguity_members", "modifications", "protein_coverage"});
      for (const auto& assay : metadata.indexed("assay", "-ms_run_ref"))
        if (with_assays || complete) header.push_back(fmt::format("protein_abundance_assay[{}]", assay.first));
      for (const auto& variable : metadata.indexed("study_variable", "-description"))
        for (const char* kind : {"", "stdev_", "std_error_"})
          header.push_back(fmt::format("protein_abundance_{}study_variable[{}]", kind, variable.first));
      return header;
    }

    std::vector<std::string> accessionsOf(const ResultProtein& protein)
    {
      return split(protein.accessions.empty() ? protein.name : protein.accessions, ';');
    }
  }

  MzTabProteins::MzTabProteins(const Results& results, const std::string& tool, std::vector<std::string> header, MzTabMetadata& metadata,
                               bool own_abundances, EarlierResults earlier)
      : results_(results), foreign_(metadata.notes("input").empty()), written_(results.proteins.size())
  {
    if (header.empty()) header = mandatoryHeader(metadata, own_abundances);
    std::set<std::string> stale;
    std::vector<Fields> kept_results;
    for (const Fields& note : metadata.notes("result", 4))
    {
      if (note[0] != tool && earlier == EarlierResults::Keep) kept_results.push_back(note);
      else
      {
        for (const std::string& suffix : suffixesOf(true)) stale.insert(note[3] + suffix);
        stale.insert(note[3] + flags_suffix);
      }
    }
    metadata.setNotes("result", std::move(kept_results));
    for (int c = 0; c < length(header); ++c)
    {
      if (stale.contains(header[c])) continue;
      kept_.push_back(c);
      header_.push_back(header[c]);
    }
    accession_ = column_("accession");
    members_ = findName(header_, "ambiguity_members");
    description_ = findName(header_, "description");
    type_ = findName(header_, "opt_global_result_type");
    group_ = column_(group_column);
    gene_ = column_(gene_column);
    features_ = column_(features_column);
    added_ = foreign_ ? column_(added_column) : -1;
    accessions_behind_ = results.level != RowLevel::Protein ? column_(accessions_column) : -1;
    addResultColumns_(tool, metadata);
    if (own_abundances) findAbundanceColumns_(metadata);
    for (int i = 0; i < length(results.proteins); ++i)
    {
      by_name_.emplace(plainCell(results.proteins[i].name), i);
      const std::vector<std::string> members = split(results.proteins[i].name, ';');
      by_members_.emplace(std::set(members.begin(), members.end()), i);
    }
  }

  int MzTabProteins::column_(std::string_view name)
  {
    return findOrAdd(header_, name);
  }

  /// The note "result" is TOOL|METHOD|LABEL|COLUMN PREFIX.
  void MzTabProteins::addResultColumns_(const std::string& tool, MzTabMetadata& metadata)
  {
    std::vector<Fields> notes = metadata.notes("result", 4);

    first_result_ = length(header_);
    std::set<std::string> taken(header_.begin(), header_.end());
    const std::vector<std::string> suffixes = suffixesOf(results_.proteome.has_value());
    std::vector<std::string> flags;
    for (const ContrastResults& contrast : results_.contrasts)
    {
      const std::string wanted = "opt_global_" + columnName(results_.method + "_" + contrast.contrast.label);
      std::string prefix = wanted;
      const auto clashes = [&](const std::string& suffix) { return taken.contains(prefix + suffix); };
      for (int number = 2; std::ranges::any_of(suffixes, clashes) || clashes(flags_suffix); ++number)
        prefix = fmt::format("{}_{}", wanted, number);
      for (const std::string& suffix : suffixes) taken.insert(header_.emplace_back(prefix + suffix));
      taken.insert(flags.emplace_back(prefix + flags_suffix));
      notes.push_back({tool, results_.method, contrast.contrast.label, prefix});
    }
    header_.insert(header_.end(), flags.begin(), flags.end());
    metadata.setNotes("result", std::move(notes));
  }

  /// A sample's level goes to its first assay alone. Copies would be summed as fractions, or pass for replicates that agree perfectly.
  void MzTabProteins::findAbundanceColumns_(const MzTabMetadata& metadata)
  {
    MeasurementsBuilder layout;
    std::map<std::pair<int, int>, int> assay_at;
    for (const auto& [assay, place] : readAssays(metadata, layout)) assay_at[{place.block, place.column}] = assay;
    std::map<int, int> sample_of;
    for (int s = 0; s < length(results_.design.samples); ++s)
    {
      const ColumnRef& source = results_.design.samples[s].sources.front();
      sample_of[assay_at[{source.block, source.column}]] = s;
    }
    const auto samplesOf = [&](const std::vector<int>& assays) {
      std::set<int> samples;
      for (const int assay : assays)
        if (sample_of.contains(assay)) samples.insert(sample_of[assay]);
      return std::vector<int>(samples.begin(), samples.end());
    };
    for (int c = 0; c < length(header_); ++c)
      if (const int assay = indexIn(header_[c], "protein_abundance_assay"); assay > 0)
        abundances_.push_back({c, -1, -1, samplesOf({assay})});
    for (const auto& [variable, references] : metadata.indexed("study_variable", "-assay_refs"))
    {
      const auto column = [&, index = variable](const char* kind) {
        return findName(header_, fmt::format("protein_abundance_{}study_variable[{}]", kind, index));
      };
      abundances_.push_back(
          {column(""), column("stdev_"), column("std_error_"), samplesOf(MzTabMetadata::references(references, "assay"))});
    }
  }

  void MzTabProteins::writeHeader(OutputFile& out) const
  {
    out << '\n';
    write_(header_, out);
  }

  void MzTabProteins::write_(const std::vector<std::string>& row, OutputFile& out) const
  {
    out << joinCells(std::vector<std::string_view>(row.begin(), row.end()));
  }

  int MzTabProteins::match_(const std::vector<std::string>& row) const
  {
    const auto cell = [&](int column) { return column < 0 || row[column] == "null" ? std::string() : row[column]; };
    if (const auto named = by_name_.find(row[group_]); named != by_name_.end()) return named->second;
    if (cell(type_) == "protein_details" || cell(type_) == "general_protein_group") return -1;
    std::vector<std::string> members = split(cell(group_), ';');
    if (members.empty()) members = split(cell(accession_) + "," + cell(members_), ',');
    const auto found = by_members_.find({members.begin(), members.end()});
    return found == by_members_.end() ? -1 : found->second;
  }

  void MzTabProteins::fillAbundances_(int protein, std::vector<std::string>& row) const
  {
    std::vector<double> values;
    for (const AbundanceColumns& columns : abundances_)
    {
      values.clear();
      for (const int s : columns.samples)
      {
        const double sign = columns.sd < 0 && results_.design.samples[s].swapped ? -1 : 1; // an assay's ratio stays as it was measured
        values.push_back(protein < 0 ? missing : std::exp2(sign * results_.abundances(protein, s)));
      }
      if (columns.mean >= 0) row[columns.mean] = numberCell(mean(values), columns.sd < 0 ? 0 : 10); // an assay's level may be read again
      if (columns.sd >= 0) row[columns.sd] = numberCell(std::sqrt(variance(values)));
      if (columns.se >= 0) row[columns.se] = numberCell(std::sqrt(variance(values) / countPresent(values)));
    }
  }

  void MzTabProteins::fill_(int protein, std::vector<std::string>& row) const
  {
    const ResultProtein& result = results_.proteins[protein];
    const auto supply = [&](int column, const std::string& text) {
      if (row[column].empty() || row[column] == "null") row[column] = text;
    };
    supply(group_, result.name);
    supply(gene_, result.gene);
    supply(features_, std::to_string(result.features));
    if (accessions_behind_ >= 0) supply(accessions_behind_, result.accessions);
    auto cell = row.begin() + first_result_;
    for (const ContrastResults& contrast : results_.contrasts)
    {
      const TestResult& test = contrast.tests[protein];
      for (const double value : {test.log2fc, test.se, test.p, test.adjusted_p}) *cell++ = numberCell(value);
      *cell++ = issueName(test.issue);
      if (!results_.proteome) continue;
      for (const char* part : {"log2FC.site", "adj.pvalue.site", "log2FC.protein", "adj.pvalue.protein"})
        *cell++ = numberCell(contrast.appended[part].numbers[protein]);
    }
    for (const ContrastResults& contrast : results_.contrasts) *cell++ = flagNames(contrast.tests[protein].flags);
  }

  void MzTabProteins::writeRow(const std::vector<std::string_view>& cells, OutputFile& out)
  {
    std::vector<std::string> row(header_.size());
    for (int c = 0; c < length(kept_); ++c) row[c] = cells[kept_[c]];
    accessions_.try_emplace(row[accession_]);
    int protein = match_(row);
    if (protein >= 0 && written_[protein]) protein = -1;
    if (!abundances_.empty()) row[features_].clear(); // it belongs to the abundances, which are replaced
    fillAbundances_(protein, row);
    if (protein >= 0)
    {
      written_[protein] = true;
      fill_(protein, row);
    }
    write_(row, out);
  }

  /// An accession may lead several groups, or thousands of sites; the specification then has it numbered.
  std::string MzTabProteins::claimAccession_(const std::string& wanted)
  {
    const auto [entry, is_free] = accessions_.try_emplace(wanted);
    if (is_free) return wanted;
    std::string numbered;
    do numbered = fmt::format("{}[{}]", wanted, ++entry->second);
    while (!accessions_.try_emplace(numbered).second);
    return numbered;
  }

  void MzTabProteins::writeRemainingRows(OutputFile& out)
  {
    for (int i = 0; i < length(written_); ++i)
    {
      if (written_[i]) continue;
      const std::vector<std::string> members = accessionsOf(results_.proteins[i]);
      std::vector<std::string> row(header_.size());
      row[0] = "PRT";
      row[accession_] = claimAccession_(members.front());
      if (members_ >= 0) row[members_] = join(std::span(members).subspan(1), ",");
      if (description_ >= 0) row[description_] = results_.proteins[i].description;
      if (added_ >= 0) row[added_] = "DiffQuant";
      fillAbundances_(i, row);
      fill_(i, row);
      write_(row, out);
    }
  }
}
