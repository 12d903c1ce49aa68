#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/consensus/ConsensusCollector.h>
#include <diffquant/io/mztab/MzTabAssays.h>
#include <diffquant/io/mztab/MzTabKeptColumns.h>
#include <diffquant/io/mztab/MzTabLevel.h>
#include <diffquant/io/mztab/MzTabReader.h>
#include <diffquant/model/Accessions.h>

#include <algorithm>
#include <set>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    constexpr std::string_view peptidoform_column = "opt_global_cv_MS:1000889_peptidoform_sequence";
    constexpr std::string_view count_column = "opt_global_nr_found_peptides";

    /// The current row of a section, by column name.
    class Row
    {
    public:
      void setHeader(const std::vector<std::string_view>& cells)
      {
        header_.assign(cells.begin(), cells.end());
        columns_.clear();
        for (int c = 0; c < length(header_); ++c) columns_.emplace(header_[c], c);
      }

      void set(const std::vector<std::string_view>& cells, std::int64_t line) { std::tie(cells_, line_) = std::pair(&cells, line); }
      [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
      [[nodiscard]] std::int64_t line() const { return line_; }

      /// Empty if the column is absent or the cell is null.
      [[nodiscard]] std::string_view operator[](std::string_view name) const
      {
        const auto found = columns_.find(name);
        return found == columns_.end() || (*cells_)[found->second] == "null" ? std::string_view() : (*cells_)[found->second];
      }

      [[nodiscard]] std::string_view cell(int column) const { return (*cells_)[column]; }

    private:
      std::vector<std::string> header_;
      std::map<std::string_view, int> columns_;
      const std::vector<std::string_view>* cells_ = nullptr;
      std::int64_t line_ = 0;
    };

    using Intensities = std::vector<std::pair<ColumnRef, double>>;

    struct ProteinRow
    {
      std::string name;
      double count = missing;
      Intensities intensities;
      std::string accessions; ///< Of a peptide or a site.
    };
  }

  class MzTabCollector::Sections
  {
  public:
    explicit Sections(const std::string& source)
    {
      metadata_.source = data_().source = source;
      data_().format = "mzTab";
    }

    void addLine(const std::vector<std::string_view>& cells, std::int64_t line)
    {
      const std::string_view kind = cells.front();
      row_.set(cells, line);
      if (kind == "MTD") readMetadata_(cells[1], cells[2]);
      else if (kind == "PRH" || kind == "PEH" || kind == "PSH") startSection_(cells);
      else if (kind == "PRT") readProtein_();
      else if (kind == "PEP") readPeptide_();
      else if (kind == "PSM" && !ours_) addParents_(sequences_.intern(row_["sequence"]));
    }

    Input finish(RunLog& log)
    {
      refuseDoubtfulNumbers_();
      const bool by_peptide = data_().featureCount() > 0;
      checkComplete_();
      if (!by_peptide) useProteinRows_(log);
      else if (!ours_)
      {
        if (!fractions_.empty()) sumFractions_();
        assignParents_();
      }
      std::optional<DesignTable> design = metadata_.storedDesign();
      if (!design) design = designOfStudyVariables(metadata_, assays_, data_());
      return {.measurements = builder_.finish(log),
              .design = std::move(design),
              .proteome = restoreProteome(metadata_),
              .kept = restoreKeptColumns(metadata_)};
    }

    /// A cut within the last cell leaves a row that looks whole. Other programs may end a file without a line break.
    void refuseOpenEnd() const
    {
      if (ours_ || !metadata_.notes("result").empty())
        throw Error(Fault::FileCorrupt,
                    "{}, line {} has no line break at its end, so the file is truncated. Copy it again; if it was edited and the line is "
                    "whole, add the break.",
                    metadata_.source, row_.line());
    }

  private:
    Measurements& data_() { return builder_.data; }

    void readMetadata_(std::string_view key, std::string_view value)
    {
      metadata_.read(key, value);
      if (key == "mzTab-version") metadata_.checkVersion(); // the rows of mzTab-M would pass for damage
    }

    /// Only another program's file has rows for them.
    void noteFractionsAndLabels_()
    {
      if (!data_().kind.hasChannels()) fractions_ = numberFractions(metadata_);
      if (!data_().kind.hasMs1Labels()) return;
      std::vector<std::string> channels;
      for (const InputColumn& column : data_().blocks.front().columns) channels.push_back(column.channel);
      dimethyl_ = dimethylAmong(channels);
    }

    void startSection_(const std::vector<std::string_view>& header)
    {
      if (!std::exchange(started_, true))
      {
        metadata_.checkVersion();
        assays_ = readAssays(metadata_, builder_);
        ours_ = !metadata_.notes("input").empty();
        if (!ours_) noteFractionsAndLabels_();
        restoreLevel(metadata_, data_());
        for (const MzTabMetadata::Fields& fields : metadata_.notes("normalised in")) data_().normalised_by = fields.front();
        for (const MzTabMetadata::Fields& fields : metadata_.notes("annotation"))
        {
          annotated_ = true;
          for (std::size_t i = 0; i + 2 < fields.size(); i += 3)
            builder_.annotate(data_().catalog.addAccession(fields[i]), fields[i + 1], fields[i + 2]);
        }
      }
      row_.setHeader(header);
      const std::string prefix = header.front() == "PRH" ? "protein_abundance_" : "peptide_abundance_";
      findValueColumns_(prefix + "assay", [](int assay) { return assay; });
      if (!value_columns_.empty()) return;
      // OpenMS gives each assay a study variable of its own, and writes only those. An average of several assays is of no use.
      std::map<int, std::string> variables = metadata_.indexed("study_variable", "-assay_refs");
      const auto soleAssay = [&](int variable) {
        const std::vector<int> members = MzTabMetadata::references(variables[variable], "assay");
        return members.size() == 1 ? members.front() : 0;
      };
      if (!variables.empty() && std::ranges::all_of(variables, [&](const auto& each) { return soleAssay(each.first) > 0; }))
        findValueColumns_(prefix + "study_variable", soleAssay);
      const auto is_mean = [&](const std::string& column) { return indexIn(column, prefix + "study_variable") > 0; };
      holds_means_ = holds_means_ || (value_columns_.empty() && std::ranges::any_of(row_.header(), is_mean));
    }

    void findValueColumns_(const std::string& prefix, const std::function<int(int)>& assay_of)
    {
      value_columns_.clear();
      for (int c = 0; c < length(row_.header()); ++c)
      {
        const int index = indexIn(row_.header()[c], prefix);
        if (index == 0) continue;
        if (!assays_.contains(assay_of(index)))
          throw Error(Fault::FileCorrupt, "{}, line {}: the metadata give no run for the column '{}'. Export the file again.",
                      metadata_.source, row_.line(), row_.header()[c]);
        value_columns_.emplace_back(c, assays_.at(assay_of(index)));
      }
    }

    /// The standard has decimal points, and a spreadsheet may have rewritten them.
    void refuseDoubtfulNumbers_()
    {
      Notation notation = numbers_.notationOf(0);
      notation.point.decimal = notation.point.decimal || (!notation.point.thousands && !notation.comma.decimal);
      if (const std::string doubt = notation.describeDoubt(); !doubt.empty())
        throw Error(Fault::FileCorrupt, "{} Save the file with decimal points and without thousands separators.", doubt);
    }

    double number_(std::string_view cell, std::string_view column)
    {
      double value = missing;
      if (!cell.empty() && cell != "null" && !numbers_.read(cell, 0, value))
        throw Error(Fault::FileCorrupt, "{}, line {}, column '{}': '{}' is not a number. Correct the cell, or write null.",
                    metadata_.source, row_.line(), column, cell.substr(0, 100));
      return value;
    }

    Intensities intensities_()
    {
      Intensities present;
      for (const auto& [column, place] : value_columns_)
        if (const double value = number_(row_.cell(column), row_.header()[column]); !isMissing(value) && value != 0)
          present.emplace_back(place, value);
      return present;
    }

    std::vector<int> addAccessions_(std::string_view list)
    {
      std::vector<int> ids;
      for (const std::string& part : split(list, ','))
        for (const std::string& accession : split(part, ';')) ids.push_back(data_().catalog.addAccession(accession));
      return ids;
    }

    void readProtein_()
    {
      ++protein_rows_;
      if (ours_) return readOwnProtein_();
      const std::string_view type = row_["opt_global_result_type"];
      const bool added_by_us = !row_[added_column].empty();
      std::vector<int> members = addAccessions_(row_["accession"]);
      if (members.empty() || added_by_us) return;
      builder_.annotate(members.front(), {}, row_["description"]);
      if (row_["opt_global_cv_PRIDE:0000303_decoy_hit"] == "1") builder_.markDecoy(members.front());
      inference_.accessions.push_back(members.front());
      if (type == "protein_details") peptide_counts_[members.front()] = number_(row_[count_column], count_column);
      if (type == "protein_details" || type == "general_protein_group") return;
      for (const int member : addAccessions_(row_["ambiguity_members"]))
        if (std::ranges::find(members, member) == members.end()) members.push_back(member);
      if (!type.empty() || !row_["ambiguity_members"].empty()) inference_.groups.push_back(members);
      std::ranges::sort(members, {}, [&](int id) { return data_().catalog.accessions[id]; });
      keepProtein_(data_().catalog.joinAccessions(members), count_column);
    }

    [[nodiscard]] std::string_view accessionsOfRow_() const
    {
      return row_[row_[accessions_column].empty() ? group_column : accessions_column];
    }

    void readOwnProtein_()
    {
      // Peptides carry their parents' annotation in notes, since the next tool may group the proteins differently.
      if (const std::vector<std::string> members = split(accessionsOfRow_(), ';'); !members.empty() && !annotated_)
        builder_.annotate(data_().catalog.addAccession(members.front()), row_[gene_column], row_["description"]);
      keepProtein_(std::string(row_[group_column]), features_column);
    }

    void keepProtein_(std::string name, std::string_view counted_in)
    {
      ProteinRow protein{std::move(name), number_(row_[counted_in], counted_in), intensities_(), std::string(row_[accessions_column])};
      if (!protein.intensities.empty() && !split(protein.name, ';').empty()) proteins_.push_back(std::move(protein));
    }

    void addParents_(int sequence)
    {
      parents_.resize(sequences_.size());
      for (const int accession : addAccessions_(row_["accession"])) parents_[sequence].insert(accession);
    }

    void readPeptide_()
    {
      ++peptide_rows_;
      if (row_["opt_global_cv_MS:1002217_decoy_peptide"] == "1") return builder_.skip("rows", "decoys");
      std::string name(ours_ ? row_[peptide_column] : row_[peptidoform_column]);
      if (name.empty()) name = trim(fmt::format("{} {}", row_["sequence"], row_["modifications"]));
      if (name.empty()) return builder_.skip("rows", "not identified");
      if (data_().kind.hasMs1Labels() && !ours_) name = splitLabel(name, dimethyl_).sequence;
      const double charge = number_(row_["charge"], "charge");
      // Until the PSM rows have been seen, the `parents` of another program's peptide hold the number of its plain sequence.
      Feature feature{data_().catalog.peptides.intern(name), std::abs(charge) < 1000 ? static_cast<int>(charge) : 0,
                      ours_ ? data_().catalog.addParents(row_[parents_column])
                            : sequences_.intern(row_["sequence"].empty() ? name : row_["sequence"])};
      if (!ours_) addParents_(feature.parents);
      else if (data_().catalog.parents[feature.parents].empty()) return builder_.skip("rows", "no protein");
      if (ours_) readDetails_(feature);
      const Intensities intensities = intensities_();
      if (intensities.empty()) return builder_.skip("rows", "no intensity");
      if (!ours_ && (data_().kind.hasChannels() || !fractions_.empty()) && repeatsPreviousRow_(feature, intensities))
        return builder_.skip("rows", "copies of a spectrum under another of its proteins");
      store_(feature, intensities, !ours_ && !data_().kind.hasChannels());
    }

    void readDetails_(Feature& feature)
    {
      Catalog& catalog = data_().catalog;
      const auto list_in = [&](std::string_view column) {
        const int list = row_[column].empty() ? -1 : catalog.addParents(row_[column]);
        return list >= 0 && catalog.parents[list].empty() ? -1 : list;
      };
      if (const int assigned = list_in(assigned_column); assigned >= 0) feature.all_parents = std::exchange(feature.parents, assigned);
      feature.accessions = list_in(accessions_column);
      feature.called_shared = row_[shared_column] == "1";
      if (!row_[fragment_column].empty()) feature.fragment = catalog.fragments.intern(row_[fragment_column]);
      if (!data_().sites) return;
      if (splitSites(row_[site_column]).empty())
        throw Error(Fault::FileCorrupt, "{}, line {}: column '{}' names no site. Run the tool that wrote the file again.", metadata_.source,
                    row_.line(), site_column);
      feature.site = catalog.sites.intern(row_[site_column]);
    }

    bool repeatsPreviousRow_(const Feature& feature, const Intensities& intensities)
    {
      std::vector<double> content{static_cast<double>(feature.peptide)};
      for (const auto& [place, value] : intensities) content.push_back(value);
      const bool other_protein = std::exchange(previous_accession_, row_["accession"]) != row_["accession"];
      return std::exchange(previous_content_, content) == content && other_protein;
    }

    /// OpenMS writes a row per fraction. One that names no spectrum counts as a fraction of its own.
    [[nodiscard]] std::int64_t fractionOfRow_() const
    {
      if (fractions_.empty()) return 0;
      const std::string_view spectrum = row_["spectra_ref"];
      const auto fraction = fractions_.find(indexIn(spectrum.substr(0, spectrum.find(':')), "ms_run"));
      return fraction == fractions_.end() ? -peptide_rows_ : fraction->second;
    }

    void sumFractions_()
    {
      const InputBlock apart = std::move(builder_.takeBlocks().front());
      const int block = builder_.blockNamed("");
      for (const InputColumn& old : apart.columns)
      {
        const int column = builder_.addColumn(block, {old.name, old.aliases});
        old.forEachValue(
            [&](int row, double value) { builder_.put(block, builder_.findRow(block, apart.features[row]), column, value, Repeats::Sum); });
      }
    }

    void store_(const Feature& feature, const Intensities& intensities, bool one_row_per_ion)
    {
      std::map<int, int> rows;
      for (const auto& [place, value] : intensities)
      {
        const auto [at, fresh] = rows.try_emplace(place.block);
        if (fresh)
          at->second = one_row_per_ion ? builder_.findRow(place.block, feature, fractionOfRow_()) : builder_.addRow(place.block, feature);
        builder_.put(place.block, at->second, place.column, value);
      }
      if (data_().kind.holdsProteins() || row_[scores_column].empty()) return;
      const std::vector<std::string> scores = decodeFields(row_[scores_column]);
      InputBlock& block = data_().blocks[rows.begin()->first];
      if (block.scores.empty() && scores.size() <= 8)
        block.scores.assign(scores.size(), std::vector<double>(block.features.size(), missing));
      for (std::size_t s = 0; s < std::min(scores.size(), block.scores.size()); ++s)
        block.scores[s][rows.begin()->second] = number_(scores[s], scores_column);
    }

    void assignParents_()
    {
      Catalog& catalog = data_().catalog;
      std::vector<int> lists;
      for (const std::set<int>& parents : parents_)
      {
        std::vector<int> sorted(parents.begin(), parents.end());
        std::ranges::sort(sorted, {}, [&](int id) { return catalog.accessions[id]; });
        lists.push_back(sorted.empty() ? -1 : catalog.addParents(catalog.joinAccessions(sorted)));
      }
      const int none = catalog.addParents("");
      for (InputBlock& block : data_().blocks)
        for (Feature& feature : block.features) feature.parents = lists[feature.parents] < 0 ? none : lists[feature.parents];
      builder_.dropFeatures([&](const Feature& feature) { return feature.parents == none; }, "no protein");
      if (!inference_.groups.empty()) stateGroups(data_(), inference_);
    }

    void useProteinRows_(RunLog& log)
    {
      if (proteins_.empty() && holds_means_)
        throw Error(Fault::IncompatibleData,
                    "{} holds only the mean of each group (its study variables), and a test needs the values of the single samples. Export "
                    "the mzTab in the mode Complete, or give the consensusXML or the MSstats table of the same analysis.",
                    metadata_.source);
      if (proteins_.empty())
        throw Error(Fault::IncompatibleData,
                    "{} holds no intensities: no peptide_abundance or protein_abundance column has values for single assays. Give the "
                    "consensusXML or the MSstats table of the same analysis; if the file is truncated, copy it again.",
                    metadata_.source);
      data_().kind.features = FeatureKind::Proteins;
      data_().catalog.peptides = {}; // those without intensities; the table now numbers the proteins and their counts
      data_().kind.normalised = ours_ && metadata_.abundancesAreNormalised();
      data_().usual_grouping = Grouping::Listed;
      for (const ProteinRow& protein : proteins_)
      {
        const int id = data_().catalog.peptides.intern(protein.name);
        if (id < length(data_().protein_counts))
          throw Error(Fault::FileCorrupt, "{}: the protein '{}' has two rows with intensities. Keep one.", metadata_.source, protein.name);
        const int members = data_().catalog.addParents(split(protein.accessions, ';').empty() ? protein.name : protein.accessions);
        data_().protein_counts.push_back(countOf_(protein, data_().catalog.parents[members]));
        store_({id, 0, members}, protein.intensities, false);
      }
      completeCounts_(log);
    }

    /// OpenMS counts the peptides in the rows of a group's members.
    [[nodiscard]] double countOf_(const ProteinRow& protein, std::span<const int> members) const
    {
      double count = protein.count;
      for (const int member : isMissing(count) ? members : std::span<const int>())
        if (const auto own = peptide_counts_.find(member); own != peptide_counts_.end()) count = std::fmax(count, own->second);
      return count >= 1 && count <= 1e9 ? count : missing;
    }

    void completeCounts_(RunLog& log)
    {
      std::vector<double>& counts = data_().protein_counts;
      const auto uncounted = std::ranges::count_if(counts, [](double count) { return isMissing(count); });
      if (uncounted == 0 || uncounted == length(counts)) return;
      log.warn("{} gives no number of peptides for {} proteins, which count as having one.", metadata_.source, uncounted);
      for (double& count : counts) count = isMissing(count) ? 1 : count;
    }

    /// A cut between two lines leaves no other trace.
    void checkComplete_() const
    {
      for (const MzTabMetadata::Fields& fields : metadata_.notes("rows", 2))
      {
        const std::int64_t found = fields[0] == "PEP" ? peptide_rows_ : protein_rows_;
        if (static_cast<double>(found) >= parseDecimal(fields[1]).value_or(infinite)) continue;
        throw Error(Fault::FileCorrupt,
                    "{} has {} {} rows and was written with {}: it is truncated. Copy it again; if the rows were deleted on purpose, "
                    "delete the metadata line 'DiffQuant rows' too.",
                    metadata_.source, found, fields[0], fields[1]);
      }
    }

    MzTabMetadata metadata_;
    MeasurementsBuilder builder_;
    NumberReader numbers_{[this](int) { return fmt::format("{}, line {}", metadata_.source, row_.line()); }};
    AssayColumns assays_;
    bool started_ = false;
    bool annotated_ = false;
    bool holds_means_ = false; ///< A section has abundances of study variables, and none of assays.
    bool ours_ = false;        ///< DiffQuant wrote the whole file, and did not just add to it.
    Row row_;
    std::vector<std::pair<int, ColumnRef>> value_columns_;
    IdentificationRun inference_;
    std::vector<ProteinRow> proteins_;
    std::map<int, double> peptide_counts_; ///< By accession.
    std::map<int, int> fractions_;         ///< See numberFractions.
    Dimethyl dimethyl_ = Dimethyl::IsLabel;
    NameTable sequences_;
    std::vector<std::set<int>> parents_; ///< Of each plain sequence, from peptide and PSM rows.
    std::vector<double> previous_content_;
    std::string previous_accession_;
    std::int64_t protein_rows_ = 0;
    std::int64_t peptide_rows_ = 0;
  };

  MzTabCollector::MzTabCollector(const std::string& source) : sections_(std::make_unique<Sections>(source)) {}

  MzTabCollector::~MzTabCollector() = default;

  void MzTabCollector::addLine(const std::vector<std::string_view>& cells, std::int64_t line)
  {
    sections_->addLine(cells, line);
  }

  void MzTabCollector::noteOpenEnd()
  {
    sections_->refuseOpenEnd();
  }

  Input MzTabCollector::finish(RunLog& log)
  {
    return sections_->finish(log);
  }

  Input readMzTab(const std::string& path, RunLog& log)
  {
    MzTabLines lines(path);
    MzTabCollector collector(path);
    while (lines.next())
    {
      collector.addLine(lines.cells(), lines.source().lineNumber());
      if (lines.source().lineNumber() % 4096 == 0) log.progress("Reading", lines.source().shareRead());
    }
    if (!lines.source().lineEnded()) collector.noteOpenEnd();
    lines.source().mentionEncoding(log);
    return collector.finish(log);
  }
}
