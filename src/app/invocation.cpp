#include "app/invocation.h"

#include <algorithm>
#include <cctype>

#include "errors.h"
#include "text/words.h"

namespace sessile {
namespace {

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("/._-+=,").find(static_cast<char>(c)) != std::string::npos;
  };
  return std::all_of(word.begin(), word.end(), is_plain) ? word : "'" + replaced(word, "'", "'\\''") + "'";
}

}  // namespace

std::string& program_name() {
  static std::string name = "sessile";
  return name;
}

std::string command_for(const std::string& command, const std::filesystem::path& folder) {
  // A leading '-' would be read as an option, and zsh expands a leading '='.
  const std::string prefix = folder.string().find_first_of("-=") == 0 ? "./" : "";
  return text(shell_word(program_name()), " ", command, " ", shell_word(prefix + folder.string()));
}

}  // namespace sessile
