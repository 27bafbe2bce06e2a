// What to tell a user who typed a key that does not exist.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sessile {

/// The message for an unknown key. It suggests one of `known` only for a near miss or a true synonym, and it
/// says so if the name asks for physics that is not modelled.
std::string unknown_key_message(std::string_view name, const std::vector<std::string>& known);

}  // namespace sessile
