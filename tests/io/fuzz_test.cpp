#include <doctest/doctest.h>

#include "io/fuzzing.h"

namespace sessile {
namespace {

TEST_CASE("a file after random changes is refused as bad input, or read into something that makes sense") {
  for (const fuzzing::Reader& reader : fuzzing::readers()) {
    constexpr int trials = 4000;
    std::mt19937 random(1);
    int accepted = 0;
    for (int trial = 0; trial < trials; ++trial) {
      INFO(reader.name, ", trial ", trial);
      std::string bytes = reader.examples.at(random() % reader.examples.size());
      for (int change = 0; change <= trial % 3; ++change) bytes = fuzzing::mutated(bytes, random);
      const std::string shown = reader.name == std::string("case") ? bytes : "";
      INFO(shown);
      REQUIRE_NOTHROW(accepted += reader.accepts(bytes) ? 1 : 0);
    }
    INFO(reader.name, ": the changes must lead both ways often");
    CHECK(accepted > trials / 50);
    CHECK(accepted < trials / 2 + trials / 4);
  }
}

}  // namespace
}  // namespace sessile
