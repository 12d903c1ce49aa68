#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/ForeignFormats.h>
#include <diffquant/io/table/CellReading.h>
#include <diffquant/io/table/FeatureTable.h>
#include <diffquant/io/table/FileComment.h>
#include <diffquant/io/table/IntensityCells.h>
#include <diffquant/io/table/IntensityChoice.h>
#include <diffquant/io/table/KeptCells.h>
#include <diffquant/io/table/LabelledTable.h>
#include <diffquant/io/table/ParentRows.h>
#include <diffquant/io/table/RowFilters.h>
#include <diffquant/io/table/TableColumns.h>
#include <diffquant/io/table/TableFeatures.h>
#include <diffquant/io/table/TableLocalization.h>
#include <diffquant/io/table/TableSites.h>
#include <diffquant/io/table/WideRows.h>
#include <diffquant/io/table/formats/Programs.h>
#include <diffquant/model/Channels.h>

#include <algorithm>
#include <bit>

namespace DiffQuant
{
  namespace
  {
    class FeatureTableReader
    {
    public:
      FeatureTableReader(TableRows& table, TableLayout layout, const ReadOptions& options)
          : table_(table), layout_(std::move(layout)), kept_(table, options.keep_columns, layout_), format_(*layout_.format),
            index_(table.header()), builder_(describe_()), features_(layout_, table, builder_, options), columns_(layout_, table, builder_),
            filters_(layout_, table, features_.proteinColumn(), options), cells_(layout_, table, builder_, options),
            spectrum_(index_[format_.spectrum]), distinguishing_(index_.all(format_.distinguishing)), ratios_(options.ratios),
            repeats_(ratios_ && !format_.isLabelled() ? Repeats::Largest : format_.repeats) // two ratios are then counted
      {
        for (const SpectrumScore& score : format_.scores)
          if (index_[score.column] >= 0) scores_.emplace_back(index_[score.column], score.sign);
        if (const int key = index_[format_.repeated_by_parent]; key >= 0) parent_rows_.emplace(table, key, builder_.data);
        if (format_.sites) sites_.emplace(format_, table, builder_, options);
        if (format_.sites || options.level.rows == RowLevel::Site) localization_.emplace(layout_, table, builder_, options.level);
      }

      Input read(RunLog& log)
      {
        std::int64_t rows = 0;
        while (table_.nextRow())
        {
          readRow_();
          if (++rows % 4096 != 0) continue;
          log.progress("Reading", table_.shareRead());
          if (!format_.isLong()) builder_.expectMore(table_.shareRead());
        }
        wide_rows_.store();
        table_.mentionEncoding(log);
        if (!format_.channel.empty()) dropRepeatedSpectra_();
        cells_.finish();
        if (sites_) sites_->finish();
        if (parent_rows_) parent_rows_->finish();
        if (localization_) localization_->finish(log);
        sortByLabels(builder_, format_, repeats_);
        builder_.data.standard = columns_.findStandard();
        if (builder_.data.kind.isIsobaric())
          for (InputBlock& block : builder_.data.blocks) numberChannels(block.columns);
        std::optional<DesignTable> design = columns_.ownDesign();
        Input input{builder_.finish(log), std::move(design), localization_ && localization_->hasActed()};
        input.kept = kept_.finish();
        input.blank_probabilities = localization_ && localization_->applies() && !input.localized;
        if (ratios_ && !input.measurements.kind.hasChannels()) refuseRepeatedRatios_();
        filters_.finish(log);
        warnOfRepeats_(rows, log);
        return input;
      }

    private:
      /// Their sum, or the larger, would pass for a rise.
      void refuseRepeatedRatios_() const
      {
        if (builder_.repeatedValues() == 0) return;
        throw Error(Fault::IncompatibleData,
                    "-ratios needs one value for each peptide ion and run, and {} rows of {} give a second, different one. Keep one row "
                    "for each, with the median of its ratios.",
                    builder_.repeatedValues(), table_.path());
      }

