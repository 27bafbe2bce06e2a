// The ways in which a run can fail. Each is thrown where the cause is known and caught once, in main.
#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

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
  /// `place` gives the coordinates at which it happened, in the scales of the computation.
  explicit RunError(const std::string& cause, const std::string& place = "")
      : std::runtime_error(place.empty() ? cause : cause + " near " + place), names_place(!place.empty()) {}

  /// The same cause, followed by advice to the user.
  RunError(const RunError& cause, const std::string& advice)
      : std::runtime_error(cause.what() + advice), names_place(cause.names_place) {}

  bool names_place;
};

/// One time step has no usable solution. A shorter step may have one.
struct StepFailure : RunError {
  using RunError::RunError;
};

}  // namespace sessile
