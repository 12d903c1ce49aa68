#pragma once
// For the report's own sources, the only ones that know JSON. Numbers are rounded once, here, to the digits that the page needs.

#include <diffquant/stats/Matrix.h>

#include <nlohmann/json.hpp>

#include <functional>

namespace DiffQuant::Report
{
  using Json = nlohmann::json;

  /// No '<' is left, so no text can end the script element or open a comment in it.
  [[nodiscard]] std::string serialise(const Json& json);

  // These give null for a value that is not finite.
  [[nodiscard]] Json fixed(double value, int decimals = 3);
  [[nodiscard]] Json significant(double value, int digits = 3);
  [[nodiscard]] Json fixedList(std::span<const double> values, int decimals = 3);
  [[nodiscard]] Json fixedRows(const Matrix& matrix, int decimals = 3);

  template <typename Items, typename Convert>
  [[nodiscard]] Json each(const Items& items, const Convert& convert)
  {
    Json list = Json::array();
    for (const auto& item : items) list.push_back(std::invoke(convert, item));
    return list;
  }
}
