// The defaults that depend on other keys. Each function adds them to the settings, in the user's units.
#pragma once

#include <optional>

#include "case/scales.h"
#include "case/settings.h"
#include "gmsh/gmsh.h"

namespace sessile {

/// The liquid and the wall in the user's units. A dimensionless case is a liquid of density 1.
struct Material {
  double density, viscosity, tension, gravity, wall_friction, line_friction;
};

Material material_of(const Settings& settings);

double geometric_mean(const std::vector<double>& values);

/// The volume that `volume` or `diameter` gives, if either does.
std::optional<double> given_volume(const Settings& settings);

/// The scheme and Young's angle, and every key whose default is fixed.
void settle_choices(Settings& settings);

/// Throws InputError if the keys and the mesh disagree on the dimension.
void settle_dimension(Settings& settings, const std::optional<AnyMesh>& mesh);

/// The drop's size and the edge lengths. Returns L, the radius of the half ball of the drop's volume.
double settle_size(Settings& settings, const std::optional<AnyMesh>& mesh);

/// The times, which follow the drop's size. Returns the scales of the computation.
Scales settle_scales(Settings& settings, double radius);

/// Gives the case of a run that release 1.0.0 began the values of newer keys that keep it the same run.
void settle_as_first_release(Settings& settings);

}  // namespace sessile
