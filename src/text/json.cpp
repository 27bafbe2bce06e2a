#include "text/json.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "errors.h"
#include "text/words.h"

namespace sessile {
namespace {

/// How many bytes the first character has in UTF-8, or 0 if the bytes are not UTF-8.
std::size_t character_length(std::string_view bytes) {
  const auto byte = [&](std::size_t k) { return static_cast<unsigned char>(bytes[k]); };
  if (byte(0) < 0x80) return 1;
  const auto length = static_cast<std::size_t>(std::countl_one(byte(0)));
  if (length < 2 || length > std::min<std::size_t>(4, bytes.size())) return 0;
  unsigned code = byte(0) & (0xffU >> length);
  for (std::size_t k = 1; k < length; ++k) {
    if (byte(k) >> 6 != 2) return 0;
    code = code << 6 | (byte(k) & 0x3fU);
  }
  const unsigned least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  return code < least || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : length;
}

}  // namespace

std::string json_number(std::optional<double> number) {
  return number && std::isfinite(*number) ? exact(*number) : "null";
}

std::string json_string(std::string_view words) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string out = "\"";
  while (!words.empty()) {
    const auto first = static_cast<unsigned char>(words[0]);
    const std::size_t length = character_length(words);
    if (length == 0 || first < ' ') {
      out += text("\\u00", hex[first / 16], hex[first % 16]);
    } else {
      out.append(first == '"' || first == '\\' ? "\\" : "").append(words.substr(0, length));
    }
    words.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out + '"';
}

std::string json_list(const std::vector<std::string>& values) {
  std::string out;
  for (const std::string& value : values) out.append(out.empty() ? "" : ", ").append(value);
  return text("[", out, "]");
}

std::string json_object(const JsonMembers& members) {
  std::string out;
  for (const auto& [name, value] : members)
    out += text(out.empty() ? "" : ",", "\n  ", json_string(name), ": ", replaced(value, "\n", "\n  "));
  return text("{", out, "\n}");
}

}  // namespace sessile
