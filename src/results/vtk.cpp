#include "results/vtk.h"

#include <bit>
#include <cstdint>

#include "errors.h"
#include "text/words.h"

namespace sessile {
namespace {

/// The values of a file's arrays, one after another, each behind its length in bytes.
struct AppendedData {
  std::string bytes;

  /// Appends an array, and returns the XML element that points to it.
  template <class Value>
  std::string add(std::string_view name, std::string_view type, int components,
                  const std::vector<Value>& values) {
    const std::size_t offset = bytes.size();
    const std::uint64_t length = values.size() * sizeof(Value);
    bytes.append(reinterpret_cast<const char*>(&length), sizeof length);
    bytes.append(reinterpret_cast<const char*>(values.data()), length);
    const std::string shape = components > 1 ? text(" NumberOfComponents=\"", components, '"') : "";
    return text("<DataArray type=\"", type, "\" Name=\"", name, '"', shape, R"( format="appended" offset=")",
                offset, "\"/>\n");
  }
};

/// A field at all nodes, with vectors padded to three components. If it is given at the vertices alone, it
/// is linear along each edge.
template <class Value, int d, class Values>
std::vector<Value> vtk_point_values(const Mesh<d>& mesh, const Values& field, int components, double scale) {
  const std::size_t width = components == 1 ? 1 : 3;
  const auto given = [&](std::ptrdiff_t node, int k) { return field.data()[components * node + k]; };
  std::vector<Value> values(width * mesh.node_count());
  for (int node = 0; node < mesh.node_count(); ++node) {
    const bool is_given = node < field.size() / components;
    const auto [a, b] = is_given ? std::array{node, node} : mesh.edges()[node - mesh.vertex_count()];
    for (int k = 0; k < components; ++k) {
      values[width * node + k] = static_cast<Value>(scale * (given(a, k) + given(b, k)) / 2);
    }
  }
  return values;
}

/// Our local order of nodes is VTK's already.
template <int d>
std::string add_vtk_cells(const Mesh<d>& mesh, AppendedData& data) {
  constexpr std::uint8_t quadratic_triangle = 22;
  constexpr std::uint8_t quadratic_tetrahedron = 24;
  std::vector<std::int32_t> connectivity;
  std::vector<std::int32_t> ends;
  for (const auto& cell : mesh.cells()) {
    connectivity.insert(connectivity.end(), cell.nodes.begin(), cell.nodes.end());
    ends.push_back(static_cast<std::int32_t>(connectivity.size()));
  }
  const std::vector<std::uint8_t> types(ends.size(), d == 2 ? quadratic_triangle : quadratic_tetrahedron);
  std::string xml = data.add("connectivity", "Int32", 1, connectivity);
  xml += data.add("offsets", "Int32", 1, ends);
  return xml + data.add("types", "UInt8", 1, types);
}

}  // namespace

template <int d>
std::string vtu_file(const State<d>& state, const VtkScales& scales) {
  const Mesh<d>& mesh = state.mesh;
  AppendedData data;
  std::ostringstream xml;
  xml << "<?xml version=\"1.0\"?>\n"
      << R"(<VTKFile type="UnstructuredGrid" version="1.0" header_type="UInt64" byte_order=")"
      << (std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian") << "\">\n"
      << "<UnstructuredGrid>\n<Piece NumberOfPoints=\"" << mesh.node_count() << "\" NumberOfCells=\""
      << mesh.cells().size() << "\">\n<Points>\n"
      << data.add("points", "Float64", 3, vtk_point_values<double>(mesh, mesh.x, d, scales.length))
      << "</Points>\n<Cells>\n"
      << add_vtk_cells(mesh, data) << "</Cells>\n<PointData Scalars=\"pressure\" Vectors=\"velocity\">\n"
      << data.add("velocity", "Float32", 3, vtk_point_values<float>(mesh, state.u, d, scales.velocity))
      << data.add("pressure", "Float32", 1, vtk_point_values<float>(mesh, state.p, 1, scales.pressure))
      << data.add("mesh_velocity", "Float32", 3, vtk_point_values<float>(mesh, state.w, d, scales.velocity))
      << data.add("place", "UInt8", 1, mesh.topology->place)
      << "</PointData>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_";
  return xml.str() + data.bytes + "\n</AppendedData>\n</VTKFile>\n";
}

std::string pvd_file(const std::vector<Snapshot>& snapshots) {
  std::string xml = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
  for (const Snapshot& snapshot : snapshots) {
    xml += text("<DataSet timestep=\"", exact(snapshot.t), "\" file=\"", snapshot.file, "\"/>\n");
  }
  return xml + "</Collection>\n</VTKFile>\n";
}

template std::string vtu_file<2>(const State<2>&, const VtkScales&);
template std::string vtu_file<3>(const State<3>&, const VtkScales&);

}  // namespace sessile
