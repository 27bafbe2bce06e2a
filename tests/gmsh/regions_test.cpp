// Which cells of a Gmsh file are the liquid, and files that hold less or more than one mesh.

#include <doctest/doctest.h>

#include <cmath>
#include <functional>
#include <iomanip>
#include <map>
#include <numbers>

#include "errors.h"
#include "gmsh/gmsh.h"
#include "mesh/measures.h"
#include "text/files.h"
#include "text/words.h"

namespace sessile {
namespace {

std::string region_fixture(const std::string& name) {
  return read_file("data/meshes/fixtures/" + name + ".msh");
}

double liquid_volume(const std::string& bytes, const std::string& region = "") {
  return std::visit([](const auto& mesh) { return volume(mesh); }, parse_gmsh(bytes, "drop.msh", region));
}

void check_liquid(const std::string& bytes, const std::string& region, double expected) {
  CHECK(liquid_volume(bytes, region) == doctest::Approx(expected).epsilon(1e-13));
}

void check_doubt(const std::string& bytes, const std::vector<std::string>& pieces,
                 const std::string& region = "") {
  std::string message = "accepted";
  try {
    liquid_volume(bytes, region);
  } catch (const InputError& error) {
    message = error.what();
  }
  for (const std::string& piece : pieces)
    CHECK_MESSAGE(message.find(piece) != std::string::npos, piece, ": ", message);
}

constexpr int fan_sectors = 8;

/// The area of the fan below, out to this radius.
double fan_area(double radius) {
  return fan_sectors * radius * radius * std::sin(std::numbers::pi / fan_sectors) / 2;
}

/// A half disc of rings with the radii 1, 2 and so on, in version 2.2. `patch(ring, sector)` numbers the
/// surfaces from 1. Surface n is in the physical group `groups[n - 1]`; a name that starts with '#' is not
/// saved.
std::string fan_file(int rings, const std::function<int(int, int)>& patch,
                     const std::vector<std::string>& groups) {
  std::map<std::string, std::size_t> numbers;
  for (const std::string& name : groups) numbers.try_emplace(name, numbers.size() + 1);
  std::ostringstream out;
  out << std::setprecision(17) << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
  for (const auto& [name, number] : numbers) {
    if (name[0] != '#')
      out << "$PhysicalNames\n1\n2 " << number << " \"" << name << "\"\n$EndPhysicalNames\n";
  }
  const auto node = [](int radius, int ray) { return radius == 0 ? 1 : 100 * radius + ray; };
  out << "$Nodes\n" << 1 + rings * (fan_sectors + 1) << "\n1 0 0 0\n";
  for (int radius = 1; radius <= rings; ++radius) {
    for (int ray = 0; ray <= fan_sectors; ++ray) {
      const double angle = std::numbers::pi * ray / fan_sectors;
      out << node(radius, ray) << ' ' << radius * std::cos(angle) << ' ' << radius * std::sin(angle)
          << " 0\n";
    }
  }
  out << "$EndNodes\n$Elements\n" << (2 * rings - 1) * fan_sectors << '\n';
  for (int ring = 0, tag = 0; ring < rings; ++ring) {
    for (int sector = 0; sector < fan_sectors; ++sector) {
      const int surface = patch(ring, sector);
      const std::string start = text(" 2 2 ", groups.empty() ? 0 : numbers.at(groups.at(surface - 1)), ' ',
                                     surface, ' ', node(ring, sector), ' ', node(ring + 1, sector + 1), ' ');
      out << ++tag << start << node(ring + 1, sector) << '\n';
      if (ring > 0) out << ++tag << start << node(ring, sector + 1) << '\n';
    }
  }
  return out.str() + "$EndElements\n";
}

/// Surface 1 reaches to this radius, and surface 2 covers it out to the radius 5.
std::string core_and_shell(int radius, const std::vector<std::string>& groups) {
  return fan_file(
      5, [&](int ring, int) { return ring < radius ? 1 : 2; }, groups);
}

std::string left_and_right(const std::vector<std::string>& groups) {
  return fan_file(
      2, [](int, int sector) { return sector < 3 ? 1 : 2; }, groups);
}

TEST_CASE("a drop in a box of air is the drop alone, in any version and with partitions") {
  for (const char* name : {"cap_in_air", "cap_in_air_22_binary", "cap_in_air_partitioned"}) {
    INFO(name);
    const std::string bytes = region_fixture(name);
    const auto mesh = std::get<Mesh<2>>(parse_gmsh(bytes, "drop.msh"));
    const auto sides = static_cast<double>(mesh.surface().size());
    const double arc = std::acos(-0.5);
    const double cap = (sides * std::sin(arc / sides) - std::sin(arc)) / 2;
    CHECK(volume(mesh) == doctest::Approx(cap).epsilon(1e-12));
    CHECK(parse_gmsh_drop(bytes, "drop.msh", "").region == "water");
    check_liquid(bytes, "air", 3 - volume(mesh));
    check_liquid(bytes, "all", 3);
  }
}

TEST_CASE("a box of air or a plate is noticed by its shape where no name tells") {
  const std::string unnamed = replaced(replaced(region_fixture("cap_in_air"), "water", "A"), "air", "B");
  check_doubt(unnamed, {"box of air", "region=NAME", "\"A\" (volume 0.", "\"B\" (volume 2."});
  check_liquid(unnamed, "A", liquid_volume(region_fixture("cap_in_air")));

  const std::string bytes = region_fixture("dome_on_plate");
  check_doubt(bytes, {"plate", "region=NUMBER", "2 (volume 3.38, "});
  check_liquid(bytes, "1", liquid_volume(bytes, "all") - 2.6 * 2.6 * 0.5);
  const auto dome = std::get<Mesh<3>>(parse_gmsh(bytes, "drop.msh", "volume 1"));
  CHECK(dome.x.row(2).maxCoeff() == doctest::Approx(1).epsilon(1e-12));
}

TEST_CASE("the names of the groups pick the liquid if they leave no doubt") {
  using Names = std::vector<std::string>;
  for (const Names& names : {Names{"water", "air"}, Names{"Liquid", "GAS"}, Names{"waterDrop_1", "ambient"},
                             Names{"fluid", "solid"}, Names{"#", "vapour"}}) {
    INFO(names[0]);
    for (const int radius : {1, 4}) check_liquid(core_and_shell(radius, names), "", fan_area(radius));
  }
  check_doubt(core_and_shell(2, {"water", "oil"}), {"more than one liquid", "1 \"water\"", "2 \"oil\""});
  check_doubt(left_and_right({"water", "oil"}), {"more than one liquid", "region="});
  check_doubt(core_and_shell(2, {"drop", "outside"}), {"do not tell", "region="});
  check_doubt(core_and_shell(2, {"drop", "water"}), {"inside the others", "region="});
  check_doubt(core_and_shell(2, {"air", "water"}), {"bubble", "region="});
  check_doubt(fan_file(1, [](int, int) { return 1; }, {"air"}), {"none of its groups", "region="});
}

TEST_CASE("a region that another covers is in doubt, unless the file makes them one") {
  check_doubt(core_and_shell(2, {}), {"inside the others", "region=all"});
  for (const int radius : {2, 4}) {
    check_doubt(core_and_shell(radius, {"#1", "#2"}), {"inside the others", "region=all"});
    check_doubt(core_and_shell(radius, {"Wasser", "Luft"}), {"inside the others", "\"Luft\""});
  }
}

TEST_CASE("a drop that is meshed in several joined patches is one drop") {
  using Names = std::vector<std::string>;
  for (const Names& names : {Names{"drop", "drop"}, Names{"#", "#"}, Names{"drop core", "drop shell"}}) {
    INFO(names[0]);
    check_liquid(core_and_shell(2, names), "", fan_area(5));
    check_liquid(left_and_right(names), "", fan_area(2));
  }
  for (const Names& names : {Names{}, Names{"#1", "#2"}, Names{"left", "right"}, Names{"Solid", "Solid"}}) {
    check_liquid(left_and_right(names), "", fan_area(2));
  }
  check_liquid(core_and_shell(4, {}), "", fan_area(5));  // a boundary layer
  check_liquid(fan_file(2, [](int, int sector) { return 1 + sector; }, {}), "", fan_area(2));
}

TEST_CASE("the key region takes names, numbers, surfaces and lists, and wins over the names") {
  const std::string bytes = fan_file(3, [](int ring, int) { return 1 + ring; }, {"inner part", "oil", "air"});
  for (const char* region : {"inner part", "Inner Part", "1", "surface 1"})
    check_liquid(bytes, region, fan_area(1));
  for (const char* region : {"inner part, oil", "1,2", "2 1", "oil,surface 1"})
    check_liquid(bytes, region, fan_area(2));
  for (const char* region : {"all", "1 2 air"}) check_liquid(bytes, region, fan_area(3));
  check_doubt(bytes, {"no region 'water'", "1 \"inner part\"", "3 \"air\""}, "1, water");
  check_doubt(bytes, {"no region '4'"}, "4");
  check_doubt(bytes, {"2 pieces", "region="}, "1, 3");
}

TEST_CASE("one part of a partitioned mesh is refused as partial, whatever the region") {
  for (const char* name : {"bad_part_22_2", "bad_part_41_2", "bad_part_41_ghosts_2"}) {
    for (const char* region : {"", "all"})
      check_doubt(region_fixture(name), {"partial mesh", "one file"}, region);
  }
}

TEST_CASE("a view that is appended to a mesh changes nothing, even if only the view is text") {
  const std::string header = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
  const std::string view = "$NodeData\n1\n\"p\"\n1\n0\n3\n0\n1\n1\n1 0.5\n$EndNodeData\n";
  const std::string parsed_view = "View \"p\" {\nSP(0,0,0){1};\n};\n";
  for (const char* name :
       {"cap", "cap_22_binary_order_3", "cap_41_binary_two_groups", "dome_41_binary_parametric"}) {
    INFO(name);
    const std::string bytes = region_fixture(name);
    for (const std::string& more : {view, header + view, left_and_right({}) + view, parsed_view}) {
      CHECK(liquid_volume(bytes + more) == liquid_volume(bytes));
    }
  }
}

TEST_CASE("ANSYS Fluent's files are refused by name") {
  const std::string start = "(0 \"Created by Fluent\")\n(2 2)\n(10 (0 1 4 0 2))\n";
  const std::string doubles("\0\0\0\0\0\0\xF0\x3F $Nodes \0\0", 18);
  check_doubt(start + "(10 (1 1 4 1 2)(\n0 0\n))", {"ANSYS Fluent's text format", "Convert"});
  check_doubt(start + "(3010 (1 1 4 1 2)(" + doubles + ")\nEnd of Binary Section 3010)",
              {"ANSYS Fluent's binary format", "Convert"});
  check_doubt("\x89HDF\r\n\x1A\n" + doubles, {"HDF5", "ANSYS"});
}

}  // namespace
}  // namespace sessile
