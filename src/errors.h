// The ways in which a run can fail. Each is thrown where the cause is known and caught once, in main.
#pragma once

#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace sessile {

/// Its arguments, printed one after another.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream out;
  (out << ... << parts);
  return out.str();
}

/// The user gave something that we cannot run. Exit status 2.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The run cannot go on. Exit status 3.
struct RunError : std::runtime_error {
  explicit RunError(const std::string& cause, std::vector<double> its_place = {})
      : std::runtime_error(cause), place(std::move(its_place)) {}

  /// The same failure, with advice to the user.
  RunError(const RunError& failure, std::string its_advice)
      : std::runtime_error(failure), place(failure.place), advice(std::move(its_advice)) {}

  std::vector<double> place;  ///< where it happened, if that is known, in the scales of the computation
  std::string advice;
};

/// One time step has no usable solution. A shorter step may have one.
struct StepFailure : RunError {
  using RunError::RunError;
};

}  // namespace sessile
