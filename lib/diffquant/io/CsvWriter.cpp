#include <diffquant/io/CsvWriter.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// A text that looks guarded already needs a guard too, or it would lose its own apostrophe when it is read.
    bool needsGuard(std::string_view text)
    {
      return looksLikeFormula(text.substr(std::min(text.find_first_not_of('\''), text.size())));
    }
  }

  bool looksLikeFormula(std::string_view text)
  {
    return !text.empty() && std::string_view("=+-@\t\r").find(text.front()) != std::string_view::npos;
  }

  std::string spreadsheetCell(std::string_view text, char separator)
  {
    const bool quoted = std::ranges::any_of(text, [=](char c) { return c == '"' || c == '\r' || c == '\n' || c == separator; });
    std::string cell = needsGuard(text) ? "'" : "";
    if (!quoted) return cell.append(text);
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return '"' + cell + '"';
  }

  void removeFormulaGuards(std::span<std::string> cells)
  {
    for (std::string& cell : cells)
      if (cell.starts_with('\'') && needsGuard(cell)) cell.erase(0, 1);
  }

  void CsvWriter::begin(std::span<const std::string> header)
  {
    width_ = header.size();
    if (header.empty()) out_ << "\r\n";
    for (const std::string& name : header) *this << name;
  }

  TableSink& CsvWriter::operator<<(std::string_view text)
  {
    return add_(spreadsheetCell(text, ','));
  }

  TableSink& CsvWriter::operator<<(double number)
  {
    return add_(std::isinf(number) ? (number > 0 ? "Inf" : "-Inf") : formatNumber(number));
  }

  TableSink& CsvWriter::operator<<(int count)
  {
    return add_(std::to_string(count));
  }

  TableSink& CsvWriter::add_(const std::string& cell)
  {
    out_ << cell << (++cells_ % width_ == 0 ? "\r\n" : ",");
    return *this;
  }
}
