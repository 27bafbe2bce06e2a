// The table of keys. The parser, `--help`, the defaults and `resume` all read this one table.
#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "text/units.h"

namespace sessile {

/// What a key's value may be.
struct Allowed {
  enum class Form { number, whole_number, axes, word, path, names };

  Form form = Form::word;
  Quantity quantity = Quantity::number;
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
  bool ends_included = false;
  std::vector<std::string> words{};  ///< the choices; a number may have some too

  [[nodiscard]] bool contains(double number) const;
  [[nodiscard]] std::string description() const;
};

/// Which kind of case a key belongs to, and whether `resume` may change it.
enum class Role { any_case, dimensionless, si, adjustable };

struct Key {
  std::string name;
  std::string fallback;  ///< the default; in brackets if it depends on other keys, empty if there is none
  Allowed allowed;
  Role role;
  std::string meaning;
};

const std::vector<Key>& keys();

/// The key of this name in any letter case. Throws InputError, naming the nearest key, if there is none.
const Key& find_key(std::string_view name);

}  // namespace sessile
