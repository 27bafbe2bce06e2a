#include "results/vtk.h"

#include <doctest/doctest.h>

#include <cstdint>
#include <cstring>

#include "errors.h"
#include "gmsh/gmsh.h"

namespace sessile {
namespace {

template <class Value>
std::vector<Value> vtu_array(const std::string& file, const std::string& name) {
  const std::size_t start = file.find('>', file.find("Name=\"" + name + '"')) + 1;
  const std::string code = file.substr(start, file.find('<', start) - start);
  REQUIRE(code.size() % 4 == 0);
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string bytes;
  std::size_t bits = 0;
  for (std::size_t i = 0; i < code.size() && code[i] != '='; ++i) {
    bits = bits << 6 | digits.find(code[i]);
    if (i % 4 != 0) bytes += static_cast<char>(bits >> (6 - 2 * (i % 4)));
  }
  std::uint64_t length = 0;
  std::memcpy(&length, bytes.data(), sizeof length);
  REQUIRE(bytes.size() == sizeof length + length);
  std::vector<Value> values(length / sizeof(Value));
  std::memcpy(values.data(), bytes.data() + sizeof length, length);
  return values;
}

/// With u = w = x and p = z, every field in the file is known from the file's own points.
template <int d>
void check_snapshot_of(const std::string& mesh_file) {
  const auto mesh = std::get<Mesh<d>>(read_gmsh(mesh_file));
  State<d> state{mesh, mesh.x, Field<d>(d, mesh.node_count()), Eigen::VectorXd(mesh.vertex_count()), mesh.x};
  for (int node = 0; node < mesh.node_count(); ++node) {
    const int edge = node - mesh.vertex_count();
    const auto [a, b] = edge < 0 ? std::array{node, node} : mesh.edges()[edge];
    for (int k = 0; k < d; ++k) state.u(k, node) = (mesh.x(k, a) + mesh.x(k, b)) / 2;
    if (edge < 0) state.p(node) = mesh.x(d - 1, node);
  }
  const std::string file = vtu_file(state, 0.1 + 0.2, {.length = 2, .velocity = 6, .pressure = 10});
  CHECK(file.find("Appended") == std::string::npos);
  CHECK(vtu_array<double>(file, "TimeValue") == std::vector{0.1 + 0.2});
  const auto x = vtu_array<double>(file, "points");
  const auto u = vtu_array<float>(file, "velocity");
  const auto p = vtu_array<float>(file, "pressure");
  const auto w = vtu_array<float>(file, "mesh_velocity");
  const auto place = vtu_array<Place>(file, "place");
  REQUIRE(std::ssize(x) == 3 * mesh.node_count());
  CHECK(x[0] == 2 * mesh.x(0, 0));
  for (std::size_t i = 0; i < x.size(); ++i) {
    CHECK(u.at(i) == doctest::Approx(3 * x[i]).epsilon(1e-7));
    CHECK(w.at(i) == u[i]);
    if (i % 3 != d - 1) continue;
    CHECK(p.at(i / 3) == doctest::Approx(5 * x[i]).epsilon(1e-7));
    CHECK(on_wall(place.at(i / 3)) == (x[i] == 0));
  }

  const auto nodes = vtu_array<std::int32_t>(file, "connectivity");
  const auto ends = vtu_array<std::int32_t>(file, "offsets");
  CHECK(vtu_array<std::uint8_t>(file, "types") == std::vector<std::uint8_t>(mesh.cells().size(), 18 + 2 * d));
  REQUIRE(ends.size() == mesh.cells().size());
  const std::array<std::array<int, 2>, 6> vtk_edges{{{0, 1}, {1, 2}, {0, 2}, {0, 3}, {1, 3}, {2, 3}}};
  for (const int end : ends) {
    const auto abscissa = [&](int i) { return x.at(3 * std::size_t(nodes.at(end - node_count<d> + i))); };
    for (int e = 0; d + 1 + e < node_count<d>; ++e) {
      CHECK(2 * abscissa(d + 1 + e) == abscissa(vtk_edges[e][0]) + abscissa(vtk_edges[e][1]));
    }
  }
}

TEST_CASE("a snapshot holds the scaled fields on quadratic cells in VTK's order") {
  check_snapshot_of<2>("data/meshes/fixtures/cap.msh");
  check_snapshot_of<3>("data/meshes/fixtures/dome.msh");
}

TEST_CASE("a list of snapshots gives each file with its time, to the last bit") {
  const std::string file = pvd_file({{0, "a.vtu"}, {0.1 + 0.2, "b.vtu"}, {1e-300, "c.vtu"}});
  CHECK(file.ends_with(R"(<Collection>
<DataSet timestep="0" file="a.vtu"/>
<DataSet timestep="0.30000000000000004" file="b.vtu"/>
<DataSet timestep="1e-300" file="c.vtu"/>
</Collection>
</VTKFile>
)"));
}

}  // namespace
}  // namespace sessile
