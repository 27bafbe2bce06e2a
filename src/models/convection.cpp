#include "models/convection.h"

namespace sessile {
namespace {

/// The defect of convection on `mesh` during a step that leads from the mesh `from` to the mesh `to`.
template <int d>
UniformFlowDefect defect_of(const Mesh<d>& mesh, const Field<d>& z, const Mesh<d>& from, const Mesh<d>& to,
                            double tau) {
  UniformFlowDefect defect{Eigen::VectorXd::Zero(mesh.node_count()),
                           Eigen::VectorXd::Zero(mesh.node_count())};
  for (const auto& cell : mesh.cells()) {
    const CellValues<d> values(mesh, cell);
    const SimplexValues<d> before(from, cell);
    const SimplexValues<d> after(to, cell);
    const CellField<d> nodal_z = gather<d>(z, cell.nodes);
    Vector<node_count<d>> force = Vector<node_count<d>>::Zero();
    Vector<node_count<d>> mass = force;
    for (const QuadraturePoint<d>& point : values.rule(5)) {
      const BasisValues<d> at = values.at(point);
      force += (after.at(point).weight - before.at(point).weight) / (2 * tau) * at.phi;
      force -= at.weight / 2 * values.derivative_along(product(nodal_z, at.phi), at);
      mass += at.weight * at.phi;
    }
    for (int a = 0; a < node_count<d>; ++a) {
      defect.force(cell.nodes[a]) += force(a);
      defect.mass(cell.nodes[a]) += mass(a);
    }
  }
  return defect;
}

/// The weight k that a cell gives each of its edges. It scales as the entries of a stiffness matrix do.
template <int d>
double edge_weight(const Mesh<d>& mesh, const Element<d>& cell) {
  const CellCorners<d> x = mesh.corners(cell);
  return mesh.metric.mean(x) * (d == 2 ? 1 : std::cbrt(cell_volume<d>(x)));
}

/// Solves Σ_b k_ab (χ_a − χ_b) = g_a at the vertices, for a g that sums to zero. `weights` has k for each
/// edge.
template <int d>
Eigen::VectorXd potential_of(const Mesh<d>& mesh, const std::vector<double>& weights,
                             const Eigen::VectorXd& g, Cholesky& cholesky) {
  std::vector<Entry> lower{{0, 0, weights[0]}};  // this entry fixes the free constant, by χ_0 = 0
  for (std::size_t e = 0; e < weights.size(); ++e) {
    const auto [a, b] = mesh.edges()[e];
    lower.insert(lower.end(), {{a, a, weights[e]}, {b, b, weights[e]}, {b, a, -weights[e]}});
  }
  cholesky.factorise(compress(mesh.vertex_count(), lower));
  return cholesky.solve(g);
}

}  // namespace

/// What one cell at an edge adds to the matrix for that edge.
struct EdgeFlux {
  double along;        ///< from the lower of its two vertices to the higher
  double from_middle;  ///< from its midpoint to each of them
};

template <int d>
Eigen::VectorXd node_masses(const Mesh<d>& mesh) {
  Eigen::VectorXd masses = Eigen::VectorXd::Zero(mesh.node_count());
  for (const auto& cell : mesh.cells()) {
    const Vector<node_count<d>> integrals = SimplexValues<d>(mesh, cell).integrals();
    for (int a = 0; a < node_count<d>; ++a) masses(cell.nodes[a]) += integrals(a);
  }
  return masses;
}

template <int d>
UniformFlowDefect paper_defect(const State<d>& now, double tau) {
  const Mesh<d> before = now.mesh_before();
  return defect_of<d>(before, now.u - at_nodes(now.mesh, now.w), before, now.mesh, tau);
}

template <int d>
UniformFlowDefect midpoint_defect(const State<d>& now, const Mesh<d>& half, const Field<d>& z,
                                  const Field<d>& w, double tau) {
  return defect_of<d>(half, z, now.mesh_before(), now.mesh.moved_by(tau * w), tau);
}

template <int d>
void conserve_momentum(Fluid<d>& fluid, const UniformFlowDefect& defect, Cholesky& cholesky) {
  const Mesh<d>& mesh = fluid.mesh;
  const int vertices = mesh.vertex_count();
  const std::size_t edges = mesh.edges().size();
  std::vector<double> weights(edges);
  std::vector<int> cells_at(edges);
  for (const auto& cell : mesh.cells()) {
    const double weight = edge_weight(mesh, cell);
    for (int a = d + 1; a < node_count<d>; ++a) {
      weights[cell.nodes[a] - vertices] += weight;
      ++cells_at[cell.nodes[a] - vertices];
    }
  }

  // 1. The entries of a skew matrix sum to zero, so it can cancel only a defect that does.
  const Eigen::VectorXd g = defect.force - defect.force.sum() / defect.mass.sum() * defect.mass;

  // 2. The midpoint of each edge hands half of its defect to either end.
  Eigen::VectorXd at_vertices = g.head(vertices);
  for (std::size_t e = 0; e < edges; ++e) {
    for (const int v : mesh.edges()[e]) at_vertices(v) += g(vertices + e) / 2;
  }

  // 3. What the vertices then hold flows along the edges, down a potential χ.
  const Eigen::VectorXd chi = potential_of(mesh, weights, at_vertices, cholesky);
  std::vector<EdgeFlux> fluxes;
  for (std::size_t e = 0; e < edges; ++e) {
    const auto [a, b] = mesh.edges()[e];
    fluxes.push_back({weights[e] * (chi(a) - chi(b)) / cells_at[e], g(vertices + e) / 2 / cells_at[e]});
  }

  add_to_momentum(fluid, [fluxes = std::move(fluxes), vertices](const Element<d>& cell) {
    Momentum<d> terms{Matrix<node_count<d>>::Zero(), CellField<d>::Zero()};
    const auto send = [&](int from, int to, double flux) {
      terms.matrix(from, to) = -flux;
      terms.matrix(to, from) = flux;
    };
    for (int middle = d + 1; middle < node_count<d>; ++middle) {
      const auto [i, j] = local_edges[middle - d - 1];
      const EdgeFlux& flux = fluxes[cell.nodes[middle] - vertices];
      send(i, j, cell.vertices[i] < cell.vertices[j] ? flux.along : -flux.along);
      send(middle, i, flux.from_middle);
      send(middle, j, flux.from_middle);
    }
    return terms;
  });
}

#define INSTANTIATE(d)                                                                         \
  template Eigen::VectorXd node_masses(const Mesh<d>&);                                        \
  template UniformFlowDefect paper_defect(const State<d>&, double);                            \
  template UniformFlowDefect midpoint_defect(const State<d>&, const Mesh<d>&, const Field<d>&, \
                                             const Field<d>&, double);                         \
  template void conserve_momentum(Fluid<d>&, const UniformFlowDefect&, Cholesky&);
INSTANTIATE(2)
INSTANTIATE(3)
#undef INSTANTIATE

}  // namespace sessile
