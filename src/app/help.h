// The text of --help. Its list of keys comes from the table that the parser uses.
#pragma once

#include <string>

namespace sessile {

std::string help_text(const std::string& program);

/// The same keys as tables in Markdown, for data/manual/keys.md.
std::string key_tables();

}  // namespace sessile
