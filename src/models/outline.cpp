#include "models/outline.h"

#include "mesh/measures.h"

namespace sessile {

Outline outline_of(const Mesh<2>& mesh) {
  std::vector<int> next(mesh.vertex_count(), -1);
  VertexFlags has_previous(mesh.vertex_count());
  for (const auto& facet : mesh.surface()) {
    next[facet.vertices[0]] = facet.vertices[1];
    has_previous[facet.vertices[1]] = true;
  }
  const auto lateness = [&](int v) { return has_previous[v] ? mesh.x(1, v) : -1; };
  Outline outline{{std::ranges::min(mesh.surface_vertices(), {}, lateness)}, {0}};
  for (int v = outline.vertices[0]; next[v] >= 0 && !(outline.size() > 1 && outline.is_loop()); v = next[v]) {
    outline.vertices.push_back(next[v]);
    outline.distances.push_back(outline.distances.back() + edge_vector(mesh.x, v, next[v]).norm());
  }
  return outline;
}

Eigen::VectorXd film_floors(const Mesh<2>& mesh, double thinnest) {
  const Outline outline = outline_of(mesh);
  const Field<2> normals = vertex_normals(mesh);
  const auto height = [&](int k) { return mesh.x(1, outline.vertices[k]); };

  // The lower of the highest points before and after each vertex. Beyond the axis lies the mirror image.
  std::vector<double> rim(outline.size());
  for (int k = 0; k < outline.size(); ++k) rim[k] = std::max(height(k), k > 0 ? rim[k - 1] : 0);
  double after = mesh.on_axis(outline.vertices.back()) ? HUGE_VAL : 0;
  Eigen::VectorXd floors = Eigen::VectorXd::Zero(mesh.vertex_count());
  for (int k = outline.size() - 1; k >= 0; --k) {
    after = std::max(after, height(k));
    const int v = outline.vertices[k];
    const double lower_rim = std::min(rim[k], after);
    if (normals(1, v) > 0 && height(k) < lower_rim)
      floors(v) = std::min({thinnest, lower_rim / 2, height(k)});
  }
  return floors;
}

}  // namespace sessile
