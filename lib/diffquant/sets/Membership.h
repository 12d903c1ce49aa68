#pragma once
// Which rows of the results the names in a set stand for.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// The measured names of one set, with the rows that each stands for.
  struct Members
  {
    std::vector<int> names;
    std::vector<int> places;
    std::vector<int> ends{0}; ///< Member m has the places from ends[m] up to ends[m + 1].

    [[nodiscard]] int count() const { return length(names); }
    [[nodiscard]] std::span<const int> placesOf(int m) const { return std::span(places).subspan(ends[m], ends[m + 1] - ends[m]); }
  };

  class Membership
  {
  public:
    /// A name matches a row's gene, accession or site, in any case. `rows` are those of the results that take part, and all that this
    /// class returns are places in that list. `sets` must outlive the object.
    Membership(const ProteinSets& sets, const Results& results, std::vector<int> rows);

    /// By name. A row belongs to the first that matches it, so a group of several genes counts once.
    [[nodiscard]] Members membersOf(const ProteinSet& set) const;

    /// Says how many names matched, and warns if the sets seem to name their members in another way than the study.
    void announce(RunLog& log) const;

  private:
    [[nodiscard]] std::span<const int> placesOf_(std::string_view name) const;
    void warnOfSpellings_(int matched, RunLog& log) const;
    void warnOfMembersAsDescriptions_(RunLog& log) const;

    const ProteinSets& sets_;
    const Results& results_;
    std::vector<int> rows_;
    NameTable keys_;
    std::vector<std::vector<int>> places_;      ///< By key.
    std::vector<std::span<const int>> of_name_; ///< The same by the names of the sets.
    std::vector<int> ranks_;                    ///< Of those names, in byte order.
  };
}
