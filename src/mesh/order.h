// Stable sorting by a number. All callers share one compiled sort, since each copy of it is slow to compile.
#pragma once

#include <cstddef>
#include <vector>

namespace sessile {

/// The indices of the keys, from the least to the greatest. Equal keys keep their order.
std::vector<int> ascending_order(const std::vector<double>& keys);

template <class Items, class Key>
void stable_sort_by(Items& items, const Key& key) {
  std::vector<double> keys(items.size());
  for (std::size_t k = 0; k < keys.size(); ++k) keys[k] = key(items[k]);
  const Items unsorted = items;
  std::size_t place = 0;
  for (const int k : ascending_order(keys)) items[place++] = unsorted[k];
}

}  // namespace sessile
