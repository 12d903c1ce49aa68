#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Catalog.h>

namespace DiffQuant
{
  enum class Normalization
  {
    Auto,
    None,
    Median,
    Mode
  };

  struct NormalizationOptions
  {
    Normalization method = Normalization::Auto;
    std::vector<std::string> constant_proteins; ///< Accessions known not to change. If any are given, they alone serve.
  };

  /// For each group of the catalog, whether it may serve for normalisation: all, or those made of constant proteins.
  /// @throws Error if constant proteins are given and none is in the data, or the method is None.
  [[nodiscard]] std::vector<bool> groupsForNormalization(const Catalog& catalog, const NormalizationOptions& options, RunLog& log);

  /// The log2 amount to subtract from each column so that the typical row is level: the Median, or the Mode (also for Auto), of the
  /// deviations from the row means, over the complete ones among `rows`. With fewer than 20 complete rows the most complete serve.
  /// With fewer than 20 rows in all, Auto takes the median and says so, and Mode is an Error.
  [[nodiscard]] std::vector<double> levelColumns(const Matrix& values, std::span<const int> rows, Normalization method, RunLog& log);

  /// Subtracts one offset from each column.
  void subtractOffsets(Matrix& values, std::span<const double> offsets);
}
