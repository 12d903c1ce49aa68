#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/table/Frame.h>
#include <diffquant/io/text/Encoding.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    struct Frame
    {
      struct Column
      {
        std::span<const double> numbers;
        std::vector<std::string_view> texts; ///< Trimmed.
        std::span<const int> codes;

        [[nodiscard]] std::size_t size() const { return !numbers.empty() ? numbers.size() : codes.empty() ? texts.size() : codes.size(); }

        [[nodiscard]] std::string_view text(std::int64_t row) const
        {
          if (codes.empty()) return texts[row];
          return codes[row] < 0 ? std::string_view() : texts[codes[row]];
        }

        [[nodiscard]] bool isEmpty(std::int64_t row) const { return numbers.empty() ? text(row).empty() : isMissing(numbers[row]); }
      };

      std::string name;
      std::vector<std::string> header;
      std::vector<Column> columns;
      std::int64_t rows = 0;
    };

    class FrameRows final : public TableRows
    {
    public:
      FrameRows(std::shared_ptr<const Frame> frame, bool has_header)
          : frame_(std::move(frame)), shown_(frame_->columns.size(), {missing, ""}), is_single_(frame_->columns.size())
      {
        if (has_header) header_ = frame_->header;
      }

      [[nodiscard]] const std::vector<std::string>& header() const override { return header_; }
      [[nodiscard]] std::string opening() const override { return "the columns " + quoteList(frame_->header); }

      /// Passes over blank rows and repeats of the header, as they are left when files are joined.
      bool nextRow() override
      {
        while (++row_ < frame_->rows)
          if (!isBlank_() && !repeatsHeader_()) return true;
        return false;
      }

      [[nodiscard]] std::unique_ptr<TableRows> reopen() const override { return std::make_unique<FrameRows>(frame_, !header_.empty()); }

      [[nodiscard]] std::string_view text(int column) const override
      {
        const Frame::Column& cells = frame_->columns[column];
        if (cells.numbers.empty()) return cells.text(row_);
        auto& [number, shown] = shown_[column];
        if (number != cells.numbers[row_]) shown = cells.isEmpty(row_) ? "" : fmt::format("{}", cells.numbers[row_]);
        number = cells.numbers[row_];
        return shown;
      }

      bool tryNumber(int column, double& value) override
      {
        const std::span<const double> cells = frame_->columns[column].numbers;
        if (cells.empty()) return TableRows::tryNumber(column, value);
        value = cells[row_];
        if (std::abs(value) > 0) numbers().noteStoredNumber(column);
        return true;
      }

      /// A column that came from Parquet may have had single precision.
      [[nodiscard]] double asStored(int column, double number) const override
      {
        const std::span<const double> cells = frame_->columns[column].numbers;
        const auto fits = [](double cell) { return isMissing(cell) || static_cast<float>(cell) == cell; };
        if (!is_single_[column]) is_single_[column] = !cells.empty() && std::ranges::all_of(cells, fits);
        return *is_single_[column] ? static_cast<float>(number) : number;
      }

      [[nodiscard]] const std::string& path() const override { return frame_->name; }
      [[nodiscard]] std::int64_t position() const override { return row_ + 1; }
      [[nodiscard]] std::string place() const override { return row_ < 0 ? path() : fmt::format("{}, row {}", path(), position()); }
      [[nodiscard]] double shareRead() const override { return static_cast<double>(position()) / static_cast<double>(frame_->rows + 1); }

    private:
      [[nodiscard]] bool isBlank_() const
      {
        return std::ranges::all_of(frame_->columns, [&](const Frame::Column& column) { return column.isEmpty(row_); });
      }

      [[nodiscard]] bool repeatsHeader_() const
      {
        for (int c = 0; c < length(frame_->columns); ++c)
          if (!frame_->columns[c].numbers.empty() || text(c) != frame_->header[c]) return false;
        return true;
      }

      std::shared_ptr<const Frame> frame_;
      std::vector<std::string> header_;
      mutable std::vector<std::pair<double, std::string>> shown_; ///< By column: the last number that was asked for as text.
      mutable std::vector<std::optional<bool>> is_single_;
      std::int64_t row_ = -1;
    };

    Frame::Column checkColumn(const std::string& table, const FrameColumn& given)
    {
      const auto refuse = [&](std::string_view fault) {
        throw Error(Fault::FileCorrupt, "Column '{}' of {} {}.", given.name, table, fault);
      };
      if (!given.numbers.empty() && !(given.texts.empty() && given.codes.empty())) refuse("has both numbers and texts. Give one kind");
      if (std::ranges::any_of(given.codes, [&](int code) { return code < -1 || code >= length(given.texts); }))
        refuse("has a code that stands for none of its texts. Count them from 0, and give -1 for an empty cell");
      if (!isUtf8(given.name) || !std::ranges::all_of(given.texts, isUtf8)) refuse("has text that is not UTF-8. Convert it");
      Frame::Column column{.numbers = given.numbers, .codes = given.codes};
      column.texts.reserve(given.texts.size());
      for (const std::string& text : given.texts) column.texts.push_back(trim(text));
      return column;
    }
  }

  TableSource tableInFrame(const std::string& name, std::span<const FrameColumn> columns)
  {
    const auto frame = std::make_shared<Frame>(Frame{.name = name});
    for (const FrameColumn& column : columns)
    {
      frame->header.emplace_back(trim(column.name));
      const std::size_t size = frame->columns.emplace_back(checkColumn(name, column)).size();
      if (size != frame->columns.front().size())
        throw Error(Fault::FileCorrupt, "Column '{}' of {} has {} rows, and the first has {}. Give every column a cell in each row.",
                    column.name, name, size, frame->rows);
      frame->rows = static_cast<std::int64_t>(size);
    }
    if (frame->rows == 0) throw Error(Fault::FileEmpty, "There is no row in {}. Check the step that made it.", name);
    removeFormulaGuards(frame->header);
    return {name,
            [frame](const HeaderTest& is_header) { return std::make_unique<FrameRows>(frame, !is_header || is_header(frame->header)); }};
  }
}
