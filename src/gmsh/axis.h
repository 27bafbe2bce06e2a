// Which straight side of a half section is its axis. We draw the axis upright, and Basilisk and SU2 draw it
// along x. Read the wrong way, either drawing is still a drop, but another one.
#pragma once

#include <cstdint>
#include <string>

#include "gmsh/format.h"
#include "mesh/mesh.h"

namespace sessile {

/// The direction in which a half section is drawn, as the key `mesh_axis` gives it. `y` also stands for z, in
/// the x-z plane. `none` is for a mesh that is a whole drop.
enum class MeshAxis : std::uint8_t { none, y, x };

/// The file's `axes` in the order in which they are read, with the one that points away from the wall last.
std::string axes_as_read(const std::string& axes, MeshAxis axis);

/// What shows that the mesh's bottom is its axis and its left side the wall; empty if nothing does. The mesh
/// was read along `axes`, and lowered from the height `bottom`.
std::string sign_of_swapped_axis(const GmshFile& file, const std::string& axes, const Mesh<2>& mesh,
                                 double bottom);

/// Throws InputError, naming the key, if there is such a sign.
void require_axis_as_read(const GmshFile& file, const std::string& axes, const Mesh<2>& mesh, double bottom);

}  // namespace sessile
