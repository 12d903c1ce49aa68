#pragma once
// Which row of the design speaks of which column of the input.

#include <diffquant/base/RunLog.h>
#include <diffquant/design/DesignEntries.h>
#include <diffquant/design/RunNames.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// What tells the fractions of a sample apart.
  struct Fraction
  {
    std::string name; ///< In the design.
    std::string file; ///< Given if one row of the design stands for several files, each of which is then a fraction.

    [[nodiscard]] bool exists() const { return !name.empty() || !file.empty(); }
    [[nodiscard]] const std::string& label() const { return name.empty() ? file : name; }
    auto operator<=>(const Fraction&) const = default; // NOLINT(modernize-use-nullptr): misreads the comparison with 0
  };

  struct MatchedEntry
  {
    DesignEntry entry;
    ColumnRef column;
    bool by_sample = false;      ///< The `sample` cell named the column, and so says nothing about which columns belong together.
    std::string file_of_several; ///< See Fraction::file.

    [[nodiscard]] Fraction fraction() const { return {entry.fraction, file_of_several}; }
  };

  /// The matches in the design's order. Runs and channels found on one side only are listed in warnings.
  /// @throws Error if nothing matches, a name fits several runs, or a run lacks a channel of the design.
  [[nodiscard]] std::vector<MatchedEntry> matchRuns(const DesignTable& table, const Measurements& measurements, RunLog& log);
}
