#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/io/MeasurementsBuilder.h>

#include <algorithm>
#include <array>

namespace DiffQuant
{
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
    column.values.assign(target.features.size(), missing);
    target.columns.push_back(std::move(column));
    return length(target.columns) - 1;
  }

  int MeasurementsBuilder::addRow(int block, const Feature& feature)
  {
    InputBlock& target = data.blocks[block];
    target.features.push_back(feature);
    for (InputColumn& column : target.columns) column.values.push_back(missing);
    for (std::vector<double>& score : target.scores) score.push_back(missing);
    return length(target.features) - 1;
  }

  int MeasurementsBuilder::findRow(int block, const Feature& feature, std::int64_t tag)
  {
    const std::array<int, 6> key{block,           feature.peptide,       feature.charge,
                                 feature.parents, static_cast<int>(tag), static_cast<int>(tag >> 32)};
    if (key == last_key_) return last_row_;
    last_key_ = key;
    const int id = row_keys_.intern({reinterpret_cast<const char*>(key.data()), sizeof key});
    if (id == length(keyed_rows_)) keyed_rows_.push_back(addRow(block, feature));
    return last_row_ = keyed_rows_[id];
  }

  void MeasurementsBuilder::expectMore(double share_read)
  {
    if (data.blocks.size() != 1 || data.isobaric) return;
    const auto rows = static_cast<std::size_t>(length(data.blocks.front().features) / std::max(share_read, 0.01));
    for (InputColumn& column : data.blocks.front().columns)
      if (column.values.capacity() < rows) column.values.reserve(rows + rows / 2);
  }

  void MeasurementsBuilder::putUnusual_(double& cell, double intensity, Repeats repeats)
  {
    if (intensity < 0 || std::isinf(intensity)) ++invalid_;
    if (!(intensity > 0) || std::isinf(intensity)) return;
    if (repeats == Repeats::Sum) cell += intensity;
    else if (cell != intensity)
    {
      cell = std::max(cell, intensity);
      ++repeated_;
    }
  }

  void MeasurementsBuilder::annotate(int accession, std::string_view gene, std::string_view description)
  {
    ProteinAnnotation& annotation = data.catalog.annotations[accession];
    if (const std::size_t at = description.find(" GN="); gene.empty() && at != std::string_view::npos)
      gene = description.substr(at + 4, description.find(' ', at + 4) - at - 4);
    if (annotation.gene.empty()) annotation.gene = gene;
    if (annotation.description.empty()) annotation.description = description;
  }

  void MeasurementsBuilder::skip(std::string_view unit, std::string_view reason)
  {
    const auto known = std::ranges::find(skipped_, reason, &RunLog::Removal::reason);
    if (known == skipped_.end()) skipped_.push_back({1, std::string(unit), std::string(reason)});
    else ++known->count;
  }

  Measurements MeasurementsBuilder::finish(RunLog& log)
  {
    std::vector<bool> decoy(data.catalog.accessions.size());
    for (const int accession : decoys_) decoy[accession] = true;
    const std::int64_t decoy_features = decoys_.empty() ? 0 : data.strikeAccessions(decoy);
    log.progress("Reading", 1);
    log.info("Read {} ({}, {}): {} {} in {} {}.", data.source, data.format, data.isobaric ? "isobaric" : "label-free", data.featureCount(),
             data.protein_level ? "proteins" : "features", columns_,
             data.isobaric ? fmt::format("channels of {} files", data.blocks.size()) : "runs");
    for (const RunLog::Removal& removal : skipped_) log.removed(removal.count, removal.unit, removal.reason);
    log.removed(decoy_features, "features", "they match only proteins that the input calls decoys");
    log.removed(repeated_, "values", "the smaller of two intensities of one peptide ion in one run");
    log.removed(invalid_, "values", "negative or infinite intensities, which count as missing");
    for (const InputBlock& block : data.blocks)
      for (const InputColumn& column : block.columns)
        if (!column.defect.empty() && data.featureCount() == 0) throw Error(Fault::FileCorrupt, "{}", column.defect);
    if (data.featureCount() == 0)
      throw Error(log.removals().empty() ? Fault::FileEmpty : Fault::IncompatibleData,
                  "{} holds no identified feature with an intensity.{} Check the step that wrote it.", data.source, log.describeRemovals());
    return std::move(data);
  }
}
