#include "app/console.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>

#include "errors.h"
#include "models/drop_size.h"
#include "text/words.h"

namespace sessile {
namespace {

std::string energy_text(const Case& drop, double energy) {
  const char* const unit = drop.dimension == 2 ? " J/m" : " J";
  return rounded(energy * drop.scales.energy(drop.dimension)) + (drop.in_si_units() ? unit : "");
}

std::string angle_text(double angle) { return rounded(degrees(angle)) + "°"; }

/// What the wall asks of the contact angle.
std::string wall_text(const Case& drop) {
  const ContactSettings& contact = drop.method.contact;
  const double theta = drop.physics.theta;
  if (contact.law == ContactLawChoice::pinned) return "the line is pinned";
  if (!contact.has_hysteresis(theta)) return "Young's angle is " + angle_text(theta);
  return text("the line holds from ", angle_text(contact.theta_receding.value_or(theta)), " to ",
              angle_text(contact.theta_advancing.value_or(theta)));
}

std::string shape_text(const Case& drop, const Shape& shape) {
  const auto length = [&](double value) { return shown(drop, value, Quantity::length); };
  if (shape.wetted == 0) {
    return text("  final shape          width ", length(shape.width), ", height ",
                length(shape.height - shape.gap),
                shape.gap > 0 ? ", " + length(shape.gap) + " off the wall\n"
                              : ", resting on the wall without wetting it\n");
  }
  std::string out = text("  final shape          height ", length(shape.height),
                         ", contact line from x = ", length(shape.x_min), " to ", length(shape.x_max),
                         "\n  contact angle        ", angle_text(shape.angle));
  if (std::abs(degrees(shape.angle_front - shape.angle_rear)) > 0.5) {
    out += text(" (front ", angle_text(shape.angle_front), ", rear ", angle_text(shape.angle_rear), ")");
  }
  return text(out, "; ", wall_text(drop), "\n");
}

/// Whether the drop has come to rest, and when.
std::string motion_text(const Case& drop, const Ending& ending) {
  if (ending.settling_time) {
    return text(
        "  settling time        ", shown(drop, *ending.settling_time / drop.scales.time, Quantity::time),
        ", to within 1% of the footprint's radius",
        ending.is_braked ? ". It is rough, since these steps damp the motion; scheme=midpoint does not\n"
                         : "\n");
  }
  // A drop still moves if, at this speed, it would change by a thousandth of its size in the time that has
  // passed.
  const Record& last = ending.last;
  const double speed = std::sqrt(2 * last.energy.kinetic / last.shape.volume);
  if (ending.is_at_rest || speed * last.t < 1e-3 * radius_for(last.shape.volume, drop.dimension)) return "";
  return text("  still moving         at a mean speed of ", shown(drop, speed, Quantity::speed),
              ", so this is not a resting shape\n");
}

std::string bounce_text(const Case& drop, const Record& last, const Bounce& bounce) {
  const std::optional<double> widest = bounce.widest_spread();
  if (!widest) return "";
  const double diameter = 2 * ball_radius_for(last.shape.volume, drop.dimension);
  const std::string out = text("  widest spread        ", shown(drop, *widest, Quantity::length), ", or ",
                               rounded(*widest / diameter), " diameters\n  contact time         ");
  const std::optional<double> time = bounce.contact_time();
  if (!time) return out + "none: the drop has not left the wall\n  restitution          none\n";
  const std::optional<double> restitution = bounce.restitution(gravity_toward_wall(drop.physics));
  return text(out, shown(drop, *time, Quantity::time), "\n  restitution          ",
              restitution ? rounded(*restitution, 3) : "none", "\n");
}

}  // namespace

std::string shown(const Case& drop, double value, Quantity quantity) {
  const Scales& scales = drop.scales;
  if (quantity == Quantity::time) value *= scales.time;
  if (quantity == Quantity::length) value *= scales.length;
  if (quantity == Quantity::speed) value *= scales.velocity();
  if (quantity == Quantity::volume) value *= scales.volume(drop.dimension);
  if (!drop.in_si_units()) return rounded(value);
  return quantity == Quantity::volume && drop.dimension == 2 ? rounded(value) + " m^2"
                                                             : with_unit(value, quantity);
}

std::string duration_text(double seconds) {
  if (seconds > 2 * 86400) return rounded(seconds / 86400, 3) + " days";
  if (seconds < 9.95) return rounded(std::round(10 * seconds) / 10) + " s";
  const long whole = std::lround(seconds);
  if (whole < 60) return text(whole, " s");
  return whole < 3600 ? text(whole / 60, " min ", whole % 60, " s")
                      : text(whole / 3600, " h ", whole / 60 % 60, " min");
}

std::string failure_text(const Case& drop, const RunError& failure) {
  std::string place;
  for (const double x : failure.place)
    place += text(place.empty() ? " near (" : ", ", rounded(x * drop.scales.length),
                  drop.in_si_units() ? " m" : "");
  return text(failure.what(), place, place.empty() ? "" : ")", failure.advice.empty() ? "" : "; ",
              failure.advice);
}

std::optional<std::string> doubt_about_bounce(const Case& drop, const Record& last, const Tally& tally) {
  const std::optional<double> restitution = tally.bounce.restitution(gravity_toward_wall(drop.physics));
  if (!restitution) return std::nullopt;

  // A ball that is slowed by the capillary pressure on a flat spot presses a spot of about this radius.
  const Physics& physics = drop.physics;
  const double radius = ball_radius_for(last.shape.volume, drop.dimension);
  const double speed = -tally.bounce.arrival.velocity;
  const double load = speed * std::sqrt(physics.We * radius) + physics.g * physics.We * radius * radius;
  const double spot = radius * std::pow(load, 1.0 / (drop.dimension - 1));
  if (*restitution <= 1 && spot > 2 * drop.method.resolution.at_line()) return std::nullopt;
  return text("Warning: the mesh does not resolve so gentle a bounce, which flattens a spot of radius about ",
              shown(drop, spot, Quantity::length),
              ". Its restitution and contact time need a much smaller h_line.");
}

std::string summary_text(const Case& drop, const Ending& ending, const Tally& tally) {
  const Record& last = ending.last;
  const long repairs = ending.repairs;
  std::string out =
      shape_text(drop, last.shape) + motion_text(drop, ending) + bounce_text(drop, last, tally.bounce);
  out += text("  energy               ", energy_text(drop, tally.initial_energy), " at first, ",
              energy_text(drop, last.energy.total()), " now, of which ",
              energy_text(drop, last.energy.kinetic), " is kinetic\n");
  out += text("  worst volume error   ", rounded(tally.volume_error, 2), " of the volume\n");
  out += text("  worst energy defect  ", rounded(tally.energy_defect, 2), " of the energy's parts\n");
  out +=
      text("  mesh                 ", last.cells, " cells, worst quality ", rounded(tally.quality, 2), ", ");
  if (repairs == 0) return out + "no repairs\n";
  out += text(repairs, repairs == 1 ? " repair" : " repairs", "\n  sum of |D_remesh|    ",
              energy_text(drop, tally.remesh_energy));
  const double released = tally.initial_energy - last.energy.total();
  if (released > 0)
    out += text(", ", rounded(100 * tally.remesh_energy / released, 2), "% of the energy released");
  return out + "\n";
}

ProgressLine::ProgressLine(const Case& drop, double t_start) : drop_(drop), t_start_(t_start) {}

double ProgressLine::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void ProgressLine::show(const Record& record) {
  static const bool terminal = ::isatty(STDERR_FILENO) == 1;
  const double t_end = drop_.method.t_end;
  const double now = seconds();
  const int percent = static_cast<int>(100 * record.t / t_end + 1e-6);
  if (terminal ? now < shown_at_ + 0.2
               : percent / 10 == tenths_shown_ && now < shown_at_ + (std::isinf(t_end) ? 10 : 60))
    return;
  shown_at_ = now;
  tenths_shown_ = percent / 10;
  const double left = now * std::max(0.0, t_end - record.t) / (record.t - t_start_);
  const std::string state = text("step ", record.step, "  t = ", shown(drop_, record.t, Quantity::time),
                                 "  angle ", rounded(degrees(record.shape.angle)), "°");
  const std::string line = drop_.method.until_rest() ? "on the way to rest: " + state
                                                     : text(std::setw(3), percent, "%  ", state, "  ",
                                                            duration_text(left), " left");
  std::cerr << (terminal ? "\r" + line + "\033[K" : line + "\n");
  on_screen_ = terminal;
}

void ProgressLine::clear() {
  if (on_screen_) std::cerr << "\r\033[K";
  on_screen_ = false;
}

}  // namespace sessile
