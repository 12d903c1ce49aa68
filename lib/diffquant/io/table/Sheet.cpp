#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/table/Sheet.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    class SheetRows final : public TableRows
    {
    public:
      SheetRows(std::string path, std::shared_ptr<const Sheet> sheet, int header)
          : path_(std::move(path)), sheet_(std::move(sheet)), header_row_(header), row_(header)
      {
        if (header >= 0) header_ = sheet_->show(sheet_->rows[header]);
        shown_.resize(header_.size());
      }

      [[nodiscard]] const std::vector<std::string>& header() const override { return header_; }

      [[nodiscard]] std::string opening() const override
      {
        const auto first = std::ranges::find_if(sheet_->rows, [](const Sheet::Row& row) { return !row.cells.empty(); });
        return first == sheet_->rows.end() ? "an empty sheet" : "the cells " + quoteList(sheet_->show(*first));
      }

      /// Passes over blank rows and repeats of the header. Cells under no header are notes beside the table.
      bool nextRow() override
      {
        while (++row_ < length(sheet_->rows))
        {
          const std::span<const Sheet::Cell> cells = sheet_->rows[row_].cells;
          const bool blank = std::ranges::all_of(cells.first(std::min(cells.size(), header_.size())), &Sheet::Cell::empty);
          if (!blank && !(text(0) == header_.front() && sheet_->show(sheet_->rows[row_]) == header_)) return true;
        }
        return false;
      }

      [[nodiscard]] std::unique_ptr<TableRows> reopen() const override { return std::make_unique<SheetRows>(path_, sheet_, header_row_); }

      [[nodiscard]] std::string_view text(int column) const override
      {
        const Sheet::Cell cell = cell_(column);
        if (cell.text >= 0) return sheet_->texts[cell.text];
        return shown_[column] = sheet_->show(cell);
      }

      bool tryNumber(int column, double& value) override
      {
        const Sheet::Cell cell = cell_(column);
        if (cell.text >= 0) return TableRows::tryNumber(column, value);
        value = cell.number;
        if (std::abs(value) > 0) numbers().noteStoredNumber(column);
        return true;
      }

      [[nodiscard]] const std::string& path() const override { return path_; }
      [[nodiscard]] std::int64_t position() const override
      {
        return row_ >= 0 && row_ < length(sheet_->rows) ? sheet_->rows[row_].line : 0;
      }

      [[nodiscard]] std::string place() const override
      {
        return fmt::format("{}{}, row {}", path_, sheet_->name.empty() ? "" : ", sheet '" + sheet_->name + "'", position());
      }

      [[nodiscard]] double shareRead() const override { return row_ / (length(sheet_->rows) + 1.0); }

    private:
      [[nodiscard]] Sheet::Cell cell_(int column) const
      {
        const std::vector<Sheet::Cell>& cells = sheet_->rows[row_].cells;
        return column < length(cells) ? cells[column] : Sheet::Cell();
      }

      std::string path_;
      std::shared_ptr<const Sheet> sheet_;
      std::vector<std::string> header_;
      mutable std::vector<std::string> shown_; ///< The numbers of the current row that were asked for as text.
      int header_row_;
      int row_;
    };

    /// A test may refuse a sheet outright. That counts only if no other sheet will do.
    std::vector<int> sheetsWithHeader(const std::vector<Sheet>& sheets, const HeaderTest& is_header)
    {
      std::optional<Error> refusal;
      std::vector<int> found;
      for (int s = 0; s < length(sheets); ++s) try
        {
          if (sheets[s].findHeader(is_header) >= 0) found.push_back(s);
        }
        catch (const Error& error)
        {
          refusal = error;
        }
      if (found.empty() && refusal) throw Error(*refusal);
      return found;
    }
  }

  std::string Sheet::show(const Cell& cell) const
  {
    if (cell.text >= 0) return std::string(texts[cell.text]);
    return cell.empty() ? "" : fmt::format("{:.15g}", cell.number);
  }

  std::vector<std::string> Sheet::show(const Row& row) const
  {
    std::vector<std::string> shown;
    shown.reserve(row.cells.size());
    for (const Cell& cell : row.cells) shown.push_back(show(cell));
    removeFormulaGuards(shown);
    return shown;
  }

  int Sheet::findHeader(const HeaderTest& is_header) const
  {
    for (int row = 0; row < std::min(length(rows), most_lines_above_header); ++row)
    {
      const std::vector<Cell>& cells = rows[row].cells;
      if (is_header ? is_header(show(rows[row])) : length(cells) - std::ranges::count_if(cells, &Cell::empty) > 1) return row;
    }
    return -1;
  }

  TableSource tableInSheets(const std::string& name, std::vector<Sheet> sheets)
  {
    const auto open = [name, all = std::make_shared<const std::vector<Sheet>>(std::move(sheets))](const HeaderTest& is_header) {
      const std::vector<int> found = sheetsWithHeader(*all, is_header);
      std::vector<std::string> names;
      names.reserve(found.size());
      for (const int s : found) names.push_back((*all)[s].name);
      if (found.size() > 1)
        throw Error(Fault::IncompatibleData, "{} has several sheets that look like tables of intensities: {}. Name one with -sheet.", name,
                    quoteList(names));
      const Sheet& sheet = all->at(found.empty() ? 0 : found.front());
      return std::make_unique<SheetRows>(name, std::shared_ptr<const Sheet>(all, &sheet), sheet.findHeader(is_header));
    };
    return {name, open};
  }

  TableSource tableInSheet(const std::string& name, Sheet sheet)
  {
    std::vector<Sheet> sheets;
    sheets.push_back(std::move(sheet));
    return tableInSheets(name, std::move(sheets));
  }
}
