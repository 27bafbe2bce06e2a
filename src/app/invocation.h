// How the user called the program, and commands that call it again.
#pragma once

#include <filesystem>
#include <string>

namespace sessile {

// The exit statuses of a failure.
constexpr int bad_input = 2;
constexpr int cannot_go_on = 3;

/// As the user typed it: `./run` or `sessile`. `main` sets it.
std::string& program_name();

/// A command line to paste, such as "./run resume 'my drop'".
std::string command_for(const std::string& command, const std::filesystem::path& folder);

}  // namespace sessile
