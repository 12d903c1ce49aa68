#pragma once

#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant
{
  /// Disjoint sets of 0 to count - 1, each represented by its smallest member. Boost's disjoint_sets chooses the representative by
  /// rank, and our numbering of components and the order of their sums rest on its being the smallest.
  class UnionFind
  {
  public:
    explicit UnionFind(int count) : parent_(indices(count)) {}

    int find(int member)
    {
      while (parent_[member] != member)
      {
        parent_[member] = parent_[parent_[member]]; // halves the path for the next search
        member = parent_[member];
      }
      return member;
    }

    void unite(int a, int b)
    {
      const int first = find(a);
      const int second = find(b);
      parent_[std::max(first, second)] = std::min(first, second);
    }

    /// Every set with its members in order, by smallest member.
    [[nodiscard]] std::vector<std::vector<int>> sets()
    {
      std::vector<std::vector<int>> members(parent_.size());
      for (int member = 0; member < length(parent_); ++member) members[find(member)].push_back(member);
      std::erase_if(members, [](const std::vector<int>& set) { return set.empty(); });
      return members;
    }

  private:
    std::vector<int> parent_;
  };
}
