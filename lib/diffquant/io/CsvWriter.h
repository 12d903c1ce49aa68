#pragma once
// RFC 4180 in UTF-8, with 10 significant digits and an empty cell for no value.

#include <diffquant/io/ResultTables.h>
#include <diffquant/io/text/OutputFile.h>

namespace DiffQuant
{
  class CsvWriter final : public TableSink
  {
  public:
    explicit CsvWriter(OutputFile& out) : out_(out) {}

    void begin(std::span<const std::string> header) override;
    TableSink& operator<<(std::string_view text) override;
    TableSink& operator<<(double number) override;
    TableSink& operator<<(int count) override;

  private:
    TableSink& add_(const std::string& cell);

    OutputFile& out_;
    std::size_t width_ = 0;
    std::size_t cells_ = 0;
  };

  [[nodiscard]] bool looksLikeFormula(std::string_view text);
  /// In quotes if it holds a quote, a line break or the separator, and with a leading ' if a spreadsheet would run it as a formula.
  [[nodiscard]] std::string spreadsheetCell(std::string_view text, char separator);
  /// Takes that leading ' away again, so that what we wrote can be read.
  void removeFormulaGuards(std::span<std::string> cells);
}
