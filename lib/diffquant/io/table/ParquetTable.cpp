#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/parquet/Column.h>
#include <diffquant/io/table/ParquetTable.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>
#include <filesystem>

namespace DiffQuant
{
  namespace
  {
    /// Called while an exception is handled: words the faults of a Parquet file for the user, and passes others on.
    [[noreturn]] void explainFault(const std::string& where)
    {
      try
      {
        throw;
      }
      catch (const Parquet::Damage& damage)
      {
        throw Error(Fault::FileCorrupt,
                    "{}: the Parquet file is damaged or truncated ({}). Copy it again, or rerun the step that wrote it.", where,
                    damage.what());
      }
      catch (const Parquet::Unsupported& feature)
      {
        throw Error(Fault::FileCorrupt,
                    "{}: the Parquet file uses {}, which DiffQuant does not read. Export the table as text, or as Parquet with plain "
                    "numbers and texts and with Snappy, zstd or gzip.",
                    where, feature.what());
      }
    }

    class ParquetTable final : public TableRows
    {
    public:
      ParquetTable(const std::string& path, const HeaderTest& is_header) : path_(path), file_(path), columns_(file_.leaves().size())
      {
        for (const Parquet::Leaf& leaf : file_.leaves()) header_.emplace_back(trim(leaf.name));
        for (const Parquet::RowGroup& group : file_.groups()) all_rows_ += group.rows;
        opening_ = "the columns " + quoteList(header_);
        if (is_header && !is_header(header_)) header_.clear();
      }

      [[nodiscard]] const std::vector<std::string>& header() const override { return header_; }
      [[nodiscard]] std::string opening() const override { return opening_; }

      bool nextRow() override
      {
        if (++element_ < elements_) return true;
        element_ = 0;
        ++row_;
        while (group_ < file_.groups().size() && row_ >= file_.groups()[group_].rows) leaveGroup_();
        if (group_ == file_.groups().size()) return false;
        if (unnested_ >= 0) elements_ = column_(unnested_).size();
        return true;
      }

      [[nodiscard]] std::unique_ptr<TableRows> reopen() const override { return openParquetTable(path_, {}); }

      [[nodiscard]] double asStored(int column, double number) const override
      {
        return file_.leaves()[column].type == Parquet::Physical::Float ? static_cast<float>(number) : number;
      }

      void unnest(int column) override
      {
        if (file_.leaves()[column].repetition == 1) unnested_ = column;
      }

      [[nodiscard]] bool hasEmptyList() const override { return unnested_ >= 0 && elements_ == 0; }
      [[nodiscard]] const std::string& path() const override { return path_; }
      [[nodiscard]] std::int64_t position() const override { return rows_before_ + row_ + 1; }
      [[nodiscard]] std::string place() const override { return position() > 0 ? fmt::format("{}, row {}", path_, position()) : path_; }

      [[nodiscard]] double shareRead() const override { return static_cast<double>(position()) / static_cast<double>(all_rows_ + 1); }

      [[nodiscard]] std::string_view text(int column) const override
      {
        Parquet::Column& cells = column_(column);
        if (!isUnnested_(column)) return cells.joined();
        return element_ < cells.size() ? cells.text(element_) : std::string_view();
      }

      bool tryNumber(int column, double& value) override
      {
        const Parquet::Column& cells = column_(column);
        const int element = isUnnested_(column) ? element_ : 0;
        if (cells.hasTexts() || (cells.size() > 1 && !isUnnested_(column))) return TableRows::tryNumber(column, value);
        value = element < cells.size() ? cells.number(element) : missing;
        return true;
      }

    private:
      [[nodiscard]] bool isUnnested_(int column) const
      {
        const Parquet::Leaf& leaf = file_.leaves()[column];
        return unnested_ >= 0 && leaf.repetition == 1 && leaf.list == file_.leaves()[unnested_].list;
      }

      [[nodiscard]] std::string placeOf_(int column) const { return fmt::format("{}, column '{}'", path_, header_[column]); }

      /// At the current row.
      Parquet::Column& column_(int column) const
      try
      {
        std::unique_ptr<Parquet::Column>& cells = columns_[column];
        if (!cells) cells = std::make_unique<Parquet::Column>(file_, file_.leaves()[column], file_.groups()[group_].chunks[column]);
        cells->moveTo(row_);
        return *cells;
      }
      catch (...)
      {
        explainFault(placeOf_(column));
      }

      void finishColumn_(int column)
      try
      {
        if (columns_[column]) columns_[column]->finish(file_.groups()[group_].rows);
        columns_[column].reset();
      }
      catch (...)
      {
        explainFault(placeOf_(column));
      }

      void leaveGroup_()
      {
        for (int column = 0; column < length(columns_); ++column) finishColumn_(column);
        rows_before_ += file_.groups()[group_++].rows;
        row_ = 0;
      }

      std::string path_;
      mutable Parquet::File file_;
      mutable std::vector<std::unique_ptr<Parquet::Column>> columns_; ///< Those of the current group that were asked for.
      std::vector<std::string> header_;
      std::string opening_;

      std::int64_t all_rows_ = 0;
      std::int64_t rows_before_ = 0; ///< The current group.
      std::size_t group_ = 0;
      std::int64_t row_ = -1;
      int unnested_ = -1;
      int elements_ = 0;
      int element_ = 0;
    };
  }

  bool isParquet(const std::string& path)
  {
    std::error_code ignored;
    std::string start(4, '\0');
    if (std::filesystem::is_regular_file(path, ignored)) std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
    return start == "PAR1" || start == "PARE";
  }

  std::unique_ptr<TableRows> openParquetTable(const std::string& path, const HeaderTest& is_header)
  try
  {
    return std::make_unique<ParquetTable>(path, is_header);
  }
  catch (...)
  {
    explainFault(path);
  }
}
