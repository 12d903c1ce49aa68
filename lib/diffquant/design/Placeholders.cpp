#include <diffquant/base/Text.h>
#include <diffquant/design/Placeholders.h>

#include <algorithm>
#include <initializer_list>
#include <string>

namespace DiffQuant
{
  namespace
  {
    /// In every language, Excel's errors start with '#' and end in '!' or '?'. LibreOffice numbers some of its own.
    bool isSpreadsheetError(std::string_view cell)
    {
      if (cell.starts_with("Err:")) return isWholeNumber(cell.substr(4));
      return cell.size() > 3 && cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'));
    }
  }

  CellKind kindOfCell(std::string_view cell)
  {
    const auto is_among = [lower = lowerCase(cell)](std::initializer_list<std::string_view> spellings) {
      return std::ranges::find(spellings, lower) != spellings.end();
    };
    if (cell.empty()) return CellKind::Empty;
    if (isSpreadsheetError(cell)) return CellKind::Error;
    if (is_among({"na", "nan", "n/a", "null", "<na>", "not available", "#n/a", "#nv", "#n/d", "#n/b"})) return CellKind::Missing;
    if (cell.find_first_not_of('?') == std::string_view::npos ||
        is_among({".", "n.a.", "n.a", "n. a.", "n.d.", "n/d", "unknown", "missing", "tbd", "not applicable", "not reported", "not known",
                  "not determined", "not specified", "anonymized", "anonymised"}))
      return CellKind::Unknown;
    return is_among({"none", "-", "--", "---", "\u2013", "\u2014"}) ? CellKind::None : CellKind::Value;
  }

  bool namesNothing(std::string_view cell)
  {
    return kindOfCell(cell) != CellKind::Value;
  }

  bool isUnfilled(std::string_view cell)
  {
    return cell.empty() || isSpreadsheetError(cell);
  }

  bool lacksCategory(std::string_view cell)
  {
    return namesNothing(cell) && kindOfCell(cell) != CellKind::None;
  }

  std::string findLoneDash(std::span<const std::string> categories)
  {
    const auto is_dash = [](const std::string& each) { return kindOfCell(each) == CellKind::None && lowerCase(each) != "none"; };
    const auto has_plus = [](const std::string& each) { return each.find('+') != std::string::npos; };
    const auto dash = std::ranges::find_if(categories, is_dash);
    return dash == categories.end() || std::ranges::any_of(categories, has_plus) ? "" : *dash;
  }
}
