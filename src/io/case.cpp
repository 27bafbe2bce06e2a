#include "io/case.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <utility>

#include "errors.h"
#include "io/words.h"
#include "mesh/measures.h"

namespace sessile {
namespace {

/// The liquid and the wall in the user's units. A dimensionless case is a liquid of density 1.
struct Material {
  double density, viscosity, tension, gravity, wall_friction, line_friction;
};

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

/// The first key of this role that is set; empty if there is none.
std::string first_key_of(Role role, const Settings& settings) {
  for (const Key& key : keys()) {
    if (key.role == role && settings.contains(key.name)) return key.name;
  }
  return "";
}

void check_kind_of_case(const Settings& settings) {
  const std::string si_key = first_key_of(Role::si, settings);
  const std::string needs = "an SI case needs density, viscosity and surface_tension";
  if (si_key.empty()) {
    for (const auto& [name, setting] : settings) {
      if (setting.numbers.has_si_unit) settings.refuse(name, "a dimensionless case takes no units; " + needs);
    }
    return;
  }
  if (const std::string other = first_key_of(Role::dimensionless, settings); !other.empty()) {
    settings.refuse(
        other, text("this dimensionless key cannot be mixed with an SI key (", settings.at(si_key).origin,
                    "). In SI, density, viscosity, surface_tension, gravity, slip_length and ",
                    "line_friction take the place of Re, We, g, beta_s and beta_c"));
  }
  for (const char* needed : {"density", "viscosity", "surface_tension"}) {
    if (!settings.contains(needed)) settings.refuse(si_key, text(needed, " is missing: ", needs));
  }
  if (!settings.contains("volume") && !settings.contains("semi_axes") && !settings.contains("mesh")) {
    settings.refuse(si_key, "an SI case needs a size: volume, semi_axes or mesh");
  }
}

void check_shape_keys(const Settings& settings) {
  for (const char* shape : {"semi_axes", "initial_theta"}) {
    if (settings.contains("mesh") && settings.contains(shape)) {
      settings.refuse(shape, text("the mesh already gives the shape (", settings.at("mesh").origin, ")"));
    }
  }
  if (settings.contains("region") && !settings.contains("mesh"))
    settings.refuse("region", "the case names no mesh");
  if (!settings.contains("mesh_unit")) return;
  if (!settings.contains("mesh")) settings.refuse("mesh_unit", "the case names no mesh");
  if (settings.contains("volume")) settings.refuse("mesh_unit", "the volume already gives the size");
}

int settle_dimension(Settings& settings, const std::optional<AnyMesh>& mesh) {
  std::vector<std::pair<std::string, double>> claims;
  if (mesh) claims.emplace_back("mesh", mesh->index() + 2);
  if (settings.contains("volume")) claims.emplace_back("volume", 3);
  if (settings.contains("semi_axes"))
    claims.emplace_back("semi_axes", settings.at("semi_axes").numbers.values.size());
  if (settings.contains("dimension")) claims.emplace_back("dimension", settings.number("dimension"));
  const double dimension = claims.empty() ? 2 : claims.front().second;
  for (const auto& [key, claim] : claims) {
    if (claim == dimension) continue;
    settings.refuse(key, text("this means a ", claim, "D drop, but a ", dimension, "D one follows from ",
                              settings.at(claims.front().first).origin));
  }
  settings.set_default("dimension", {dimension});
  return static_cast<int>(dimension);
}

void settle_angles(Settings& settings) {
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
  settings.set_defaults(Role::any_case);
  const double theta = settings.number("theta");
  const std::string rule = "theta must lie between theta_receding and theta_advancing (";
  if (theta > advancing.value_or(theta))
    settings.refuse("theta", rule + settings.at("theta_advancing").origin + ")");
  if (theta < receding.value_or(theta))
    settings.refuse("theta", rule + settings.at("theta_receding").origin + ")");
}

double geometric_mean(const std::vector<double>& values) {
  double product = 1;
  for (const double value : values) product *= value;
  return values.size() == 2 ? std::sqrt(product) : std::cbrt(product);
}

/// Settles the drop's size and `h`, and returns L, all in the user's units.
double settle_size(Settings& settings, const std::optional<AnyMesh>& mesh, int d) {
  const bool si = settings.contains("density");
  const std::optional<double> given = settings.optional_number("volume");
  if (mesh) {
    if (si && !given) settings.set_default("mesh_unit", {1});
    const double drawn = radius_for(std::visit([](const auto& m) { return volume(m); }, *mesh), d);
    const double radius =
        given ? radius_for(*given, d) : drawn * settings.optional_number("mesh_unit").value_or(1);
    settings.set_default("h",
                         {radius / drawn * std::visit([](const auto& m) { return mean_edge(m); }, *mesh)});
    return radius;
  }
  if (!given) settings.set_default("semi_axes", std::vector<double>(d, 1));
  const double radius =
      given ? radius_for(*given, d) : geometric_mean(settings.at("semi_axes").numbers.values);
  settings.set_default("h", {(d == 2 ? 0.1 : 0.15) * (si ? radius : 1)});
  return radius;
}

/// Settles the defaults that follow the drop's size, and returns the scales.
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
  settings.set_default("tau", {0.01 * slowest});
  settings.set_default("t_end", {5 * slowest});
  const double t_end = settings.number("t_end");
  settings.set_default("snapshot_every", {t_end > 0 ? t_end / 50 : 10 * settings.number("tau")});
  return scales;
}

Physics physics_of(const Settings& settings, const Scales& scales) {
  const Material m = material_of(settings);
  const bool si = settings.contains("density");
  const double momentum = m.density * scales.velocity();
  const double Re = momentum * scales.length * (si ? 1 / m.viscosity : settings.number("Re"));
  const Physics physics{.Re = Re,
                        .We = si ? 1 : settings.number("We"),
                        .g = m.gravity * scales.time / scales.velocity(),
                        .theta = radians(settings.number("theta")),
                        .beta_s = m.wall_friction / momentum,
                        .beta_c = m.line_friction / (momentum * scales.length),
                        .tilt = radians(settings.number("tilt"))};
  if (!std::isfinite(Re + 1 / Re + physics.g + physics.beta_s + physics.beta_c + scales.energy(3))) {
    throw InputError(
        text("the drop's size and constants are too extreme to compute with: they give Re = ", Re));
  }
  return physics;
}

/// The table of keys lists a key's choices in the order of their enum.
template <class Enum>
Enum chosen(const Settings& settings, const std::string& key) {
  const std::vector<std::string>& words = find_key(key).allowed.words;
  return static_cast<Enum>(std::find(words.begin(), words.end(), settings.word(key)) - words.begin());
}

std::optional<double> angle_of(const Settings& settings, const std::string& key) {
  return settings.contains(key) ? std::optional(radians(settings.number(key))) : std::nullopt;
}

Method method_of(const Settings& settings, const Scales& scales) {
  if (settings.number("t_end") > 1e15 * settings.number("tau")) {
    settings.refuse("tau", text("steps this short never reach t_end = ", settings.number("t_end")));
  }
  if (settings.word("scheme") == "midpoint" && settings.word("tangential") == "bgn") {
    settings.refuse("tangential",
                    text("the midpoint scheme needs drift-free (", settings.at("scheme").origin, ")"));
  }
  return {.scheme = chosen<Scheme>(settings, "scheme"),
          .solver = chosen<SolverChoice>(settings, "solver"),
          .tangential = chosen<Tangential>(settings, "tangential"),
          .remesh = chosen<Remesh>(settings, "remesh"),
          .contact = {.law = chosen<ContactLawChoice>(settings, "contact_law"),
                      .cox_ratio = settings.number("cox_ratio"),
                      .theta_advancing = angle_of(settings, "theta_advancing"),
                      .theta_receding = angle_of(settings, "theta_receding")},
          .h = settings.number("h") / scales.length,
          .tau = settings.number("tau") / scales.time,
          .t_end = settings.number("t_end") / scales.time,
          .snapshot_every = settings.number("snapshot_every") / scales.time,
          .step_tolerance = settings.optional_number("step_tolerance")};
}

Case case_in_scales(const Settings& settings, const Scales& scales) {
  Case c;
  c.settings = settings;
  c.scales = scales;
  c.dimension = static_cast<int>(settings.number("dimension"));
  c.physics = physics_of(settings, scales);
  c.method = method_of(settings, scales);
  c.checkpoint_every = static_cast<long>(settings.number("checkpoint_every"));
  c.initial_theta = angle_of(settings, "initial_theta");
  c.mesh_unit = settings.optional_number("mesh_unit").value_or(1) / scales.length;
  if (settings.contains("volume")) c.volume = settings.number("volume") / scales.volume(3);
  c.semi_axes.assign(c.dimension, 1);
  if (settings.contains("semi_axes")) {
    c.semi_axes = settings.at("semi_axes").numbers.values;
    const double unit = c.volume ? geometric_mean(c.semi_axes) : scales.length;
    for (double& axis : c.semi_axes) axis /= unit;
  }
  return c;
}

}  // namespace

double volume_for(double radius, int dimension) {
  return std::numbers::pi * (dimension == 2 ? 0.5 : 2.0 / 3) * std::pow(radius, dimension);
}

double radius_for(double volume, int dimension) {
  const double ratio = volume / volume_for(1, dimension);
  return dimension == 2 ? std::sqrt(ratio) : std::cbrt(ratio);
}

Case new_case(Settings settings, const std::optional<AnyMesh>& mesh) {
  check_kind_of_case(settings);
  check_shape_keys(settings);
  settle_angles(settings);
  settings.set_defaults(Role::adjustable);
  const int dimension = settle_dimension(settings, mesh);
  const Scales scales = settle_scales(settings, settle_size(settings, mesh, dimension));
  return case_in_scales(settings, scales);
}

Case resumed_case(Settings settings, const Scales& scales) {
  for (const char* needed : {"dimension", "h"}) {
    if (!settings.contains(needed)) throw InputError(text("the checkpoint's case lacks the key ", needed));
  }
  // A key that is newer than the checkpoint takes its default.
  check_kind_of_case(settings);
  settle_angles(settings);
  settings.set_defaults(Role::adjustable);
  settle_scales(settings, scales.length);
  return case_in_scales(settings, scales);
}

}  // namespace sessile
