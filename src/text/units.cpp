#include "text/units.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "errors.h"
#include "text/decimal.h"
#include "text/words.h"

namespace sessile {
namespace {

struct Unit {
  std::string name;
  int power_of_ten;   ///< its size in the base unit
  double factor = 1;  ///< on that power
  double zero = 0;    ///< in the base unit
};

std::vector<Unit> units_of(Quantity quantity) {
  switch (quantity) {
    case Quantity::angle:
      return {{"deg", 0}};
    case Quantity::length:
      return {{"m", 0}, {"cm", -2}, {"mm", -3}, {"um", -6}, {"nm", -9}};
    case Quantity::volume:
      return {{"m^3", 0}, {"cm^3", -6}, {"mm^3", -9}, {"um^3", -18}, {"L", -3},
              {"mL", -6}, {"uL", -9},   {"nL", -12},  {"pL", -15},   {"fL", -18}};
    case Quantity::time:
      return {{"s", 0}, {"ms", -3}, {"us", -6}, {"ns", -9}, {"min", 1, 6}, {"h", 3, 3.6}};
    case Quantity::density:
      return {{"kg/m^3", 0}, {"g/cm^3", 3}, {"g/mL", 3}, {"g/L", 0}, {"kg/L", 3}, {"g/m^3", -3}};
    case Quantity::viscosity:
      return {{"Pa s", 0}, {"mPa s", -3}, {"P", -1}, {"cP", -3}};
    case Quantity::tension:
      return {{"N/m", 0}, {"mN/m", -3}, {"dyn/cm", -3}, {"J/m^2", 0}, {"mJ/m^2", -3}};
    case Quantity::acceleration:
      return {{"m/s^2", 0}, {"cm/s^2", -2}};
    case Quantity::speed:
      return {{"m/s", 0}, {"cm/s", -2}, {"mm/s", -3}};
    case Quantity::flow_rate:
      return {{"m^3/s", 0},
              {"mL/s", -6},
              {"uL/s", -9},
              {"nL/s", -12},
              {"mL/min", -7, 1 / 6.0},
              {"uL/min", -10, 1 / 6.0},
              {"mL/h", -9, 1 / 3.6},
              {"uL/h", -12, 1 / 3.6}};
    case Quantity::diffusivity:
      return {{"m^2/s", 0}, {"cm^2/s", -4}, {"mm^2/s", -6}};
    case Quantity::temperature:
      return {{"K", 0}, {"C", 0, 1, 273.15}};
    case Quantity::frequency:
      return {{"Hz", 0}, {"kHz", 3}};
    case Quantity::fraction:
      return {{"%", -2}};
    case Quantity::number:
      break;
  }
  return {};
}

/// One spelling for each unit: "Pa*s" and "Pa s" are the same, as are "m^3" and "m3", or "ml" and "mL".
std::string unit_spelling(std::string_view unit) {
  std::string out = replaced(replaced(replaced(unit, " ", ""), "**", ""), "^", "");
  for (const char* product : {"Pa*s", "Pa.s", "Pa-s"}) out = replaced(out, product, "Pas");
  // "kg m-3" is "kg/m3".
  for (const auto& [from, to] : {std::pair{"m-3", "/m3"},
                                 {"c/m3", "/cm3"},
                                 {"s-2", "/s2"},
                                 {"s-1", "/s"},
                                 {"m-1", "/m"},
                                 {"*/", "/"}}) {
    out = replaced(out, from, to);
  }
  if (out.ends_with('l')) out.back() = 'L';
  if (out == "degC") return "C";
  out = replaced(out, "l/", "L/");
  return out == "degree" || out == "degrees" ? "deg" : out;
}

Unit unit_named(const std::string& unit, Quantity quantity) {
  for (const Unit& known : units_of(quantity)) {
    if (unit_spelling(known.name) == unit_spelling(unit)) return known;
  }
  if (quantity == Quantity::number) throw InputError(text("'", excerpt(unit), "' follows the number"));
  throw InputError(text("'", excerpt(unit), "' follows the number, and is not one of its units (",
                        alternatives(unit_names(quantity)), ")"));
}

/// number × 10^power, worked out on the digits, so that "10 um" and "1e-5" are the very same number.
double shift_point(double number, int power) {
  const std::vector<std::string> parts = split(exact(number), "e");
  const std::string shifted = text(parts[0], "e", power + (parts.size() > 1 ? std::stoi(parts[1]) : 0));
  double_from_chars(shifted.data(), shifted.data() + shifted.size(), number);
  return number;
}

bool digit_at(std::string_view typed, std::size_t at) {
  return at < typed.size() && typed[at] >= '0' && typed[at] <= '9';
}

void refuse_decimal_comma(std::string_view typed, std::string_view advice) {
  for (std::size_t at = 0; at < typed.size(); ++at) {
    if (typed[at] == ',' && digit_at(typed, at + 1) && (at == 0 || digit_at(typed, at - 1))) {
      throw InputError(text("this looks like a decimal comma; write a decimal point", advice));
    }
  }
}

/// True of "2,1" and "1.5,1 mm". Not so of "1,5 mm", "1,5 1", "1,05,1" or "1,5,1,0".
bool commas_only_separate(std::string_view list) {
  const std::string numbers = trimmed(list.substr(0, list.find_first_not_of("0123456789., eE+-")));
  const std::vector<std::string> pieces = split(numbers, ",");
  const auto has_leading_zero = [&](const std::string& piece) {
    return piece.starts_with('0') && digit_at(piece, 1);
  };
  if (numbers.find(' ') != std::string::npos || list.find(',', numbers.size()) != std::string_view::npos ||
      numbers.starts_with(',') || std::any_of(pieces.begin(), pieces.end(), has_leading_zero)) {
    return false;
  }
  const bool could_be_one_length = numbers.size() < list.size() && numbers.find('.') == std::string::npos;
  return pieces.size() == 3 || (pieces.size() == 2 && !could_be_one_length);
}

/// A number, and whatever follows it.
struct Term {
  double number = 0;
  std::string unit;
};

Term read_term(std::string typed) {
  if (typed.starts_with('+') && !typed.starts_with("+-")) typed.erase(0, 1);
  const std::size_t fortran = typed.find_first_of("dD");  // as in 1d-2
  if (fortran != std::string::npos &&
      typed.find_first_not_of("+-0123456789", fortran + 1) == std::string::npos &&
      digit_at(typed, typed.size() - 1)) {
    typed[fortran] = 'e';
  }
  Term term;
  const auto [end, error] = double_from_chars(typed.data(), typed.data() + typed.size(), term.number);
  if (error == std::errc::invalid_argument) throw InputError("this is not a number");
  if (!std::isfinite(term.number)) throw InputError("this is not a finite number");
  term.unit = trimmed(end);
  const double size = std::abs(term.number);
  if (error != std::errc() || size > 1e60 || (size > 0 && size < 1e-60)) {
    throw InputError("this is too large or too small to compute with");
  }
  return term;
}

Numbers convert(const std::vector<Term>& terms, Quantity quantity) {
  Numbers numbers;
  for (const Term& term : terms) {
    if (term.unit.empty() != terms.front().unit.empty()) {
      throw InputError("give a unit after every number, or after the last alone");
    }
    if (quantity == Quantity::temperature) {
      if (term.unit.empty()) throw InputError("a temperature needs its unit, °C, C or K");
      numbers.needed_unit = "K";
    }
    const Unit unit = term.unit.empty() ? Unit{"", 0} : unit_named(term.unit, quantity);
    numbers.values.push_back(unit.zero + unit.factor * shift_point(term.number, unit.power_of_ten));
    numbers.has_si_unit = !term.unit.empty() && quantity != Quantity::angle && quantity != Quantity::fraction;
  }
  return numbers;
}

}  // namespace

std::vector<std::string> unit_names(Quantity quantity) {
  std::vector<std::string> names;
  for (const Unit& unit : units_of(quantity)) names.push_back(unit.name);
  return names;
}

std::string with_unit(double value, Quantity quantity) {
  const std::vector<Unit> units = units_of(quantity);
  if (units.empty()) return rounded(value);
  Unit best = units.front();
  for (const Unit& unit : units) {
    const bool too_large = value != 0 && std::abs(value) < 0.99995 * std::pow(10.0, best.power_of_ten);
    const bool is_customary =
        unit.power_of_ten % 3 == 0 && unit.factor == 1 && unit.name.find("m^3") == std::string::npos;
    if (too_large && is_customary && unit.power_of_ten < best.power_of_ten) best = unit;
  }
  return text(rounded(value / std::pow(10.0, best.power_of_ten)), " ", best.name);
}

Numbers parse_number(std::string_view typed, Quantity quantity) {
  refuse_decimal_comma(typed, ", and no thousands separator");
  return convert({read_term(std::string(typed))}, quantity);
}

Numbers parse_list(std::string_view typed, Quantity quantity) {
  if ((typed.starts_with('(') && typed.ends_with(')')) || (typed.starts_with('[') && typed.ends_with(']'))) {
    typed = typed.substr(1, typed.size() - 2);
  }
  if (!commas_only_separate(typed)) refuse_decimal_comma(typed, ", and a space after each comma of a list");
  std::vector<Term> terms;
  int unit_count = 0;
  for (const std::string& piece : split(typed, " ,")) {
    if (!terms.empty() && terms.back().unit.empty() && piece.find_first_of("+-.0123456789") != 0) {
      terms.back().unit = piece;
    } else {
      terms.push_back(read_term(piece));
    }
    unit_count += terms.back().unit.empty() ? 0 : 1;
  }
  if (unit_count == 1 && !terms.back().unit.empty()) {
    for (Term& term : terms) term.unit = terms.back().unit;
  }
  return convert(terms, quantity);
}

}  // namespace sessile