      void warnOfRepeats_(std::int64_t rows, RunLog& log) const
      {
        const RepeatWarning& warning = format_.if_repeated;
        const std::int64_t repeated = builder_.repeatedValues();
        if (warning.advice.empty() || static_cast<double>(repeated) <= warning.share * static_cast<double>(rows)) return;
        log.warn("In {} {}, {} gives a second, different intensity for what one run has measured, and the larger is kept. {}", repeated,
                 format_.isLong() ? fmt::format("of {} rows", rows) : "cells", table_.path(), warning.advice);
      }

      [[nodiscard]] MeasurementsBuilder describe_() const
      {
        MeasurementsBuilder builder;
        builder.data.source = table_.path();
        builder.data.format = format_.name;
        builder.data.kind.features = format_.peptide.empty() ? FeatureKind::Proteins : FeatureKind::Ions;
        builder.data.named_by_sequence = !format_.ours;
        builder.data.usual_grouping =
            (format_.ours || format_.ungrouped) && !builder.data.kind.holdsProteins() ? Grouping::Unique : Grouping::Listed;
        return builder;
      }

      void readRow_()
      {
        if (table_.hasEmptyList()) return builder_.skip("rows", "no intensity", features_.proteins());
        const std::vector<ColumnRef>& places = columns_.locate(); // first, so that a run exists even if all its rows are filtered
        const std::string_view reason = filters_.reject();
        if (reason == Reason::contaminant && filters_.passesOtherwise()) cells_.countAsContaminant(places);
        if (!reason.empty()) return builder_.skip("rows", reason, features_.proteins());
        if (sites_) return readSite_(*sites_, places);
        cells_.read(places);
        if (filters_.judgesValues()) filterValues_();
        Feature feature;
        if (!features_.read(feature, cells_.hasValues(), filters_.callsShared())) builder_.skip("rows", "no protein");
        else if (parent_rows_ && cells_.hasValues() && parent_rows_->joinsEarlier(feature, values_))
          builder_.skip("rows", "copies of an earlier row, whose protein they join", features_.proteins());
        else addFeature_(feature, places);
      }

      /// Each multiplicity of a site is a feature of its own.
      void readSite_(TableSites& sites, const std::vector<ColumnRef>& places)
      {
        Feature feature;
        if (const std::string_view reason = sites.reject(); !reason.empty()) return builder_.skip("rows", reason, features_.proteins());
        if (!features_.read(feature, true, false)) return builder_.skip("rows", "no protein");
        const int most = length(layout_.intensities.front().by_multiplicity);
        bool measured = false;
        for (int multiplicity = std::min(most, 1); multiplicity <= most; ++multiplicity)
        {
          cells_.read(places, multiplicity);
          if (filters_.judgesValues()) filterValues_();
          if (!cells_.hasValues()) continue;
          measured = true;
          sites.read(feature, multiplicity);
          addFeature_(feature, places);
        }
        if (!measured) builder_.skip("rows", "no intensity", features_.proteins());
      }

      void addFeature_(const Feature& feature, const std::vector<ColumnRef>& places)
      {
        if (localization_ && !localization_->filter(feature, cells_, features_.proteins())) return;
        kept_.read(feature, builder_.data.catalog);
        if (!format_.channel.empty()) addChannel_(feature, places.front());
        else if (!format_.isLong() && !cells_.hasValues()) builder_.skip("rows", "no intensity", features_.proteins());
        else if (builder_.data.kind.isIsobaric() && (format_.isLong() || !format_.scores.empty())) addSpectrum_(feature, places);
        else if (format_.isLong() || !format_.if_repeated.advice.empty()) addRun_(feature, places);
        else wide_rows_.add(feature, places, values_);
      }

      void filterValues_()
      {
        for (int i = 0; i < length(values_); ++i)
        {
          const std::string_view reason = values_[i] > 0 ? filters_.rejectValue(i) : "";
          if (reason.empty()) continue;
          builder_.skip("values", reason, features_.proteins());
          cells_.blank(i);
        }
      }

