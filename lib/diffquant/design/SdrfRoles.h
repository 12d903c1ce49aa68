#pragma once
// The samples that an SDRF sets apart from those to be tested (SDRF-Proteomics 1.1: TERMS.tsv, and "Pooled samples").

#include <diffquant/model/Design.h>
#include <diffquant/model/DesignTable.h>

namespace DiffQuant
{
  /// The role of each row, from the columns for the sample type, the pooled sample, and the reference and carrier channel. A carrier counts
  /// as Empty. `conditions` are the columns that name the groups. In any other kind of design, every row is Tested.
  [[nodiscard]] std::vector<Sample::Role> findSdrfRoles(const DesignTable& table, std::span<const int> conditions);
}
