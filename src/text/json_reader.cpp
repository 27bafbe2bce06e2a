#include "text/json_reader.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "errors.h"
#include "text/decimal.h"

namespace sessile {
namespace {

class JsonParser {
 public:
  explicit JsonParser(std::string_view bytes) : rest_(bytes) {}

  Json whole() {
    Json json = value(0);
    skip_spaces();
    require(rest_.empty());
    return json;
  }

 private:
  static void require(bool condition) {
    if (!condition) throw InputError("it is not the JSON that a run writes");
  }

  void skip_spaces() { rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size())); }

  bool takes(std::string_view token) {
    skip_spaces();
    const bool is_there = rest_.starts_with(token);
    if (is_there) rest_.remove_prefix(token.size());
    return is_there;
  }

  char next() {
    require(!rest_.empty());
    return std::exchange(rest_, rest_.substr(1)).front();
  }

  /// After its opening quote. We escape nothing above 0xff.
  std::string string() {
    std::string words;
    for (char c = next(); c != '"'; c = next()) {
      const char escaped = c == '\\' ? next() : c;
      if (c != '\\' || escaped != 'u') {
        words += escaped;
        continue;
      }
      unsigned code = 0;
      require(rest_.size() >= 4 && std::from_chars(&rest_[0], &rest_[0] + 4, code, 16).ptr == &rest_[0] + 4 &&
              code < 0x100);
      rest_.remove_prefix(4);
      if (code >= 0x80) words += static_cast<char>(0xc0 | code >> 6);
      words += static_cast<char>(code >= 0x80 ? 0x80 | (code & 0x3f) : code);
    }
    return words;
  }

  Json value(int depth) {
    require(depth < 10);
    Json json;
    const bool is_object = takes("{");
    if (is_object || takes("[")) {
      while (!takes(is_object ? "}" : "]")) {
        require((json.items.empty() || takes(",")) && (!is_object || takes("\"")));
        const std::string name = is_object ? string() : "";
        require(!is_object || takes(":"));
        json.items.emplace_back(value(depth + 1)).name = name;
      }
    } else if (takes("\"")) {
      json.words = string();
    } else if (!takes("null")) {
      const auto [end, error] =
          double_from_chars(rest_.data(), rest_.data() + rest_.size(), json.number.emplace());
      require(error == std::errc());
      rest_.remove_prefix(end - rest_.data());
    }
    return json;
  }

  std::string_view rest_;
};

}  // namespace

const Json& Json::operator[](std::string_view member) const {
  static const Json null;
  const auto found = std::ranges::find(items, member, &Json::name);
  return found == items.end() ? null : *found;
}

Json parse_json(std::string_view bytes) { return JsonParser(bytes).whole(); }

}  // namespace sessile
