#pragma once
// Sets of proteins or sites, such as pathways, and their tests.

#include <diffquant/base/NameTable.h>
#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  struct ProteinSet
  {
    std::string name;
    std::string description;
    std::vector<int> members; ///< In ProteinSets::names, each once.
  };

  /// As the user's files have them.
  struct ProteinSets
  {
    std::vector<ProteinSet> sets;
    NameTable names;
    std::vector<std::string> files; ///< Without their folders.
  };

  /// A set as far as the study has measured it.
  struct MeasuredSet
  {
    std::string name;
    std::string description;
    int listed = 0;        ///< Members in its file.
    int size = 0;          ///< Those that were measured.
    std::string members;   ///< Their names, with ';' between.
    std::vector<int> rows; ///< Of Results::proteins. A member may have several.
  };

  /// One set in one contrast.
  struct SetTest
  {
    double log2fc = missing;    ///< The mean of its members'.
    double statistic = missing; ///< Positive if it rises against the other proteins.
    double df = missing;
    double p = missing;
    double adjusted_p = missing;
    int changed_rows = 0; ///< Those of its rows that are significant on their own.
    int measured = 0;     ///< Its members that have a value in the contrast.
  };

  struct SetResults
  {
    std::vector<MeasuredSet> sets;
    std::vector<std::vector<SetTest>> tests; ///< By contrast, then set.

    /// The sets by p-value, then by name; the untested come last.
    [[nodiscard]] std::vector<int> orderBySignificance(int contrast) const;
  };
}
