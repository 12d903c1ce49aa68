#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <set>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    int countFiles(const Measurements& data)
    {
      if (data.kind.isIsobaric()) return length(data.blocks);
      NameTable files;
      for (const InputBlock& block : data.blocks)
        for (const InputColumn& column : block.columns) files.intern(column.name);
      return files.size();
    }

    /// Of several columns with a defect the last is named, since notes usually precede the samples.
    [[noreturn]] void refuseEmptyInput(const Measurements& data, const RunLog& log)
    {
      std::string defect;
      bool negative = false;
      for (const InputBlock& block : data.blocks)
        for (const InputColumn& column : block.columns)
        {
          if (!column.defect.empty()) defect = column.defect;
          negative = negative || column.written.negative > 0;
        }
      if (!defect.empty() && !negative) throw Error(Fault::FileCorrupt, "{}", defect);
      const char* remedy = "Check the step that wrote it.";
      if (log.describeRemovals().find(" -") != std::string::npos) remedy = "If a filter is too strict, change the option that it names.";
      if (negative && data.scale <= IntensityScale::Linear)
        remedy = "Its values are negative: if they are logarithms, give -intensities log2.";
      throw Error(log.removals().empty() ? Fault::FileEmpty : Fault::IncompatibleData,
                  "{} holds no identified feature with an intensity.{} {}", data.source, log.describeRemovals(), remedy);
    }

    struct Appended
    {
      int filled = 0;
      int invalid = 0;
    };

    /// Every `step`th of the intensities, as the rows from `row` on.
    Appended appendTo(InputColumn& column, int row, std::span<const double> intensities, std::size_t step)
    {
      Appended counts;
      for (std::size_t i = 0; i < intensities.size(); i += step, ++row)
      {
        const bool valid = isIntensity(intensities[i]);
        counts.filled += valid ? 1 : 0;
        counts.invalid += isInvalidIntensity(intensities[i]) ? 1 : 0;
        if (valid && column.rows) column.rows->push_back(row);
        if (valid || !column.rows) column.values.push_back(valid ? intensities[i] : missing);
      }
      return counts;
    }
  }

  std::string describeSize(const Measurements& data)
  {
    std::size_t columns = 0;
    std::set<int> proteins; // each is in several plexes
    for (const InputBlock& block : data.blocks)
    {
      columns += block.columns.size();
      if (data.kind.holdsProteins())
        for (const Feature& feature : block.features) proteins.insert(feature.peptide);
    }
    const std::string rows = data.kind.holdsProteins() ? fmt::format("{} {}s", proteins.size(), levelName(data.kind.level))
                                                       : fmt::format("{} features", data.featureCount());
    if (!data.kind.hasChannels()) return fmt::format("{} in {} {}", rows, columns, data.named_by_sequence ? "runs" : "columns");
    return fmt::format("{} in {} channels of {} {}", rows, columns, countFiles(data), data.named_by_sequence ? "files" : "plexes");
  }

  std::string_view geneOfDescription(std::string_view description)
  {
    return wordAfter(description, " GN=").value_or("");
  }

  int MeasurementsBuilder::blockNamed(std::string_view name)
  {
    const int block = block_names_.intern(name);
    data.blocks.resize(block_names_.size());
    return block;
  }

  int MeasurementsBuilder::addColumn(int block, InputColumn column)
  {
    InputBlock& target = data.blocks[block];
    if (length(target.columns) >= Limits::samples || ++columns_ > Limits::input_columns)
      throw Error(Fault::IncompatibleData,
                  "{} has more than the limit of {} samples ({} with all fractions of isobaric runs). Check that this "
                  "is the right file, or split the study.",
                  data.source, Limits::samples, Limits::input_columns);
    watchDensity_();
    if (sparse_) column.clear();
    else column.values.assign(target.features.size(), missing);
    target.columns.push_back(std::move(column));
    return length(target.columns) - 1;
  }

  int MeasurementsBuilder::addRow(int block, const Feature& feature)
  {
    InputBlock& target = data.blocks[block];
    watchDensity_();
    target.features.push_back(feature);
    if (!sparse_)
      for (InputColumn& column : target.columns) column.values.push_back(missing);
    for (std::vector<double>& score : target.scores) score.push_back(missing);
    return length(target.features) - 1;
  }

  void MeasurementsBuilder::addRows(int block, std::span<const Feature> features, std::span<const double> intensities)
  {
    InputBlock& target = data.blocks[block];
    watchDensity_();
    const int first = length(target.features);
    target.features.insert(target.features.end(), features.begin(), features.end());
    std::atomic<std::int64_t> filled = 0;
    std::atomic<std::int64_t> invalid = 0;
    parallelFor(length(target.columns), [&](int c) {
      const Appended counts =
          appendTo(target.columns[c], first, intensities.subspan(std::min<std::size_t>(c, intensities.size())), target.columns.size());
      filled += counts.filled;
      invalid += counts.invalid;
    });
    filled_ += filled;
    invalid_ += invalid;
  }

  int MeasurementsBuilder::findRow(int block, const Feature& feature, std::int64_t tag)
  {
    // Packed, since there is a key for each of millions of spectra.
    const auto word = [](int high, int low) { return std::int64_t{high} << 32U | static_cast<std::uint32_t>(low); };
    const std::array key{word(block, feature.peptide), word(feature.charge, feature.parents), word(feature.fragment, feature.all_parents),
                         word(feature.accessions, 2 * feature.site + (feature.called_shared ? 1 : 0)), tag};
    const int id = row_keys_.intern({reinterpret_cast<const char*>(key.data()), sizeof key});
    if (id == length(keyed_rows_)) keyed_rows_.push_back(addRow(block, feature));
    return keyed_rows_[id];
  }

  int MeasurementsBuilder::nextMultiplet(const Feature& feature, int run)
  {
    const std::int64_t key = std::int64_t{findRow(0, feature)} * Limits::input_columns + run;
    return findRow(0, feature, multiplets_[key]++);
  }

  void MeasurementsBuilder::expectMore(double share_read)
  {
    if (data.blocks.size() != 1 || data.kind.isIsobaric() || sparse_) return;
    const auto rows = static_cast<std::size_t>(length(data.blocks.front().features) / std::max(share_read, 0.01));
    for (InputColumn& column : data.blocks.front().columns)
      if (column.values.capacity() < rows) column.values.reserve(rows + rows / 2);
  }

  void MeasurementsBuilder::combine_(double& cell, double intensity, Repeats repeats)
  {
    if (repeats == Repeats::Sum) cell += intensity;
    else if (cell != intensity)
    {
      cell = std::max(cell, intensity);
      ++repeated_;
    }
  }

  void MeasurementsBuilder::append_(InputColumn& column, int row, double intensity, Repeats repeats)
  {
    column.rows.value().push_back(row);
    column.values.push_back(intensity);
    repeats_ = repeats;
  }

  void MeasurementsBuilder::sort_(InputColumn& column)
  {
    const std::vector<int> rows = std::exchange(column.rows.value(), {});
    const std::vector<double> values = std::exchange(column.values, {});
    std::vector<int> order = indices(length(rows));
    std::ranges::stable_sort(order, {}, [&](int i) { return rows[i]; });
    column.values.reserve(values.size());
    for (const int i : order)
    {
      if (isMissing(values[i])) continue;
      if (!column.values.empty() && column.rows.value().back() == rows[i]) combine_(column.values.back(), values[i], repeats_);
      else append_(column, rows[i], values[i], repeats_);
    }
  }

  void MeasurementsBuilder::watchDensity_()
  {
    if (data.kind.isIsobaric() || sparse_ || data.blocks.size() != 1) return;
    InputBlock& block = data.blocks.front();
    const std::int64_t cells = std::ssize(block.features) * std::ssize(block.columns);
    if (cells < next_look_) return;
    next_look_ = cells + cells / 2;
    sparse_ = 4 * filled_ < cells;
    if (!sparse_) return;
    for (InputColumn& column : block.columns) column.makeSparse();
  }

  void MeasurementsBuilder::annotate(int accession, std::string_view gene, std::string_view description)
  {
    ProteinAnnotation& annotation = data.catalog.annotations[accession];
    if (gene.empty()) gene = geneOfDescription(description);
    if (annotation.gene.empty()) annotation.gene = gene;
    if (annotation.description.empty()) annotation.description = description;
  }

  void MeasurementsBuilder::skip(std::string_view unit, std::string_view reason, std::string_view protein)
  {
    auto known = std::ranges::find_if(skipped_, [&](const RunLog::Removal& each) { return each.reason == reason && each.unit == unit; });
    if (known == skipped_.end()) known = skipped_.insert(known, {.unit = std::string(unit), .reason = std::string(reason)});
    if (const auto counted = known->by_protein.find(protein); counted != known->by_protein.end()) ++counted->second;
    else known->by_protein.emplace(protein, 1);
  }

  void MeasurementsBuilder::sortColumns_()
  {
    if (!sparse_) return;
    for (InputColumn& column : data.blocks.front().columns) sort_(column);
  }

  void MeasurementsBuilder::dropFeatures(const std::function<bool(const Feature&)>& unwanted, std::string_view reason)
  {
    sortColumns_();
    skipped_.push_back({.unit = "features", .reason = std::string(reason), .by_protein = data.removeFeatures(unwanted)});
  }

  std::vector<InputBlock> MeasurementsBuilder::takeBlocks()
  {
    sortColumns_();
    std::vector<InputBlock> blocks = std::exchange(data.blocks, {});
    MeasurementsBuilder fresh;
    fresh.data = std::move(data);
    fresh.decoys_ = std::move(decoys_);
    fresh.skipped_ = std::move(skipped_);
    fresh.repeated_ = repeated_;
    fresh.invalid_ = invalid_;
    *this = std::move(fresh);
    return blocks;
  }

  Measurements MeasurementsBuilder::finish(RunLog& log)
  {
    sortColumns_();
    std::vector<bool> decoy(data.catalog.accessions.size());
    for (const int accession : decoys_) decoy[accession] = true;
    const RemovalTally decoy_features = decoys_.empty() ? RemovalTally() : data.strikeAccessions(decoy);
    log.progress("Reading", 1);
    const char* unlabelled = data.named_by_sequence ? ", label-free" : ""; // of a table of one's own, the design will tell
    const char* kind = data.kind.isIsobaric() ? ", isobaric" : data.kind.hasMs1Labels() ? ", MS1 labels" : unlabelled;
    log.info("Read {} ({}{}): {}.", data.source, data.format, kind, describeSize(data));
    for (const RunLog::Removal& removal : skipped_) log.removed(removal.by_protein, removal.unit, removal.reason);
    log.removed(decoy_features, "features", "they match only proteins that the input calls decoys");
    log.removed(repeated_, "values", "the smaller of two intensities of one peptide ion in one run");
    log.removed(invalid_, "values", "negative or infinite intensities, which count as missing");
    if (data.featureCount() == 0) refuseEmptyInput(data, log);
    return std::move(data);
  }
}
