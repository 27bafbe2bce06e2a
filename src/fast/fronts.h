// The plan of a multifrontal elimination. It depends on the topology alone, since no pivots are chosen.
#pragma once

#include <limits>

#include "fast/element_matrix.h"

namespace sessile {

/// For each vertex of a graph, when it is eliminated: always one with the fewest neighbours goes next.
std::vector<int> minimum_degree_stages(int vertex_count, const std::vector<std::array<int, 2>>& edges);

/// The stage of an unknown that is never eliminated.
constexpr int kept_to_the_end = std::numeric_limits<int>::max();

/// A dense matrix that sums some elements, and what is left of some earlier fronts.
struct Front {
  std::vector<int> unknowns;  ///< in the order of elimination
  int pivots = 0;             ///< how many of them it eliminates
  int eliminated = 0;         ///< how many of them are not kept to the end
  int depth = 0;              ///< how many fronts lie above it in their tree
  int children = 0;           ///< it takes over this many fronts, the last that are still waiting

  std::vector<int> elements;
  std::vector<int> element_places;    ///< of their unknowns, one after another; `unknowns.size()` for none
  std::vector<int> places_in_parent;  ///< of the unknowns that are not its pivots
};

/// The fronts, each after its children. Unknowns go by their stage, and within one by their index. The last
/// front is left with those that are kept.
std::vector<Front> plan_fronts(const ElementMatrix& matrix, const std::vector<int>& stages);

}  // namespace sessile
