#include <diffquant/base/Text.h>
#include <diffquant/report/Json.h>

#include <fmt/format.h>

namespace DiffQuant::Report
{
  std::string serialise(const Json& json)
  {
    std::string text;
    for (const char c : json.dump(-1, ' ', false, Json::error_handler_t::replace))
    {
      if (c == '<') text += "\\u003c";
      else text += c;
    }
    return text;
  }

  Json fixed(double value, int decimals)
  {
    const double scale = std::pow(10, decimals);
    return std::isfinite(value) ? Json(std::nearbyint(value * scale) / scale) : Json();
  }

  Json significant(double value, int digits)
  {
    if (!std::isfinite(value)) return {};
    if (value == std::trunc(value) && std::abs(value) < 1e9) return static_cast<int>(value);
    return parseDecimal(fmt::format("{:.{}g}", value, digits)).value_or(value);
  }

  Json fixedList(std::span<const double> values, int decimals)
  {
    return each(values, [=](double value) { return fixed(value, decimals); });
  }

  Json fixedRows(const Matrix& matrix, int decimals)
  {
    return each(indices(matrix.rows()), [&](int i) { return fixedList(matrix.row(i), decimals); });
  }
}
