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

std::string shape_text(const Case& drop, const Shape& shape) {
  const auto length = [&](double value) { return shown(drop, value, Quantity::length); };
  const auto angle = [](double value) { return rounded(degrees(value)) + "°"; };
  if (shape.wetted == 0) {
    return text("  final shape          width ", length(shape.width), ", height ",
                length(shape.height - shape.gap),
                shape.gap > 0 ? ", " + length(shape.gap) + " off the wall\n"
                              : ", resting on the wall without wetting it\n");
  }
  std::string out = text("  final shape          height ", length(shape.height),
                         ", contact line from x = ", length(shape.x_min), " to ", length(shape.x_max),
                         "\n  contact angle        ", angle(shape.angle));
  if (std::abs(degrees(shape.angle_front - shape.angle_rear)) > 0.5) {
    out += text(" (front ", angle(shape.angle_front), ", rear ", angle(shape.angle_rear), ")");
  }
  return text(out, "; Young's angle is ", angle(drop.physics.theta), "\n");
}

std::string bounce_text(const Case& drop, const Record& last, const Bounce& bounce) {
  if (bounce.arrival.t < 0) return "";
  const double diameter = 2 * ball_radius_for(last.shape.volume, drop.dimension);
  const std::string out =
      text("  widest spread        ", shown(drop, bounce.widest, Quantity::length), ", or ",
           rounded(bounce.widest / diameter), " diameters\n  contact time         ");
  const std::optional<double> time = bounce.contact_time();
  if (!time) return out + "none: the drop has not left the wall\n  restitution          none\n";
  const std::optional<double> restitution = bounce.restitution(drop.physics.g * std::cos(drop.physics.tilt));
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

std::string summary_text(const Case& drop, const Record& last, const Tally& tally, long repairs) {
  std::string out = shape_text(drop, last.shape) + bounce_text(drop, last, tally.bounce);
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