      /// A row with values of a feature that other rows may have too.
      void addRun_(const Feature& feature, const std::vector<ColumnRef>& places)
      {
        const int row = format_.isLabelled()        ? builder_.nextMultiplet(feature, places.front().column)
                        : !format_.spectrum.empty() ? rowOfPeak_(feature, places.front())
                                                    : builder_.findRow(0, feature);
        for (std::size_t i = 0; i < values_.size(); ++i) builder_.put(0, row, places[i].column, values_[i], repeats_);
      }

      /// The channels of one peak have a retention time in common, and share a row.
      int rowOfPeak_(const Feature& feature, ColumnRef place)
      {
        const std::string& run = builder_.data.blocks[place.block].columns[place.column].name;
        std::vector<std::string>& times = peak_times_[{builder_.findRow(0, feature), runs_.intern(run)}];
        return builder_.findRow(0, feature, findOrAdd(times, std::string(spectrum_ < 0 ? "" : table_.text(spectrum_))));
      }

      /// A row with a column per channel. A copy of an earlier row counts once.
      void addSpectrum_(const Feature& feature, const std::vector<ColumnRef>& places)
      {
        std::vector<double> numbers = values_;
        for (const auto& [column, sign] : scores_) numbers.push_back(sign * table_.number(column));
        std::string content(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double));
        for (const int column : distinguishing_) content.append(table_.text(column)).append("\t");
        InputBlock& block = builder_.data.blocks[places.front().block];
        block.scores.resize(scores_.size());
        const int known = length(block.features);
        const int row = builder_.findRow(places.front().block, feature, static_cast<std::int64_t>(std::hash<std::string>{}(content)));
        if (row < known) return builder_.skip("rows", "copies of an earlier row", features_.proteins());
        for (std::size_t i = 0; i < values_.size(); ++i) builder_.put(places[i].block, row, places[i].column, values_[i]);
        for (std::size_t s = 0; s < scores_.size(); ++s) block.scores[s][row] = numbers[values_.size() + s];
      }

      /// A row with one channel of a spectrum. If that channel is already given, it belongs to a further spectrum of the same
      /// retention time. Until the end, 0 marks a channel that was given without a value.
      void addChannel_(const Feature& feature, ColumnRef place)
      {
        const double time = spectrum_ < 0 ? 0 : table_.number(spectrum_);
        const int first = builder_.findRow(place.block, feature, std::bit_cast<std::int64_t>(time));
        const std::vector<double>& cells = builder_.data.blocks[place.block].columns[place.column].values;
        int row = first;
        if (!isMissing(cells[row]))
        {
          std::vector<int>& further = further_spectra_[{place.block, first}];
          const auto free = std::ranges::partition_point(further, [&](int other) { return !isMissing(cells[other]); });
          row = free != further.end() ? *free : further.emplace_back(builder_.addRow(place.block, feature));
        }
        builder_.put(place.block, row, place.column, values_.front());
        if (isMissing(cells[row])) builder_.data.blocks[place.block].columns[place.column].values[row] = 0;
      }

      void dropRepeatedSpectra_()
      {
        std::set<std::pair<int, int>> copies;
        for (const auto& [first, further] : further_spectra_)
          for (const int row : further)
          {
            const auto repeats = [&, first_row = first.second](const InputColumn& column) {
              return isMissing(column.values[row]) || column.values[row] == column.values[first_row];
            };
            if (!std::ranges::all_of(builder_.data.blocks[first.first].columns, repeats)) continue;
            copies.insert({first.first, row});
            builder_.skip("features", "copies of an earlier spectrum");
          }
        for (int b = 0; b < length(builder_.data.blocks); ++b)
        {
          InputBlock& block = builder_.data.blocks[b];
          if (!copies.empty()) block.removeRows([&](int row) { return copies.contains({b, row}); });
          for (InputColumn& column : block.columns) std::ranges::replace(column.values, 0.0, missing);
        }
      }

