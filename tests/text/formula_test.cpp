#include "text/formula.h"

#include <doctest/doctest.h>

#include <map>

#include "errors.h"
#include "samples.h"

namespace sessile {

TEST_CASE("a formula follows the usual precedence, and takes units") {
  const std::map<std::string, double> at_two{{"1 + 2*t^3", 17},
                                             {"-t^2", -4},
                                             {"2^t^3 / 4 / 2", 32},
                                             {"8 - t - 1", 5},
                                             {"2^-t", 0.25},
                                             {"min(10*t/1 s, 45)", 20},
                                             {"if(t < 1500 ms, 0.5 uL/s, -30 uL/min)", -5e-10},
                                             {"mod(-t, 3) + abs(1 - t)", 2},
                                             {"sin(pi*t/4) * 9.81 m/s^2", 9.81},
                                             {"(t >= 2) + (t == 1) + (t != 1)", 2},
                                             {"sqrt(max(t, 9)) + cos(0) * tanh(0) + exp(0)", 4},
                                             {"(0 < t < 1) + 2*(1 < t <= 2 < 3) + 4*(3 < t < 4)", 2},
                                             {"t/1 min", 1.0 / 30},
                                             {"50 Hz*t", 100}};
  for (const auto& entry : at_two)
    CHECK_MESSAGE(parse_formula(entry.first).value({2}) == doctest::Approx(entry.second).scale(0),
                  entry.first);
  CHECK(parse_formula("1/3").variables.empty());
  CHECK(parse_formula("r*x + y/t + x").variables == "rxyt");
  CHECK(parse_formula("r*x + y/t").value({2, 3, 4}) == 17);
  CHECK(parse_formula("t/1 s").has_si_unit);
  CHECK_FALSE(parse_formula("t*1 deg").has_si_unit);
  CHECK(std::isnan(parse_formula("if(sqrt(-t) < 1, 1, 2)").value({1})));
}

TEST_CASE("a bad formula is refused, with the place of the error") {
  const std::map<std::string, std::string> errors{{"1 + * t", "character 5"},
                                                  {"min(t)", "',' is expected at character 6"},
                                                  {"(t + 1", "at the end"},
                                                  {"2 t", "character 3"},
                                                  {"t + log(t)", "no such name at character 5"},
                                                  {"t) + 1", "character 2"},
                                                  {"8*x", "time t alone"},
                                                  {std::string(100, '(') + "t", "nested too deeply"},
                                                  {std::string(100, '-') + "t", "nested too deeply"},
                                                  {std::string(2000, '1'), "at most"}};
  for (const auto& entry : errors)
    CHECK_THROWS_WITH_AS(parse_formula(entry.first, false), doctest::Contains(entry.second.c_str()),
                         InputError);
}

TEST_CASE("random pieces of formulas are refused or evaluated, and nothing else") {
  const std::vector<std::string> pieces{"t", "1", "2.5e-3", " s", "m",   "(",    ")",    ",", "+",
                                        "-", "*", "^",      "<",  "if(", "min(", "sin(", " ", "\xff"};
  Samples random(3);
  int accepted = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::string typed;
    for (int k = 0; k <= trial % 7; ++k)
      typed += pieces[std::size_t(random.uniform(0, double(pieces.size())))];
    try {
      parse_formula(typed).value({0.5});
      ++accepted;
    } catch (const InputError& error) {
      CHECK(std::string(error.what()).find(" at ") != std::string::npos);
    }
  }
  CHECK(accepted > 100);
}

}  // namespace sessile
