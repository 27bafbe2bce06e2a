#include "case/defaults.h"

#include <algorithm>
#include <cmath>

#include "case/checks.h"
#include "models/drop_size.h"
#include "scheme/physics.h"

namespace sessile {
namespace {

int dimension_of(const Settings& settings) { return static_cast<int>(settings.number("dimension")); }

bool has_plane_mesh(const Settings& settings) {
  return dimension_of(settings) == 2 || settings.says("axisymmetric", "yes");
}

/// The radius of the whole ball that holds as much as the half ball of this radius.
double ball_radius(const Settings& settings, double radius) {
  return radius / std::pow(2, 1.0 / dimension_of(settings));
}

void replace_auto(Settings& settings, const std::string& key, double value) {
  if (!settings.says(key, "auto")) return;
  settings.erase(key);
  settings.set_default(key, {value});
}

/// A file's own edge lengths, and its grading if it has one.
double settle_mesh_file(Settings& settings, const AnyMesh& mesh) {
  const std::optional<double> given = given_volume(settings);
  if (settings.contains("density") && !given) settings.set_default("mesh_unit", {1});
  const double drawn = std::visit([](const auto& m) { return drop_radius(m); }, mesh);
  const double radius = given ? radius_for(*given, dimension_of(settings))
                              : drawn * settings.optional_number("mesh_unit").value_or(1);
  const double mean = radius / drawn * std::visit([](const auto& m) { return mean_edge(m); }, mesh);
  const double at_line = radius / drawn * std::visit([](const auto& m) { return edge_at_line(m); }, mesh);
  settings.set_default("h", {mean});
  if (at_line < 0.6 * std::min(mean, settings.number("h"))) replace_auto(settings, "h_line", at_line);
  return radius;
}

/// A ball's steps resolve its oscillation, and the motion of its finest edges. In a thin liquid they also
/// resolve the capillary waves that viscosity leaves. It gets the time to fall.
void settle_impact_times(Settings& settings, double radius) {
  const Material m = material_of(settings);
  const double R = ball_radius(settings, radius);
  const double slowest = std::max(R * std::sqrt(m.density * R / m.tension), m.viscosity * R / m.tension);
  const double ohnesorge = std::max(m.viscosity / std::sqrt(m.density * m.tension * R), 1e-3);
  const double gap = settings.optional_number("release_height").value_or(0);
  const double start = settings.optional_number("impact_speed").value_or(0);
  const double arrival = std::sqrt(start * start + 2 * m.gravity * gap);
  const double finest = settings.optional_number("h_line").value_or(settings.number("h"));
  const double falling =
      arrival > 0 ? 2 * gap / (start + arrival) / std::max(std::cos(radians(settings.number("tilt"))), 0.1)
                  : 0;
  settings.set_default(
      "tau", {std::min(1.0, std::cbrt(ohnesorge / 0.03)) * std::min(slowest / 50, 0.75 * finest / arrival)});
  settings.set_default("t_end", {falling + 5 * slowest});
}

}  // namespace

Material material_of(const Settings& s) {
  if (!s.contains("density")) {
    return {1, 1 / s.number("Re"), 1 / s.number("We"), s.number("g"), s.number("beta_s"), s.number("beta_c")};
  }
  const double viscosity = s.number("viscosity");
  return {s.number("density"),
          viscosity,
          s.number("surface_tension"),
          s.number("gravity"),
          viscosity / s.number("slip_length"),
          s.number("line_friction")};
}

double geometric_mean(const std::vector<double>& values) {
  double product = 1;
  for (const double value : values) product *= value;
  return values.size() == 2 ? std::sqrt(product) : std::cbrt(product);
}

std::optional<double> given_volume(const Settings& settings) {
  if (settings.contains("diameter"))
    return 2 * volume_for(settings.number("diameter") / 2, dimension_of(settings));
  return settings.optional_number("volume");
}

void settle_choices(Settings& settings) {
  const std::optional<double> advancing = settings.optional_number("theta_advancing");
  const std::optional<double> receding = settings.optional_number("theta_receding");
  if (advancing && receding) {
    if (*receding > *advancing) {
      settings.refuse("theta_receding", text("this must not exceed theta_advancing, which is ", *advancing));
    }
    const double mean =
        degrees(std::acos((std::cos(radians(*advancing)) + std::cos(radians(*receding))) / 2));
    settings.set_default("theta", {std::clamp(mean, *receding, *advancing)});
  }
  const bool until_rest = settings.says("t_end", "rest");
  if (starts_as_ball(settings) && !until_rest && !settings.says("tangential", "bgn"))
    settings.set_default_word("scheme", "midpoint");
  if (until_rest && !settings.optional_number("step_tolerance")) {
    settings.erase("step_tolerance");
    settings.set_default("step_tolerance", {1e-3});
  }
  settings.set_defaults(Role::any_case);
  settings.set_defaults(Role::adjustable);
  replace_auto(settings, "lumping", settings.says("scheme", "midpoint") ? 0.125 : 1);

  const double theta = settings.number("theta");
  const std::string rule = "theta must lie between theta_receding and theta_advancing (";
  if (theta > advancing.value_or(theta))
    settings.refuse("theta", rule + settings.at("theta_advancing").origin + ")");
  if (theta < receding.value_or(theta))
    settings.refuse("theta", rule + settings.at("theta_receding").origin + ")");
}

void settle_dimension(Settings& settings, const std::optional<AnyMesh>& mesh) {
  const bool is_round = settings.says("axisymmetric", "yes");
  if (is_round && mesh && mesh->index() == 1)
    settings.refuse("mesh",
                    "a round drop's mesh is its half section, a plane mesh of triangles, and this one is 3D");
  std::vector<std::pair<std::string, double>> claims;
  if (is_round) claims.emplace_back("axisymmetric", 3);
  if (settings.contains("mesh") && mesh && !is_round) claims.emplace_back("mesh", mesh->index() + 2);
  if (settings.contains("volume")) claims.emplace_back("volume", 3);
  if (settings.contains("semi_axes"))
    claims.emplace_back("semi_axes", settings.at("semi_axes").numbers.values.size());
  if (settings.contains("dimension")) claims.emplace_back("dimension", settings.number("dimension"));
  const double dimension = !claims.empty() ? claims.front().second : settings.contains("diameter") ? 3 : 2;
  for (const auto& [key, claim] : claims) {
    if (claim == dimension) continue;
    settings.refuse(key, text("this means a ", claim, "D drop, but a ", dimension, "D one follows from ",
                              settings.at(claims.front().first).origin));
  }
  settings.set_default("dimension", {dimension});
}

double settle_size(Settings& settings, const std::optional<AnyMesh>& mesh) {
  if (mesh && settings.contains("start")) {
    if (settings.number("theta") == 180)
      replace_auto(settings, "h_line", settings.number("h") / (has_plane_mesh(settings) ? 4 : 2));
    return std::visit([](const auto& m) { return drop_radius(m); }, *mesh);
  }
  if (mesh) return settle_mesh_file(settings, *mesh);
  const int d = dimension_of(settings);
  const bool is_ball = starts_as_ball(settings);
  const bool is_sized = given_volume(settings) || settings.contains("semi_axes");
  if (!is_sized && is_ball && !settings.contains("initial_theta")) settings.set_default("diameter", {2});
  const std::optional<double> given = given_volume(settings);
  if (!given) settings.set_default("semi_axes", std::vector<double>(d, 1));
  const double radius =
      given ? radius_for(*given, d) : geometric_mean(settings.at("semi_axes").numbers.values);

  const bool plane = has_plane_mesh(settings);
  if (is_ball) settings.set_default("h", {(plane ? 0.16 : 0.3) * ball_radius(settings, radius)});
  settings.set_default("h", {(plane ? 0.1 : 0.15) * (settings.contains("density") || given ? radius : 1)});
  if (is_ball || settings.number("theta") == 180)
    replace_auto(settings, "h_line", settings.number("h") / (plane ? 4 : 2));
  return radius;
}

Scales settle_scales(Settings& settings, double radius) {
  Scales scales;
  double slowest = 1;
  if (settings.contains("density")) {
    settings.set_defaults(Role::si);
    settings.set_default("slip_length", {radius / 100});
    const Material m = material_of(settings);
    scales = {radius, radius * std::sqrt(m.density * radius / m.tension), m.density};
    slowest = std::max(scales.time, m.viscosity * radius / m.tension);
  } else {
    settings.set_defaults(Role::dimensionless);
    const double power = std::abs(std::log2(radius)) > 6 ? std::round(std::log2(radius) / 2) : 0;
    scales = {std::exp2(2 * power), std::exp2(3 * power), 1};
  }
  if (starts_as_ball(settings)) settle_impact_times(settings, radius);
  settings.set_default("tau", {0.01 * slowest});
  settings.set_default("t_end", {5 * slowest});
  const double t_end = settings.optional_number("t_end").value_or(5 * slowest);
  settings.set_default("snapshot_every", {t_end > 0 ? t_end / 50 : 10 * settings.number("tau")});
  return scales;
}

void settle_as_first_release(Settings& settings) {
  if (settings.contains("lumping")) return;  // every later release writes this key
  settings.set_default("lumping", {1});
  settings.set_default_word("h_line", "off");
  settings.set_default_word("axisymmetric", "no");
}

}  // namespace sessile
