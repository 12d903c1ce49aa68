#pragma once
// For numbers with a smooth distribution, where a comparison sort spends most of its time on branches that cannot be predicted.

#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant
{
  /// Writes `items` to `sorted`, in the order of `key`. `place` gives each a position from 0 to 1, which must not fall as the key rises.
  /// The more evenly these are spread, the faster it is; at worst it is a comparison sort.
  template <typename Item, typename Key, typename Place>
  void sortByBuckets(std::span<const Item> items, const Key& key, const Place& place, std::vector<Item>& sorted)
  {
    constexpr int crowded = 32;
    thread_local std::vector<int> bucket_storage;
    thread_local std::vector<int> start_storage;
    const int count = length(items);
    const int last = 2 * count;
    bucket_storage.resize(count);
    start_storage.assign(last + 2, 0);
    const std::span<int> buckets = bucket_storage;
    const std::span<int> starts = start_storage;
    for (int i = 0; i < count; ++i)
    {
      buckets[i] = std::clamp(static_cast<int>(place(items[i]) * last), 0, last);
      ++starts[buckets[i] + 1];
    }
    int fullest = 0;
    for (int b = 0, before = 0; b <= last + 1; ++b)
    {
      fullest = std::max(fullest, starts[b]);
      starts[b] = before += starts[b];
    }
    sorted.resize(count);
    for (int i = 0; i < count; ++i) sorted[starts[buckets[i]]++] = items[i];

    for (int b = 0, first = 0; fullest > crowded && b <= last; first = starts[b++])
      if (starts[b] - first > crowded) std::ranges::sort(sorted.begin() + first, sorted.begin() + starts[b], {}, key);
    for (int i = 1; i < count; ++i) // by insertion: no item is far from its place
    {
      if (!(key(sorted[i]) < key(sorted[i - 1]))) continue;
      const Item item = sorted[i];
      int j = i;
      for (; j > 0 && key(item) < key(sorted[j - 1]); --j) sorted[j] = sorted[j - 1];
      sorted[j] = item;
    }
  }
}
