#pragma once
// Designs that declare repeat measurements without a column `subject`. Left to themselves, the repeats would count as replicates.

#include <diffquant/base/RunLog.h>
#include <diffquant/design/DesignEntries.h>

namespace DiffQuant
{
  /// The subject of each row, from the first of these that says more than the samples' names: a column for the individual; one for the
  /// biological replicate; a name and a replicate that several runs share; names that end in their technical replicate's number; technical
  /// replicates that are all a condition has. Empty if the table names its subjects, or nothing is to be inferred. `conditions` is empty
  /// for the rows that are not tested. Warns of a later technical replicate that is left without a first.
  [[nodiscard]] std::vector<std::string> inferSubjects(const DesignTable& table, const DesignEntries& design,
                                                       const std::vector<std::string>& conditions, RunLog& log);
}
