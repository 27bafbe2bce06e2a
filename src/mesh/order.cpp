#include "mesh/order.h"

#include <algorithm>
#include <numeric>

namespace sessile {

std::vector<int> ascending_order(const std::vector<double>& keys) {
  std::vector<int> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return keys[a] < keys[b]; });
  return order;
}

}  // namespace sessile
