// Runs of this program as processes of their own, several at a time.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace sessile {

struct Child {
  std::vector<std::string> arguments;
  std::filesystem::path log;  ///< which takes all that it prints; its folder is made if need be
};

/// How many cores this process may use.
int available_cores();

/// Tells `ended` the number and the exit status of each child. After a signal, it passes that on and starts
/// no more.
void run_children(const std::vector<Child>& children, int at_a_time,
                  const std::function<void(std::size_t, int)>& ended);

}  // namespace sessile
