#include "run/remarks.h"

#include "run/stepper.h"

namespace sessile {

std::vector<std::string> remarks_on(const Incidents& incidents, const Method& method, bool finished) {
  std::vector<std::string> all;
  if (incidents.retries > 0) {
    all.push_back(text("Steps that failed and were retried in smaller pieces: ", incidents.retries, "."));
    if (slides_without_drift(method, incidents) && !slides_without_drift(method, {})) {
      all.emplace_back(
          "After a retry, vertices slide by the drift-free rule in place of bgn. tangential=bgn keeps the "
          "paper's rule.");
    }
  }
  if (incidents.steps_over_tolerance > 0) {
    all.push_back(text(
        "Steps that missed step_tolerance even at the smallest size: ", incidents.steps_over_tolerance, "."));
  }
  if (incidents.steps_past_the_law > 0) {
    all.push_back(
        text("Warning: in ", incidents.steps_past_the_law,
             " steps the contact line was too fast for the Cox-Voinov law, whose angle left 0° to 180°."
             " The law was continued monotonically there, with no physical meaning."));
  }
  // The first steps from rest always lose more numerically, so a drop must have moved before it is judged.
  const bool has_moved = incidents.braked_motion > (finished ? 0.01 : 0.5);
  if (has_moved && incidents.braked_motion > incidents.motion / 10 && !method.until_rest()) {
    all.push_back(
        text("Warning: numerical dissipation outweighed the physical during ",
             std::lround(100 * incidents.braked_motion / incidents.motion),
             "% of the drop's motion, so the drop moves too slowly or rings too briefly. Take shorter steps",
             method.scheme == Scheme::midpoint ? "."
                                               : " or scheme=midpoint; t_end=rest finds the resting shape."));
  }
  return all;
}

}  // namespace sessile
