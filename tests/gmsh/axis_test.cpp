#include "gmsh/axis.h"

#include <doctest/doctest.h>

#include <cmath>
#include <iomanip>
#include <numbers>

#include "errors.h"
#include "gmsh/gmsh.h"
#include "text/files.h"
#include "text/words.h"

namespace sessile {
namespace {

/// Radius and height, from the wall up to the axis.
using Profile = std::vector<std::array<double, 2>>;

Profile cap_profile(double degrees, int edges, double stretch = 1) {
  const double theta = degrees * std::numbers::pi / 180;
  Profile profile;
  for (int i = edges; i >= 0; --i)
    profile.push_back(
        {std::sin(theta * i / edges), stretch * (std::cos(theta * i / edges) - std::cos(theta))});
  profile.front()[1] = 0;
  return profile;
}

/// A fan of triangles in version 2.2, with the axis along x or y and the wall at the height `level`.
std::string half_section_file(const Profile& profile, MeshAxis drawn, const std::string& axis_name = "",
                              const std::string& wall_name = "", double level = 0) {
  std::ostringstream out;
  const std::size_t n = profile.size();
  out << std::setprecision(17) << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n1 1 \""
      << axis_name << "\"\n1 2 \"" << wall_name << "\"\n$EndPhysicalNames\n$Nodes\n"
      << n + 1 << '\n';
  for (std::size_t i = 0; i <= n; ++i) {
    const double r = i < n ? profile[i][0] : 0;
    const double z = level + (i < n ? profile[i][1] : 0);
    out << i + 1 << ' ' << (drawn == MeshAxis::x ? z : r) << ' ' << (drawn == MeshAxis::x ? r : z) << " 0\n";
  }
  out << "$EndNodes\n$Elements\n"
      << n + 1 << "\n1 1 2 1 1 " << n << ' ' << n + 1 << "\n2 1 2 2 2 1 " << n + 1;
  for (std::size_t i = 1; i < n; ++i) out << '\n' << i + 2 << " 2 0 " << i << ' ' << i + 1 << ' ' << n + 1;
  return out.str() + "\n$EndElements\n";
}

std::string axis_complaint(const std::string& bytes, MeshAxis axis) {
  try {
    parse_gmsh_drop(bytes, "drop.msh", "", axis);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

/// The file is read along the axis on which it was drawn, and refused along the other for this sign.
void check_given_away(const std::string& bytes, MeshAxis drawn, const std::string& sign) {
  CHECK(axis_complaint(bytes, drawn) == "");
  const std::string message = axis_complaint(bytes, drawn == MeshAxis::x ? MeshAxis::y : MeshAxis::x);
  INFO(message);
  CHECK(message.find(sign) != std::string::npos);
  CHECK(message.find(drawn == MeshAxis::x ? "Give mesh_axis=x" : "Leave out mesh_axis=x") !=
        std::string::npos);
}

TEST_CASE("a point on the supposed axis gives a swapped half section away") {
  for (const MeshAxis drawn : {MeshAxis::x, MeshAxis::y}) {
    for (const double degrees : {15, 50, 85, 95, 120, 160}) {
      for (const int edges : {4, 30}) {
        INFO(degrees, " degrees, ", edges, " edges");
        check_given_away(half_section_file(cap_profile(degrees, edges), drawn, "", "", -2), drawn, "a point");
      }
    }
  }
  const std::string named = read_file("data/meshes/fixtures/axis_along_x.msh");
  check_given_away(replaced(replaced(named, "axis", "a"), "wall", "b"), MeshAxis::x,
                   "a point, 40° off level");
}

TEST_CASE("the names of the curves give a swapped half section away, and count for more than its shape") {
  const Profile round = cap_profile(90, 8);
  const Profile pencil{{1, 0}, {1, 1}, {1, 2}, {1, 3}, {0.75, 3.25}, {0.5, 3.5}, {0.25, 3.75}, {0, 4}};
  for (const MeshAxis drawn : {MeshAxis::x, MeshAxis::y}) {
    check_given_away(half_section_file(round, drawn, "Axis"), drawn, "\"Axis\"");
    check_given_away(half_section_file(round, drawn, "bottom", "solidWall", 3), drawn, "\"solidWall\"");
    check_given_away(half_section_file(round, drawn, "symmetry"), drawn, "\"symmetry\"");
    check_given_away(half_section_file(round, drawn, "axis", "symmetry"), drawn, "\"axis\"");
    check_given_away(half_section_file(pencil, drawn, "axis"), drawn, "\"axis\"");
  }
}

TEST_CASE("a half section that shows nothing is read as the key says") {
  std::vector<Profile> profiles{{{1, 0}, {0.75, 0.5}, {0.5, 1}, {0.25, 1.5}, {0, 2}},
                                {{1, 0}, {1, 1}, {0, 1}}};
  for (const double stretch : {0.2, 0.5, 1.0, 2.0, 5.0}) {
    for (const int edges : {3, 5, 10, 40}) profiles.push_back(cap_profile(90, edges, stretch));
  }
  for (const Profile& profile : profiles) {
    INFO(profile.size(), " vertices, height ", profile.back()[1]);
    const std::string bytes = half_section_file(profile, MeshAxis::y, "y axis", "x axis");
    CHECK(axis_complaint(bytes, MeshAxis::y) == "");
    CHECK(axis_complaint(bytes, MeshAxis::x) == "");
  }
}

TEST_CASE("only a half section has an axis") {
  CHECK(axis_complaint(read_file("data/meshes/fixtures/axis_along_x.msh"), MeshAxis::none) == "");
  CHECK(
      axis_complaint(read_file("data/meshes/fixtures/dome.msh"), MeshAxis::x).find("is for a half section") !=
      std::string::npos);
}

}  // namespace
}  // namespace sessile
