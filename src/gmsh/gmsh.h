// A drop from a Gmsh file. The triangles or tetrahedra of the liquid's region are the drop, and their flat
// bottom is the wall. Boundary elements only help to tell a half section's axis from its wall.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <string>
#include <string_view>
#include <variant>

#include "gmsh/axis.h"
#include "mesh/mesh.h"

namespace sessile {

using AnyMesh = std::variant<Mesh<2>, Mesh<3>>;

/// The file's mesh, moved up or down so that its wall is at z = 0 exactly. If it cannot be a drop, an
/// InputError names the file, the cause and the cure.
AnyMesh read_gmsh(const std::filesystem::path& path);

/// The same from a file's bytes. `name` stands for the file in messages. `region` is the value of that key;
/// if it is empty, the file must leave no doubt about which cells are the liquid.
AnyMesh parse_gmsh(std::string_view bytes, const std::string& name, const std::string& region = "");

struct GmshDrop {
  AnyMesh mesh;
  std::string region;  ///< the value of the key that picks these cells; empty if all were taken by default
};

/// The same, with the region that was taken. A half section is turned so that its `axis` is upright, and
/// refused if the file shows that its axis is the other side.
GmshDrop parse_gmsh_drop(std::string_view bytes, const std::string& name, const std::string& region,
                         MeshAxis axis = MeshAxis::none);

/// Prints what the file holds. If that cannot be a drop, it then throws as `read_gmsh` does.
void describe_gmsh(const std::filesystem::path& path, std::ostream& out, const std::string& region = "",
                   MeshAxis axis = MeshAxis::none);

}  // namespace sessile
