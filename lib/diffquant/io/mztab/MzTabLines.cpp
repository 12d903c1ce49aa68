#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/mztab/MzTabLines.h>
#include <diffquant/io/text/OutputFile.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace DiffQuant
{
  namespace
  {
    std::string_view rowsOf(std::string_view header)
    {
      return header == "PRH" ? "PRT" : header == "PEH" ? "PEP" : header == "PSH" ? "PSM" : header == "SMH" ? "SML" : "";
    }
  }

  /// No cell of mzTab holds a tab, and the format has no quotes. So those of two cells never enclose what is between them.
  void MzTabLines::split_(std::string_view line)
  {
    const char separator = separator_ == '\0' ? '\t' : separator_;
    if (separator != '\t' || line.find('"') == std::string_view::npos)
    {
      splitter_.split(line, separator);
      cells_ = splitter_.cells();
      return;
    }
    unquoted_.clear();
    for (std::size_t at = 0, end = 0; at <= line.size(); at = end + 1)
    {
      end = std::min(line.find('\t', at), line.size());
      unquoted_.push_back(unquoteCell(line.substr(at, end - at)));
    }
    cells_.assign(unquoted_.begin(), unquoted_.end());
  }

  bool MzTabLines::next()
  {
    for (std::string_view line; lines_.next(line);)
    {
      if (const std::size_t at = line.find("MTD"); separator_ == '\0' && at < 2)
        separator_ = line[std::min(line.find_first_of("\t,;"), line.size() - 1)];
      split_(line);
      const std::size_t filled = cells_.rend() - std::find_if(cells_.rbegin(), cells_.rend(), [](auto cell) { return !cell.empty(); });
      if (filled == 0 || (separator_ == '\0' && cells_.front() != "COM")) continue; // blank, or a title
      const bool row = kind() == row_kind_;
      if (!rowsOf(kind()).empty()) std::tie(row_kind_, width_) = std::pair(rowsOf(kind()), filled);
      else if (!row && kind() != "MTD" && kind() != "COM")
        throw Error(Fault::FileCorrupt, "{} starts with '{}', which mzTab does not allow there. The file is damaged: export it again.",
                    lines_.place(), kind().substr(0, 20));
      if (row && (cells_.size() < width_ || filled > width_))
        throw Error(Fault::FileCorrupt, "{} has {} cells and its header has {}. The file is truncated or damaged: copy or export it again.",
                    lines_.place(), cells_.size(), width_);
      cells_.resize(row ? width_ : std::max<std::size_t>(filled, kind() == "MTD" ? 3 : 1));
      return true;
    }
    return false;
  }

  MzTabParameter parseParameter(std::string_view cell)
  {
    if (cell.size() < 2 || cell.front() != '[' || cell.back() != ']') return {};
    CellSplitter parts;
    parts.split(cell.substr(1, cell.size() - 2), ',');
    return parts.cells().size() < 4 ? MzTabParameter() : MzTabParameter{std::string(parts.cells()[2]), std::string(parts.cells()[3])};
  }

  int indexIn(std::string_view text, std::string_view prefix, std::string_view suffix)
  {
    if (text.size() < prefix.size() + suffix.size() + 3 || !text.starts_with(prefix) || !text.ends_with(suffix)) return 0;
    const std::string_view index = text.substr(prefix.size(), text.size() - prefix.size() - suffix.size());
    const std::string_view digits = index.substr(1, index.size() - 2);
    return index.front() == '[' && index.back() == ']' && isWholeNumber(digits) && digits.size() < 9 ? std::stoi(std::string(digits)) : 0;
  }

  std::string plainCell(std::string_view text)
  {
    std::string cell(text.empty() ? "null" : text);
    std::ranges::replace_if(cell, isControl, ' ');
    return cell;
  }

  std::string textCell(std::string_view text)
  {
    std::string plain = plainCell(text);
    if (!trim(plain).starts_with('"')) return plain;
    std::string quoted = "\"";
    for (const char c : plain) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
  }

  std::string unquoteCell(std::string_view cell)
  {
    CellSplitter splitter;
    splitter.split(cell, '\t');
    return std::string(splitter.cells().front());
  }

  std::string numberCell(double value, int digits)
  {
    return std::isfinite(value) ? formatNumber(value, digits) : "null";
  }

  std::string joinCells(std::span<const std::string_view> cells)
  {
    std::string line;
    for (const std::string_view cell : cells) line.append(textCell(cell)).push_back('\t');
    line.back() = '\n';
    return line;
  }

  std::string encodeFields(const std::vector<std::string>& fields)
  {
    std::string value;
    for (std::size_t i = 0; i < fields.size(); ++i)
    {
      if (i > 0) value += '|';
      for (const char c : fields[i])
      {
        if (isControl(c) || std::string_view("%|,[]\"").find(c) != std::string_view::npos)
          value += fmt::format("%{:02X}", static_cast<int>(c));
        else value += c;
      }
    }
    return value;
  }

  std::vector<std::string> decodeFields(std::string_view value)
  {
    std::vector<std::string> fields(1);
    for (std::size_t i = 0; i < value.size(); ++i)
    {
      const char* digits = value.data() + i + 1;
      unsigned code = 0;
      if (value[i] == '|') fields.emplace_back();
      else if (value[i] != '%' || i + 2 >= value.size() || std::from_chars(digits, digits + 2, code, 16).ptr != digits + 2)
        fields.back() += value[i];
      else
      {
        fields.back() += static_cast<char>(code);
        i += 2;
      }
    }
    return fields;
  }
}
