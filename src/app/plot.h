// Starts the Python scripts that draw summary.png and drop.gif.
#pragma once

#include <cstdint>
#include <filesystem>

namespace sessile {

enum class Plot : std::uint8_t { drawn, no_plotter, failed };

/// What a script of tools/plot draws in a results folder.
struct Drawing {
  const char *script, *file, *noun, *command;
};

constexpr Drawing summary_picture{"summary.py", "summary.png", "picture", "plot"};
constexpr Drawing sweep_picture{"sweep.py", "sweep.png", "picture", "plot"};
constexpr Drawing film{"animate.py", "drop.gif", "film", "animate"};

/// Says on standard error why, if it draws nothing.
Plot draw(const Drawing& drawing, const std::filesystem::path& folder);

}  // namespace sessile
