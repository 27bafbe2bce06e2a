// The lists of a sweep, `KEY=A,B,C`, and all their combinations.
#pragma once

#include <string>
#include <vector>

namespace sessile {

struct Combination {
  std::string name;                    ///< fit for a folder, and the same whatever else the lists hold
  std::vector<std::string> arguments;  ///< with one value for each key
};

struct Combinations {
  std::vector<std::string> swept;  ///< the keys with several values
  std::vector<Combination> all;    ///< the last of those runs fastest
};

/// Paths and `region` are never split, nor is anything within brackets. A last unit holds for the numbers
/// before it. Throws InputError if there are too many.
Combinations combinations_of(const std::vector<std::string>& arguments);

}  // namespace sessile
