#include "models/drift_free.h"

#include "mesh/measures.h"
#include "scheme/surface_tension.h"

namespace sessile {
namespace {

/// The multipliers y of one vertex, and its tangents T.
template <int d>
struct Sliding {
  Slots<d - 1> y;
  Field<d, d - 1> T = Field<d, d - 1>::Zero();
};

template <int d>
void add_sliding_terms(const std::vector<Sliding<d>>& sliding, const Equations<d>& equations,
                       const Eigen::VectorXd& s, Linearisation& sum) {
  const Mesh<d>& mesh = equations.fluid.mesh;
  for (const auto& facet : mesh.surface()) {
    // The factor makes y a velocity, and these entries as large as those of the surface tension.
    const FacetCorners<d> x = mesh.corners(facet);
    const Matrix<d> K = equations.tau / equations.physics.We * surface_stiffness<d>(x);
    const Slots<d* d> w = equations.unknowns.w(facet.vertices);
    for (int j = 0; j < d; ++j) {
      const auto& [y, T] = sliding[facet.vertices[j]];
      Matrix<d * d, d - 1> KT;
      for (int k = 0; k < KT.size(); ++k) KT(k) = K(k / d % d, j) * T(k % d, k / (d * d));
      sum.add_linear(w, y, KT, s);
      sum.add_linear(y, w, transposed(KT), s);
    }
  }
}

}  // namespace

template <int d>
void prescribe_sliding(Equations<d>& equations) {
  const Mesh<d>& mesh = equations.fluid.mesh;
  const Field<d> normals = vertex_normals(mesh);
  std::vector<Sliding<d>> sliding(mesh.vertex_count());
  for (const int v : mesh.surface_vertices()) {
    if (mesh.place(v) == Place::line || equations.mesh_constraints.holds(v, 0)) continue;
    for (Slot& y : sliding[v].y) y = equations.unknowns.add(equations.unknowns.typical.velocity);
    // Scaling the tangents changes only y. The metric keeps these entries as large as the tension's.
    sliding[v].T = mesh.metric.at(mesh.x(0, v)) * tangents<d>(normals.col(v));
  }
  equations.more_terms.push_back(std::bind_front(add_sliding_terms<d>, std::move(sliding)));
}

template void prescribe_sliding(Equations<2>&);
template void prescribe_sliding(Equations<3>&);

}  // namespace sessile
