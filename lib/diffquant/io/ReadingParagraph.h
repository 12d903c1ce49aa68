#pragma once

#include <diffquant/io/Input.h>

namespace DiffQuant
{
  /// For the methods paragraph: the columns that the user chose, and the rows and samples that `log` shows to have been left out.
  [[nodiscard]] Paragraph describeReading(const ReadOptions& options, const RunLog& log);
}
