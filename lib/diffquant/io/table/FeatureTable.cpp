#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/FeatureTable.h>
#include <diffquant/io/table/IntensityCells.h>
#include <diffquant/io/table/RowFilters.h>
#include <diffquant/io/table/TableColumns.h>
#include <diffquant/io/table/TableFeatures.h>
#include <diffquant/model/Channels.h>

#include <algorithm>
#include <bit>
#include <numbers>

namespace DiffQuant
{
  namespace
  {

    class FeatureTableReader
    {
    public:
      FeatureTableReader(TableReader& table, TableLayout layout, const ReadOptions& options)
          : table_(table), layout_(std::move(layout)), format_(*layout_.format), index_(table.header()), builder_(describe_()),
            features_(format_, table, builder_, options), columns_(layout_, table, builder_, options.run_of_column),
            filters_(layout_, table, features_.proteinColumn(), options), cells_(layout_, table, builder_, options),
            spectrum_(index_[format_.spectrum]), distinguishing_(index_.all(format_.distinguishing))
      {
        for (const SpectrumScore& score : format_.scores)
          if (index_[score.column] >= 0) scores_.emplace_back(index_[score.column], score.sign);
      }

      Input read(RunLog& log)
      {
        for (std::int64_t rows = 1; table_.nextRow(); ++rows)
        {
          readRow_();
          if (rows % 4096 != 0) continue;
          log.progress("Reading", table_.source().shareRead());
          if (format_.run.empty()) builder_.expectMore(table_.source().shareRead());
        }
        table_.source().mentionEncoding(log);
        if (!format_.channel.empty()) dropRepeatedSpectra_();
        for (InputBlock& block : builder_.data.blocks) numberChannels(block.columns);
        cells_.finish(log);
        std::optional<DesignTable> design = columns_.ownDesign();
        return {builder_.finish(log), std::move(design)};
      }

    private:
      [[nodiscard]] MeasurementsBuilder describe_() const
      {
        MeasurementsBuilder builder;
        builder.data.source = table_.source().path();
        builder.data.format = format_.name;
        builder.data.protein_level = format_.peptide.empty();
        builder.data.named_by_sequence = !format_.ours;
        builder.data.usual_grouping = format_.ours && !builder.data.protein_level ? Grouping::Unique : Grouping::Listed;
        return builder;
      }

      void readRow_()
      {
        const std::vector<ColumnRef>& places = columns_.locate(); // first, so that a run exists even if all its rows are filtered
        if (const std::string_view reason = filters_.reject(); !reason.empty()) return builder_.skip("rows", reason, features_.proteins());
        cells_.read(places);
        const std::optional<Feature> feature = features_.read(cells_.hasValues(), filters_.callsShared());
        if (!feature) builder_.skip("rows", "no protein");
        else if (!format_.channel.empty()) addChannel_(*feature, places.front());
        else if (!format_.intensity.empty())
          builder_.put(0, builder_.findRow(0, *feature), places.front().column, values_.front(), format_.repeats);
        else if (!format_.run.empty()) addSpectrum_(*feature, places);
        else if (!cells_.hasValues()) builder_.skip("rows", "no intensity", features_.proteins());
        else addWideRow_(*feature, places);
      }

      /// A row with a column per sample, which goes into every block where it has a value.
      void addWideRow_(const Feature& feature, const std::vector<ColumnRef>& places)
      {
        rows_.assign(builder_.data.blocks.size(), -1);
        for (std::size_t i = 0; i < values_.size(); ++i)
        {
          if (isMissing(values_[i]) || values_[i] == 0) continue;
          int& row = rows_[places[i].block];
          if (row < 0) row = builder_.addRow(places[i].block, feature);
          builder_.put(places[i].block, row, places[i].column, values_[i]);
        }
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

      TableReader& table_;
      TableLayout layout_;
      const TableFormat& format_;
      HeaderIndex index_;
      MeasurementsBuilder builder_;
      TableFeatures features_;
      TableColumns columns_;
      RowFilters filters_;
      IntensityCells cells_;
      const std::vector<double>& values_ = cells_.values();
      int spectrum_;
      std::vector<int> distinguishing_;
      std::vector<std::pair<int, double>> scores_; ///< Column and sign.
      std::vector<int> rows_;
      std::map<std::pair<int, int>, std::vector<int>> further_spectra_; ///< By block and row of the first.
    };
  }

  Input readFeatureTable(const std::string& path, const ReadOptions& options, RunLog& log)
  {
    std::optional<TableLayout> layout;
    TableReader table(path, [&](const auto& header) { return (layout = recogniseTable(header, options.protein_column)).has_value(); });
    if (!layout)
    {
      std::vector<std::string> names;
      for (const TableFormat& format : tableFormats()) findOrAdd(names, format.name);
      throw Error(Fault::FileCorrupt,
                  "{} is in no format that DiffQuant knows, or lacks a column that its format needs. It begins '{}'. A table of your "
                  "own needs the columns 'peptide' and 'proteins' (or 'protein' and 'count'), then one per sample. The known formats are "
                  "consensusXML, mzTab, {}.",
                  path, table.firstLine(), join(names, ", "));
    }
    return FeatureTableReader(table, std::move(*layout), options).read(log);
  }
}
