#include <doctest/doctest.h>

#include "errors.h"
#include "samples.h"
#include "text/json.h"
#include "text/json_reader.h"

namespace sessile {
namespace {

const std::string awkward_words = "a \"b\" \\ \n\t µ";
const std::string written = json_object({{"words", json_string(awkward_words)},
                                         {"latin", json_string("\xb5")},
                                         {"inner", json_object({{"list", json_list({"-1.5e-9", "null"})}})}});

}  // namespace

TEST_CASE("JSON reads back as it was written") {
  const Json json = parse_json(written);
  CHECK(json["words"].words == awkward_words);
  CHECK(json["latin"].words == "µ");
  CHECK(json["inner"]["list"].items.at(0).number == -1.5e-9);
  CHECK_FALSE(json["inner"]["list"].items.at(1).number);
  CHECK_FALSE(json["absent"]["too"].number);
}

TEST_CASE("JSON that is cut short or nested without end is refused, and damaged JSON does no harm") {
  for (std::size_t size = 0; size < written.size(); ++size)
    CHECK_THROWS_AS(parse_json(written.substr(0, size)), InputError);
  CHECK_THROWS_AS(parse_json(std::string(100000, '[')), InputError);
  Samples random(1);
  int refused = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::string bytes = written;
    bytes[std::size_t(random.uniform(0, double(bytes.size())))] = char(random.uniform(0, 127));
    try {
      parse_json(bytes);
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused > 500);
}

}  // namespace sessile
