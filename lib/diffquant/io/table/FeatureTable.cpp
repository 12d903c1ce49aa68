#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/FeatureTable.h>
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
    /// Turns logarithms into intensities, or notices that supposed intensities are logarithms.
    class Scale
    {
    public:
      explicit Scale(IntensityScale scale) : scale_(scale) {}

      double toIntensity(double value)
      {
        if (value == 0 || !std::isfinite(value)) return value;
        ++count_;
        largest_ = std::max(largest_, value);
        negative_ += value < 0 ? 1 : 0;
        above_three_ += value > 3 ? 1 : 0;
        switch (scale_)
        {
        case IntensityScale::Log2: return std::exp2(value);
        case IntensityScale::Log10: return std::pow(10.0, value);
        case IntensityScale::Ln: return std::exp(value);
        default: return value;
        }
      }

      /// Ratios lie around 1 and are positive. Logarithms of intensities lie between 3 and 64; those of ratios are often negative.
      void check(const std::string& path) const
      {
        if (scale_ == IntensityScale::Auto && largest_ < 64 && (2 * above_three_ > count_ || 5 * negative_ > count_))
          throw Error(Fault::IncompatibleData,
                      "The intensities of {} look already logged: the largest is {:g}, and {} of {} are negative. If so, give "
                      "-intensities log2 (or log10, ln); if they are not, -intensities linear.",
                      path, largest_, negative_, count_);
        if (scale_ > IntensityScale::Linear && largest_ > 200)
          throw Error(Fault::BadOption, "-intensities says that {} holds logarithms, but its values reach {:g}. Leave the option out.",
                      path, largest_);
      }

    private:
      IntensityScale scale_;
      double largest_ = -infinite;
      std::int64_t count_ = 0;
      std::int64_t negative_ = 0;
      std::int64_t above_three_ = 0;
    };

    class FeatureTableReader
    {
    public:
      FeatureTableReader(TableReader& table, TableLayout layout, const ReadOptions& options)
          : table_(table), layout_(std::move(layout)), format_(*layout_.format), index_(table.header()), builder_(describe_()),
            features_(format_, table, builder_, options), columns_(layout_, table, builder_, options.run_of_column),
            filters_(layout_, table, features_.proteinColumn(), options), scale_(options.scale), values_(layout_.intensities.size()),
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
        scale_.check(builder_.data.source);
        if (!format_.channel.empty()) dropRepeatedSpectra_();
        for (InputBlock& block : builder_.data.blocks) numberChannels(block.columns);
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
        if (const std::string_view reason = filters_.reject(); !reason.empty()) return builder_.skip("rows", reason);
        readValues_(places);
        const bool has_values = std::ranges::any_of(values_, [](double value) { return value > 0; });
        const std::optional<Feature> feature = features_.read(has_values);
        if (!feature) builder_.skip("rows", "no protein");
        else if (!format_.channel.empty()) addChannel_(*feature, places.front());
        else if (!format_.intensity.empty())
          builder_.put(0, builder_.findRow(0, *feature), places.front().column, values_.front(), format_.repeats);
        else if (!format_.run.empty()) addSpectrum_(*feature, places);
        else if (!has_values) builder_.skip("rows", "no intensity");
        else addWideRow_(*feature, places);
      }

      void readValues_(const std::vector<ColumnRef>& places)
      {
        for (std::size_t i = 0; i < values_.size(); ++i)
        {
          const int column = layout_.intensities[i].column;
          if (table_.text(column).empty()) values_[i] = missing; // nearly all cells, in a table of many plexes
          else if (table_.tryNumber(column, values_[i])) values_[i] = scale_.toIntensity(values_[i]);
          else if (!format_.other_columns) throw Error(Fault::FileCorrupt, "{}", table_.notANumber(column));
          else // perhaps a column of notes
          {
            values_[i] = missing;
            std::string& defect = builder_.data.blocks[places[i].block].columns[places[i].column].defect;
            if (defect.empty()) defect = table_.notANumber(column);
          }
        }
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
        if (row < known) return builder_.skip("rows", "copies of an earlier row");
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
      Scale scale_;
      std::vector<double> values_;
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
