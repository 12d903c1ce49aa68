#pragma once

#include <diffquant/io/xlsx/ExplainedSheet.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  inline constexpr int columns_per_contrast = 7;

  /// The proteins by their least p-value, then by name.
  [[nodiscard]] std::vector<int> orderOfWorkbook(const Results& results);

  /// The first sheet: a row per protein, in this order. The arguments must outlive it.
  [[nodiscard]] ExplainedSheet makeResultsSheet(const Results& results, const std::vector<int>& order, double fdr);
}
