#include "models/contact_law.h"

#include <algorithm>

namespace sessile {
namespace {

LawResidual no_friction(double /*speed*/, double force) { return {.value = force, .by_force = 1}; }

/// θ³ = θ₀³ + rate · speed, as the friction cos θ₀ − cos θ (E4.3). Within a degree of 0 and π, and beyond,
/// its tangent carries it on. So it rises and is concave everywhere, and Newton's method cannot cycle on it.
ContactLaw cox_voinov(double theta_0, double rate) {
  const double lowest = std::min(radians(1), theta_0 / 2);
  const double highest = std::max(radians(179), (theta_0 + std::numbers::pi) / 2);
  return [=](double speed, double force) {
    const double cube = std::pow(theta_0, 3) + rate * speed;
    const double within = std::clamp(cube, std::pow(lowest, 3), std::pow(highest, 3));
    const double theta = std::cbrt(within);
    const double slope = std::sin(theta) / (3 * theta * theta);
    const double friction = std::cos(theta_0) - std::cos(theta) + slope * (cube - within);
    return LawResidual{
        .value = force - friction, .by_speed = -slope * rate, .by_force = 1, .extrapolated = cube != within};
  };
}

/// The force at which a vertex starts to slide one way, and the law for the force in excess of that.
struct Yielding {
  double threshold;
  ContactLaw law;
};

/// Dry friction (E4.2): the vertex holds while its force lies between the two thresholds. These are the
/// branches of an active-set method. A vertex that slides against its force sticks first and does not turn
/// round at once, which would let Newton's method cycle.
ContactLaw dry_friction(const Yielding& inward, const Yielding& outward, double stiffness) {
  return [=](double speed, double force) {
    const double trial = force + stiffness * speed;
    const bool pushed_out = force > (inward.threshold + outward.threshold) / 2;
    if (pushed_out && trial > outward.threshold) return outward.law(speed, force - outward.threshold);
    if (!pushed_out && trial < inward.threshold) return inward.law(speed, force - inward.threshold);
    return LawResidual{.value = stiffness * speed, .by_speed = stiffness};
  };
}

}  // namespace

ContactLaw contact_law(const ContactSettings& settings, const Physics& physics, double typical_speed) {
  if (settings.law == ContactLawChoice::pinned) return nullptr;
  const double capillary_per_speed = physics.We / physics.Re;
  const auto sliding_from = [&](double theta_0) -> ContactLaw {
    if (settings.law == ContactLawChoice::cox_voinov) {
      const double off_ends =
          std::clamp(theta_0, radians(0.05), radians(179.95));  // the law is singular at 0
      return cox_voinov(off_ends, 9 * capillary_per_speed * std::log(settings.cox_ratio));
    }
    return no_friction;
  };

  const double receding = settings.theta_receding.value_or(physics.theta);
  const double advancing = settings.theta_advancing.value_or(physics.theta);
  if (receding < advancing) {
    return dry_friction({std::cos(physics.theta) - std::cos(receding), sliding_from(receding)},
                        {std::cos(physics.theta) - std::cos(advancing), sliding_from(advancing)},
                        1 / typical_speed + capillary_per_speed);
  }
  return settings.law == ContactLawChoice::ren_e ? nullptr : sliding_from(physics.theta);
}

}  // namespace sessile
