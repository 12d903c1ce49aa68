#pragma once
// The design that DiffQuantDesign writes for the user to fill in.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/DesignTable.h>
#include <diffquant/model/Measurements.h>

#include <optional>
#include <span>

namespace DiffQuant
{
  /// A sample table with a row for every run and channel of the input. What the input's own design says is filled in, with the
  /// conditions as they were read. Without one the conditions are guessed, if the names allow it, and the log says so.
  [[nodiscard]] DesignTable makeDesignTemplate(const Measurements& measurements, const std::optional<DesignTable>& own, RunLog& log);

  /// The condition of each name, if the names are those of groups with numbered replicates: Ubi4_1, WT_rep2, ctrl1. Otherwise nothing.
  [[nodiscard]] std::vector<std::string> guessConditions(std::span<const std::string> names);
}
