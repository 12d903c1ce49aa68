#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

namespace DiffQuant
{
  struct Experiment;
  struct Results;

  /// The columns of the input that -keep_columns carries into the results.
  struct KeptColumns
  {
    /// The name of a peptide, site or protein, and its proteins with ';' between. Names alone may repeat in a table of one's own.
    using Key = std::pair<std::string, std::string>;

    std::vector<std::string> names;
    std::map<Key, std::vector<std::set<std::string>>> texts; ///< The distinct ones of each column.

    void add(const Key& key, int column, std::string_view text);
    /// The same by rows of results, each with the texts of the features that it rests on.
    [[nodiscard]] KeptColumns byRows(const Experiment& experiment, const Results& results) const;
  };

  /// Adds the columns to every contrast. Where the features of a row differ, its cell lists their texts with ';' between.
  void appendKeptColumns(const KeptColumns& kept, const Experiment& experiment, Results& results);
}
