#include "case/combinations.h"

#include <algorithm>
#include <utility>

#include "case/settings.h"
#include "errors.h"
#include "text/files.h"
#include "text/words.h"

namespace sessile {
namespace {

constexpr std::size_t most_combinations = 10000;

std::vector<std::string> split_outside_brackets(const std::string& list) {
  std::vector<std::string> items(1);
  int depth = 0;
  for (const char c : list) {
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (c == ',' && depth == 0) {
      items.emplace_back();
    } else {
      items.back() += c;
    }
  }
  for (std::string& item : items) item = trimmed(item);
  return items;
}

/// What follows the numbers of a value, which may be empty. A word or a formula has nothing.
std::optional<std::string> unit_of(const std::string& value, Quantity quantity) {
  const auto is_numbers = [](const std::string& typed, Quantity of) {
    try {
      return !parse_list(plain(typed), of).values.empty();
    } catch (const InputError&) {
      return false;
    }
  };
  for (std::size_t end = value.size(); end > 0; --end) {
    if (!is_numbers(value.substr(0, end), Quantity::number)) continue;
    return end == value.size() || is_numbers(value, quantity) ? std::optional(value.substr(end))
                                                              : std::nullopt;
  }
  return std::nullopt;
}

std::vector<std::string> values_of(const Key& key, const std::string& list) {
  if (key.allowed.form == Allowed::Form::path || key.allowed.form == Allowed::Form::names) return {list};
  std::vector<std::string> values = split_outside_brackets(list);
  std::string last_unit;
  for (auto value = values.rbegin(); value != values.rend(); ++value) {
    const std::optional<std::string> unit = unit_of(*value, key.allowed.quantity);
    if (unit == "") *value += last_unit;
    if (unit && last_unit.empty()) last_unit = *unit;
  }
  return values;
}

/// A value that a file's name cannot show gets a checksum, which tells it from its like.
std::string as_name(const std::string& value) {
  constexpr std::size_t longest = 24;
  std::string name = replaced(value, " ", "_");
  std::ranges::replace_if(
      name, [](unsigned char c) { return c > 127 || (std::isalnum(c) == 0 && c != '.' && c != '-'); }, '_');
  if (name == replaced(value, " ", "_") && name.size() <= longest) return name;
  return text(name.substr(0, longest), "_", std::hex, checksum(value) % 0x1000000);
}

}  // namespace

Combinations combinations_of(const std::vector<std::string>& arguments) {
  Combinations result{{}, {{}}};
  for (const std::string& argument : arguments) {
    const std::size_t sign = argument.find('=');
    const std::string name = lower_case(trimmed(argument.substr(0, sign)));
    const auto key = std::ranges::find(keys(), name, [](const Key& one) { return lower_case(one.name); });
    const std::vector<std::string> values = sign == std::string::npos || key == keys().end()
                                                ? std::vector<std::string>()
                                                : values_of(*key, argument.substr(sign + 1));
    if (values.size() < 2) {
      for (Combination& one : result.all) one.arguments.push_back(argument);
      continue;
    }
    if (result.all.size() * values.size() > most_combinations)
      throw InputError(text("these lists have more than ", most_combinations, " combinations"));
    result.swept.push_back(key->name);
    for (const Combination& so_far : std::exchange(result.all, {})) {
      for (const std::string& value : values) {
        Combination& one = result.all.emplace_back(so_far);
        one.name += text(one.name.empty() ? "" : "_", key->name, "=", as_name(value));
        one.arguments.push_back(text(key->name, "=", value));
      }
    }
  }
  return result;
}

}  // namespace sessile
