// A case: the user's settings, checked against each other, completed, and put in the scales of the
// computation.
//
// An SI case computes in units of L, the radius of the half ball of the drop's volume, and of the capillary
// time √(ρL³/γ). A dimensionless case computes as it stands if L is between 1/64 and 64. Otherwise its
// lengths are divided by a power of 4 and its times by that power of 8, which is exact and leaves We alone.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "case/scales.h"
#include "case/settings.h"
#include "gmsh/gmsh.h"
#include "run/method.h"
#include "run/saved_values.h"
#include "scheme/physics.h"

namespace sessile {

struct Case;
class Plugin;
using Plugins = std::vector<std::shared_ptr<Plugin>>;

/// What a case takes from other places than its keys.
struct Origin {
  std::optional<AnyMesh> mesh{};   ///< of the file or of the other run, in the user's units
  Settings defaults{};             ///< those that an earlier run chose, and that stay as they are
  std::optional<Scales> scales{};  ///< of the earlier run
  SavedValues saved{};             ///< likewise
  bool is_resumed = false;
  bool continues = false;  ///< whether `start` only takes the earlier run further, so that its results go on
  double t = 0;            ///< at which that run ended, in its own scales
};

/// The saved value with the time that the experiment had lasted before t = 0.
constexpr const char* time_before = "time_before";

/// What the plugins ask of a case's defaults and of its method, in the user's units.
struct Demands {
  bool second_order = false;  ///< the motion matters, so the scheme should not damp it
  bool lands = false;         ///< as in `Method`
  bool wall_varies = false;   ///< likewise
  std::string other_wall{};   ///< the key that brings other walls than the floor, and its own first shape
  std::optional<double> volume{};  ///< of its first shape, if other keys than the usual ones give that
  bool gravity_varies = false;
  bool may_pinch_off = false;
  bool seeks_sliding = false;  ///< that the drop begins to slide is a result, and no failure
  std::string unrest{};        ///< what keeps the drop from coming to rest, as in "while the wall moves"

  bool falls_exactly = false;                    ///< a ball's fall is taken in closed form
  std::vector<std::string> results_of_motion{};  ///< for a warning that the motion is not resolved

  bool changes_volume = false;  ///< or is the control of an experiment that does
  std::function<double(double t)> inflow = [](double /*t*/) {
    return 0.0;
  };  ///< the volume that is added in a unit of time
  bool inflow_varies = false;
  double outflow_per_radius = 0;  ///< about the volume that is lost in a unit of time, over the drop's radius
  double film_is_dry_at = 0.5;  ///< the share of its volume from which a film's lifetime may be extrapolated
  std::vector<std::string> ways_to_dry{};  ///< the keys that could make it vanish, for a refusal
  bool has_vortex = false;                 ///< liquid circulates in it, as Marangoni flow makes it
  double dense_bytes = 0;  ///< of boundary elements' matrices, over the square of the number of all panels

  double speed = 0;                ///< of the drop as a whole, which thins its boundary layers
  double longest_step = HUGE_VAL;  ///< even of adaptive steps
  std::string steps_follow{};      ///< what sets that, as in "the wall's motion"
  double expected_end = HUGE_VAL;  ///< a rough estimate, if `t_end` is a word
  double uneventful_until = 0;     ///< before this time, a few snapshots do by default

  [[nodiscard]] bool has_other_walls() const { return !other_wall.empty(); }
};

/// The first shape, in the scales of the computation.
struct FirstShape {
  enum Source : std::uint8_t { built_in, file, other_run };
  enum Rest : std::uint8_t { as_it_is, may_rest, must_rest };  // may: if it has a resting shape
  struct Ball {
    double height, speed;
  };

  Source source = built_in;
  Rest rest = as_it_is;
  std::vector<double> semi_axes{};
  std::optional<double> theta{};        ///< if it is a spherical cap
  std::optional<Ball> ball{};           ///< if it is a whole ball, which is let go
  std::optional<double> volume{};       ///< what its mesh must hold exactly
  std::optional<double> base_radius{};  ///< that its footprint must have exactly
  double mesh_unit = 1;                 ///< the length that 1 stands for in the mesh file
  int subdivisions = 0;                 ///< of a given mesh

  /// In place of the driver's built-in shapes. Its mesh has the right volume.
  std::function<AnyMesh(const Case&)> mesher{};
};

struct Case {
  Settings given;                     ///< by the user, to this run or to the one that it starts from
  Settings settings;                  ///< every value used: those, and the defaults that follow from them
  std::vector<std::string> warnings;  ///< about how those were read
  Demands demands;

  // All that follows is in the scales of the computation.
  Scales scales;
  bool is_si = false;
  double temperature = 0;  ///< in K, at which a named liquid has its properties
  int dimension = 2;       ///< of the drop: 3 for an axisymmetric one
  bool axisymmetric = false;
  int mirrors = 0;  ///< as in `Metric`
  Physics physics;
  Method method;
  FirstShape first;
  long checkpoint_every = 100;
  Plugins plugins;
  SavedValues saved;  ///< with which a new run begins

  [[nodiscard]] int mesh_dimension() const { return axisymmetric ? 2 : dimension; }

  /// The volume of the half ellipsoid with the first semi-axes. Every built-in shape is made to hold as much.
  [[nodiscard]] double shape_volume() const;
};

/// The case that follows from the given keys. Throws InputError if they disagree.
Case resolve(const Settings& given, const Origin& origin = {});

}  // namespace sessile
