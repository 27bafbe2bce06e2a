#include "gmsh/gmsh.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <iomanip>
#include <random>

#include "errors.h"
#include "mesh/measures.h"
#include "text/files.h"

namespace sessile {
namespace {

std::string gmsh_fixture(const std::string& name) {
  return read_file("data/meshes/fixtures/" + name + ".msh");
}

/// Nodes and cells, to be changed at will and written as a file.
struct Drawing {
  std::vector<std::array<double, 3>> nodes;
  std::vector<std::vector<int>> cells;

  /// Version 2.2, in which node i has the tag `first_tag + i * tag_step`.
  [[nodiscard]] std::string file(int first_tag = 1, int tag_step = 1) const {
    std::ostringstream out;
    out << std::setprecision(17) << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" << nodes.size() << '\n';
    for (int i = 0; const auto& [x, y, z] : nodes) {
      out << first_tag + i++ * tag_step << ' ' << x << ' ' << y << ' ' << z << '\n';
    }
    out << "$EndNodes\n$Elements\n" << cells.size();
    for (int tag = 0; const auto& cell : cells) {
      out << '\n' << ++tag << (cell.size() == 3 ? " 2 0" : " 4 0");
      for (const int node : cell) out << ' ' << first_tag + node * tag_step;
    }
    return out.str() + "\n$EndElements\n";
  }
};

Drawing drawing_of(const std::string& bytes) {
  Drawing drawing;
  const auto copy = [&](const auto& mesh) {
    drawing.nodes.resize(mesh.vertex_count());
    for (int v = 0; v < mesh.vertex_count(); ++v) {
      std::copy_n(&mesh.x(0, v), mesh.x.rows(), drawing.nodes[v].begin());
    }
    for (const auto& cell : mesh.cells())
      drawing.cells.emplace_back(cell.vertices.begin(), cell.vertices.end());
  };
  std::visit(copy, parse_gmsh(bytes, "drop.msh"));
  return drawing;
}

/// Whether two files give the same cells, and the same vertices in the same order.
bool same_drop(const std::string& one, const std::string& other, double tolerance = 0) {
  const auto near = [&](const auto& a, const auto& b) {
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) <= tolerance;
  };
  const Drawing a = drawing_of(one);
  const Drawing b = drawing_of(other);
  return a.cells == b.cells && std::ranges::equal(a.nodes, b.nodes, near);
}

/// The message with which the bytes are refused; empty if they are not.
std::string gmsh_complaint(const std::string& bytes) {
  try {
    parse_gmsh(bytes, "drop.msh");
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

void check_refused(const std::string& bytes, const std::string& cause, const std::string& cure) {
  const std::string message = gmsh_complaint(bytes);
  INFO("wanted '", cause, "' and '", cure, "' in: ", message);
  CHECK(message.starts_with("drop.msh: "));
  CHECK(message.find(cure, message.find(cause)) != std::string::npos);
}

std::string with_edit(std::string bytes, const std::string& from, const std::string& to) {
  return bytes.replace(bytes.find(from), from.size(), to);
}

const Drawing unit_square{{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, {{0, 1, 2}, {0, 2, 3}}};

/// The unit square in binary version 4.1, as a machine with this `size_t` and this order of bytes writes it.
template <class Size>
std::string binary_square(std::endian order) {
  std::string bytes = text("$MeshFormat\n4.1 1 ", sizeof(Size), "\n");
  const auto put = [&]<class Number>(const std::vector<Number>& numbers) {
    for (const Number number : numbers) {
      auto raw = std::bit_cast<std::array<char, sizeof(Number)>>(number);
      if (order != std::endian::native) std::reverse(raw.begin(), raw.end());
      bytes.append(raw.data(), raw.size());
    }
  };
  put(std::vector<std::int32_t>{1});
  bytes += "\n$EndMeshFormat\n$Nodes\n";
  put(std::vector<Size>{1, 4, 10, 32});  // as bytes, these tags are white space
  put(std::vector<std::int32_t>{2, 1, 0});
  put(std::vector<Size>{4, 10, 13, 32, 11});
  put(std::vector<double>{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0});
  bytes += "\n$EndNodes\n$Elements\n";
  put(std::vector<Size>{1, 2, 1, 2});
  put(std::vector<std::int32_t>{2, 1, 2});
  put(std::vector<Size>{2, 1, 10, 13, 32, 2, 10, 32, 11});
  return bytes + "\n$EndElements\n";
}

TEST_CASE("Gmsh's cap has the area and the wall of the polygon inscribed in it") {
  const auto mesh = std::get<Mesh<2>>(read_gmsh("data/meshes/fixtures/cap.msh"));
  const auto sides = static_cast<double>(mesh.surface().size());
  const double arc = std::acos(-0.5);
  CHECK(volume(mesh) == doctest::Approx((sides * std::sin(arc / sides) - std::sin(arc)) / 2).epsilon(1e-12));
  CHECK(wetted_area(mesh) == doctest::Approx(std::sqrt(3)).epsilon(1e-14));
  CHECK(mesh.line().size() == 2);
}

TEST_CASE("a mesh is the same in every version, encoding and order, with any groups or partitions") {
  for (const std::string name :
       {"cap_22_two_groups", "cap_22_binary_order_3", "cap_22_parametric", "cap_40_parametric",
        "cap_41_binary_two_groups", "cap_41_order_2", "cap_41_partitioned", "dome_22_binary_parametric",
        "dome_22_order_2", "dome_40", "dome_41_binary_parametric"}) {
    INFO(name);
    const std::string plain = gmsh_fixture(name.substr(0, name.find('_')));
    CHECK(same_drop(gmsh_fixture(name), plain, 1e-15));  // text has 16 digits
  }
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    CHECK(same_drop(binary_square<std::uint32_t>(order), unit_square.file()));
    CHECK(same_drop(binary_square<std::uint64_t>(order), unit_square.file()));
  }
}

TEST_CASE("tags, unused nodes, repeated cells and the order of cells and corners change no bit") {
  std::mt19937 random(1);
  for (const std::string& bytes : {gmsh_fixture("cap"), gmsh_fixture("dome")}) {
    Drawing drawing = drawing_of(bytes);
    drawing.nodes.push_back({-7, -8, -9});
    drawing.cells.push_back(drawing.cells[3]);
    std::shuffle(drawing.cells.begin(), drawing.cells.end(), random);
    for (auto& cell : drawing.cells) std::shuffle(cell.begin(), cell.end(), random);
    std::reverse(drawing.nodes.begin(), drawing.nodes.end());
    for (auto& cell : drawing.cells) {
      for (int& node : cell) node = static_cast<int>(drawing.nodes.size()) - 1 - node;
    }
    CHECK(same_drop(drawing.file(2'000'000'000, -1009), bytes));
  }
}

TEST_CASE("unknown and repeated sections, line ends and byte-order marks change no bit") {
  const std::string bytes = gmsh_fixture("cap");
  const std::string comment = "$Comments\nthe $Nodes and $Elements of a cap\n$EndComments\n";
  std::string windows;
  std::string wide = "\xFF\xFE";
  for (const char c : bytes) {
    windows += c == '\n' ? std::string("\r\n") : std::string(1, c);
    wide += {c, '\0'};
  }
  for (const std::string& variant :
       {comment + bytes, with_edit(bytes, "$Elements", comment + "$Elements"), windows, wide,
        "\xEF\xBB\xBF" + bytes, bytes + bytes, bytes.substr(0, bytes.size() - 1)}) {
    CHECK(same_drop(variant, bytes));
  }
}

TEST_CASE("a 2D drop may lie in any upright plane") {
  const std::string bytes = gmsh_fixture("cap");
  Drawing in_xz = drawing_of(bytes);
  for (auto& node : in_xz.nodes) node = {node[0], 3, node[1]};
  CHECK(same_drop(in_xz.file(), bytes));
  for (auto& node : in_xz.nodes) std::swap(node[0], node[1]);
  CHECK(same_drop(in_xz.file(), bytes));
}

TEST_CASE("the bottom may be at any height and carry round-off, in a drop of any size") {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> noise(-1e-9, 1e-9);
  for (const int up : {1, 2}) {
    for (const double size : {0x1p-20, 1.0, 0x1p10}) {
      Drawing drawing = drawing_of(gmsh_fixture(up == 1 ? "cap" : "dome"));
      for (auto& node : drawing.nodes) node = {size * node[0], size * node[1], size * node[2]};
      const std::string level = drawing.file();
      for (auto& node : drawing.nodes) node[up] += size * (-5 + (node[up] == 0 ? noise(random) : 0));
      CHECK(same_drop(drawing.file(), level, 1e-9 * size));
      const auto on_wall = [&](const auto& node) { return node[up] == 0; };
      CHECK(std::ranges::count_if(drawing_of(drawing.file()).nodes, on_wall) ==
            std::ranges::count_if(drawing_of(level).nodes, on_wall));
    }
  }
}

TEST_CASE("what Gmsh saves after a slip in the geometry is refused with its cause and cure") {
  check_refused(gmsh_fixture("bad_outline"), "only boundary elements", "Physical Surface");
  check_refused(gmsh_fixture("bad_skin"), "only boundary elements", "Physical Volume");
  check_refused(gmsh_fixture("bad_bottom_alone"), "only boundary elements", "Physical Volume");
  check_refused(gmsh_fixture("bad_quadrilaterals"), "quadrilaterals", "Remove Recombine");
  check_refused(gmsh_fixture("bad_upside_down"), "no flat bottom", "turn it so that z");
  check_refused(gmsh_fixture("bad_two_drops"), "2 pieces", "Keep one piece");
}

TEST_CASE("cells that are flat, overlap, or hang by a corner are refused") {
  const auto square_with = [](const Drawing& more) {
    Drawing drawing = unit_square;
    drawing.nodes.insert(drawing.nodes.end(), more.nodes.begin(), more.nodes.end());
    drawing.cells.insert(drawing.cells.end(), more.cells.begin(), more.cells.end());
    return drawing.file();
  };
  check_refused(square_with({{{0.5, 1, 0}}, {{2, 3, 4}}}), "is flat", "Mesh again");
  check_refused(square_with({{}, {{2, 3, 3}}}), "is flat", "Mesh again");
  check_refused(square_with({{}, {{0, 1, 3}}}), "cells overlap", "drawn twice");
  check_refused(square_with({{{2, 1, 0}, {2, 2, 0}}, {{2, 4, 5}}}), "2 pieces", "Coherence");
  // A fan that winds round a corner and back into the square, though no two neighbours overlap.
  const Drawing fan{{{1, 2, 0}, {2, 1, 0}, {0.9, 0.4, 0}}, {{2, 3, 4}, {2, 4, 5}, {2, 5, 6}}};
  check_refused(square_with(fan), "cells overlap", "BooleanUnion");
  // The same fan ends on the square's side, at a node that the square does not have.
  check_refused(square_with({{{1, 2, 0}, {2, 1, 0}, {1, 0.4, 0}}, fan.cells}), "without sharing",
                "Coherence");
  check_refused(square_with({{{2, 1e-4, 0}}, {{1, 2, 4}}}), "no flat bottom", "Make the bottom level");
}

TEST_CASE("a file that is cut short anywhere is refused") {
  for (const char* name : {"cap", "cap_22_two_groups", "cap_41_binary_two_groups"}) {
    const std::string bytes = gmsh_fixture(name);
    for (std::size_t size = std::string("$MeshFormat").size(); size + 1 < bytes.size(); ++size) {
      const std::string message = gmsh_complaint(bytes.substr(0, size));
      INFO(name, " cut to ", size, " bytes: ", message);
      REQUIRE(message.find("truncated") != std::string::npos);
    }
  }
}

TEST_CASE("a damaged or foreign file is refused by what is wrong with it") {
  const std::string bytes = unit_square.file();
  const auto edited = [&](const std::string& from, const std::string& to) {
    return with_edit(bytes, from, to);
  };
  check_refused(edited("$Nodes\n4", "$Nodes\n4000000000000"), "4000000000000 nodes, more than a file",
                "again");
  check_refused(edited("$Elements\n2", "$Elements\n99999"), "99999 elements, more than a file", "again");
  check_refused(edited("$Nodes\n4", "$Nodes\n3"), "line 9: found '4' in place of $EndNodes", "again");
  check_refused(edited("2 1 0 0", "2 1,5 0 0"), "line 7: found '1,5'", "again");
  check_refused(edited("2 1 0 0", "2 nan 0 0"), "node 2 has the coordinate nan", "again");
  check_refused(edited("2 1 0 0", "1 1 0 0"), "two different nodes have the tag 1", "again");
  check_refused(edited("1 3 4", "1 3 5"), "node 5, which is not listed", "again");
  check_refused(edited("2 1 0 0", "2 1e200 0 0"), "1e+200 across", "Scale");
  check_refused(edited("2 2 0 1", "2 999 0 1"), "unknown type 999", "Mesh.ElementOrder");
  check_refused(edited("2.2", "3"), "version 3", "-format msh41");
  for (const std::string& foreign :
       {std::string(), std::string("Point(1) = {0, 0, 0};\n"), std::string("$NOD\n1\n")}) {
    check_refused(foreign, "not a Gmsh mesh", "gmsh -3");
  }
  CHECK_THROWS_WITH_AS(read_gmsh("data/meshes"), doctest::Contains("data/meshes"), InputError);
  CHECK_THROWS_WITH_AS(read_gmsh("no such.msh"), doctest::Contains("no such.msh"), InputError);
}

TEST_CASE("a mesh is described as far as it can be, even if it cannot be a drop") {
  std::ostringstream good;
  describe_gmsh("data/meshes/fixtures/cap_41_binary_two_groups.msh", good);
  CHECK(good.str().starts_with("format       Gmsh 4.1, binary\ndimension    2, with y vertical\n"));
  CHECK(good.str().ends_with("This mesh can be a drop.\n"));
  std::ostringstream bad;
  CHECK_THROWS_AS(describe_gmsh("data/meshes/fixtures/bad_upside_down.msh", bad), InputError);
  CHECK(bad.str().find(" tetrahedra\nvolume ") != std::string::npos);
  CHECK(bad.str().find("can be a drop") == std::string::npos);
}

}  // namespace
}  // namespace sessile
