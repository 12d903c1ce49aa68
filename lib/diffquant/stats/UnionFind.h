#pragma once

#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant
{
  /// Disjoint sets of 0 to count - 1, each represented by its smallest member.
  class UnionFind
  {
  public:
    explicit UnionFind(int count) : parent_(indices(count)) {}

    int find(int member)
    {
      while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
      return member;
    }

    void unite(int a, int b)
    {
      const int first = find(a);
      const int second = find(b);
      parent_[std::max(first, second)] = std::min(first, second);
    }

  private:
    std::vector<int> parent_;
  };
}