      TableRows& table_;
      TableLayout layout_;
      KeptCells kept_;
      const TableFormat& format_;
      HeaderIndex index_;
      MeasurementsBuilder builder_;
      TableFeatures features_;
      TableColumns columns_;
      RowFilters filters_;
      IntensityCells cells_;
      const std::vector<double>& values_ = cells_.values();
      std::optional<ParentRows> parent_rows_;
      std::optional<TableSites> sites_;
      std::optional<TableLocalization> localization_;
      int spectrum_;
      std::vector<int> distinguishing_;
      bool ratios_;
      Repeats repeats_;
      std::vector<std::pair<int, double>> scores_; ///< Column and sign.
      WideRows wide_rows_{builder_};
      std::map<std::pair<int, int>, std::vector<int>> further_spectra_; ///< By block and row of the first.
      NameTable runs_;
      std::map<std::pair<int, int>, std::vector<std::string>> peak_times_; ///< By the ion's first row and the run.
    };

    [[noreturn]] void refuseUnknownTable(const TableRows& table)
    {
      throw Error(Fault::FileCorrupt,
                  "{} is in no format that DiffQuant knows, or lacks a column that its format needs. It begins with {}. A table of your "
                  "own needs the columns 'peptide' and 'proteins' (or 'protein' alone), then one per sample; if its samples are rows, give "
                  "-transposed. DiffQuant also reads "
                  "consensusXML, mzTab, QPX, MSstats tables and those of MaxQuant, DIA-NN, FragPipe, Spectronaut, Proteome "
                  "Discoverer and other programs; formats.md in the manual lists their columns.",
                  table.path(), table.opening());
    }

    /// Some formats have the same header, and some tables of sites are tables of peptides or proteins as well.
    TableLayout settleFormat(const TableRows& table, const ReadOptions& options)
    {
      const auto is_shown = [&](const TableFormat& format) {
        return format.sign.holds == nullptr || mostFirstCells(table, HeaderIndex(table.header())[format.sign.column], format.sign.holds);
      };
      const std::optional<TableLayout> usual = recogniseTable(table.header(), options, is_shown);
      if (!usual) refuseUnknownTable(table);
      if (!usual->format->sites || !usual->format->sites->optional) return *usual;
      const std::optional<TableLayout> other =
          recogniseTable(table.header(), options, [&](const TableFormat& format) { return !format.sites && is_shown(format); });
      const std::optional<RowLevel> level = options.level.rows;
      return other && (level == RowLevel::Protein || (level == RowLevel::Peptide && !other->format->peptide.empty())) ? *other : *usual;
    }
  }

  Input readFeatureTable(const TableSource& source, const ReadOptions& options, RunLog& log)
  {
    const std::string& path = source.name;
    std::optional<TableLayout> usual;
    std::vector<std::string> lines_above;
    const std::unique_ptr<TableRows> table = source.open([&](const std::vector<std::string>& cells) {
      if (cells.size() == 1) lines_above.push_back(cells.front());
      usual = recogniseTable(cells, options);
      if (!usual || usual->format->ours) refuseForeignTable(path, cells);
      return usual.has_value();
    });
    if (!usual) refuseUnknownTable(*table);

    TableLayout layout = chooseIntensity(settleFormat(*table, options), *table, options, log);
    if (layout.format->files_in_comment) nameColumnsByComment(layout, table->header(), lines_above);
    return readLaidOutTable(*table, std::move(layout), options, log);
  }

  Input readLaidOutTable(TableRows& table, TableLayout layout, const ReadOptions& options, RunLog& log)
  {
    const TableFormat& format = *layout.format;
    if (format.isLong()) table.unnest(layout.intensities.front().column);
    if (!format.caution.empty()) log.warn("{} {}", table.path(), format.caution);
    ReadOptions settled = options;
    settled.scale = chooseScale(format, table, options.scale, log);
    const bool normalised = isNormalised(layout);
    Input input = FeatureTableReader(table, std::move(layout), settled).read(log);
    if (normalised)
      input.measurements.preparation.add(fmt::format("The input ({}) held values that its program had normalised.", format.name));
    if (normalised && !options.raw_wanted && options.intensity_column.empty()) input.measurements.normalised_by = format.name;
    return input;
  }
}
