#pragma once
// Which column of a design names the runs of the input.

#include <diffquant/base/RunLog.h>
#include <diffquant/design/DesignEntries.h>
#include <diffquant/design/RunNames.h>

#include <functional>

namespace DiffQuant
{
  struct RunKey : FramedNames
  {
    DesignEntry::Member member = &DesignEntry::run;
  };

  /// Of the columns with a known meaning, the one that finds the most runs. Only if none finds any are names sought within longer ones.
  [[nodiscard]] RunKey chooseKey(const DesignEntries& design, std::span<const InputRun> runs);

  /// Whether the chosen column neither finds the runs nor has taken the place of `sample`.
  [[nodiscard]] bool isChoiceIdle(const DesignEntries& design, const RunKey& key);

  /// Sets DesignTable::sample_column to the one other column that matches the input, if those with a known meaning do not.
  /// @throws Error if several match differently, or none does and no header is known.
  void findSampleColumn(DesignTable& table, const Measurements& measurements, RunLog& log);

  /// For a table with a column per sample and an isobaric design: from a header to a name for its run, so that each run can have a block
  /// of its own. Empty for a label-free design.
  [[nodiscard]] std::function<std::string(const std::string&)> runOfColumn(const DesignTable& table, const Measurements& measurements);
}
