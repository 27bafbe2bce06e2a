// Writing JSON. Each function returns the text of one value.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sessile {

/// `null` if there is no number, or if it is not finite.
std::string json_number(std::optional<double> number);

/// A byte that is not part of UTF-8, as a file's name may have, is read as Latin-1.
std::string json_string(std::string_view words);

std::string json_list(const std::vector<std::string>& values);

/// Names, each with the text of its value.
using JsonMembers = std::vector<std::pair<std::string, std::string>>;

/// A line for each member.
std::string json_object(const JsonMembers& members);

}  // namespace sessile
