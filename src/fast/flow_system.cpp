#include "fast/flow_system.h"

namespace sessile {
namespace {

/// Row a of the scalar block, on all components of the u that x begins with.
template <int d>
void multiply_alike(const BlockMatrix<1, 1>& A, int a, const double* x, double* y) {
  using Lanes = Vector<d == 3 ? 4 : 2>;  // pressures follow u, so there is always a fourth entry to read
  const Pattern& pattern = *A.pattern;
  const auto term = [&](int k) {
    return A.blocks[k](0) * Eigen::Map<const Lanes>(x + d * pattern.column[k]);
  };
  Lanes even = Lanes::Zero();
  Lanes odd = Lanes::Zero();
  int k = pattern.start[a];
  for (; k + 1 < pattern.start[a + 1]; k += 2) {
    even += term(k);
    odd += term(k + 1);
  }
  if (k < pattern.start[a + 1]) even += term(k);
  even += odd;
  for (int c = 0; c < d; ++c) y[d * a + c] = even(c);
}

/// Adds stress · (row i of G) to the forces f, and returns that row times u, in one pass.
template <int d>
double couple_row(const BlockMatrix<1, d>& G, int i, double stress, const double* u, double* f) {
  const int* column = G.pattern->column.data();
  const Matrix<1, d>* blocks = G.blocks.data();
  Matrix<1, d> flux = Matrix<1, d>::Zero();
  for (int k = G.pattern->start[i], end = G.pattern->start[i + 1]; k < end; ++k) {
    const Matrix<1, d>& block = blocks[k];
    flux += block.cwiseProduct(Eigen::Map<const Matrix<1, d>>(u + d * column[k]));
    Eigen::Map<Matrix<1, d>>(f + d * column[k]) += stress * block;
  }
  return flux.sum();
}

template <int d>
void add_viscous_forces(const FlowSystem<d>& flow, const double* u, double* f) {
  for_each_cell(flow.patterns, [&](std::size_t k) {
    const auto& nodes = flow.mesh.cells()[k].nodes;
    CellField<d> local;
#pragma GCC unroll 30
    for (int i = 0; i < d * node_count<d>; ++i) local(i) = u[d * nodes[i / d] + i % d];
    const CellField<d> force = viscous_forces<d>(flow.viscous_cells[k], local);
#pragma GCC unroll 30
    for (int i = 0; i < d * node_count<d>; ++i) f[d * nodes[i / d] + i % d] += force(i);
  });
  const Pattern& pattern = *flow.hoop_block.pattern;
  for (int a = 0; a < pattern.rows(); ++a) {
    double sum = 0;
    for (int k = pattern.start[a]; k < pattern.start[a + 1]; ++k)
      sum += flow.hoop_block.blocks[k](0) * u[d * pattern.column[k]];
    f[d * a] += sum;
  }
}

/// The part of viscosity that comes from the hoop strain.
template <int d>
Matrix<node_count<d>> hoop_viscosity(const CellValues<d>& cell, double Re) {
  const auto strain = [](const BasisValues<d>& at) -> Vector<node_count<d>> { return at.hoop * at.phi; };
  return 2 / Re * cell.inner_product(5, strain, strain);
}

}  // namespace

template <int d>
FlowSystem<d>::FlowSystem(const Fluid<d>& its_fluid, int size, const Patterns& its_patterns)
    : fluid(its_fluid),
      mesh(fluid.mesh),
      patterns(its_patterns),
      scalar_block(BlockMatrix<1, 1>::zero(patterns.node_node)),
      B(BlockMatrix<1, d>::zero(patterns.vertex_node)),
      load(Field<d>::Zero(d, mesh.node_count())),
      viscosity(1 / fluid.Re) {
  if (viscosity > 0) viscous_cells.resize(mesh.cells().size());
  if (viscosity > 0 && !mesh.metric.is_uniform()) hoop_block = scalar_block;
  for_each_cell(patterns, [&](std::size_t k) {
    const Element<d>& cell = mesh.cells()[k];
    const CellValues<d> values(mesh, cell);
    const Momentum<d> momentum = fluid.momentum(cell);
    scalar_block.add(k, momentum.matrix);
    for (int i = 0; i < d * node_count<d>; ++i) load(i % d, cell.nodes[i / d]) += momentum.load(i);
    B.add(k, divergence(values));
    if (viscosity > 0) viscous_cells[k] = viscous_cell<d>(mesh.corners(cell), mesh.metric, viscosity);
    if constexpr (d == 2) {
      if (hoop_block.rows() > 0) hoop_block.add(k, hoop_viscosity(values, fluid.Re));
    }
  });
  // Convection is skew, so the entries of a cell's matrix sum to its volume times the inertia.
  const Element<d>& first = mesh.cells().front();
  inertia = fluid.momentum(first).matrix.sum() / CellValues<d>(mesh, first).mass().sum();

  for (const auto& facet : mesh.wall())
    scalar_block.add_at(facet.nodes, navier_slip<d>({mesh, facet}, fluid.beta_s));
  if (size == fluid.s_offset()) return;
  C = BlockMatrix<1, d>::zero(patterns.surface_node);
  for (std::size_t k = 0; k < mesh.surface().size(); ++k)
    C.add(k, surface_flux<d>({mesh, mesh.surface()[k]}));
}

template <int d>
Eigen::VectorXd FlowSystem<d>::times(const Eigen::VectorXd& x) const {
  const int p = fluid.p_offset();
  const int s = fluid.s_offset();
  Eigen::VectorXd y(x.size());
  y.tail(x.size() - s).setZero();
  for_each_index(scalar_block.rows(), d * scalar_block.blocks.size(),
                 [&](int a) { multiply_alike<d>(scalar_block, a, x.data(), y.data()); });
  if (viscosity > 0) add_viscous_forces(*this, x.data(), y.data());
  B.pattern->slabs.forward([&](int i) { y(p + i) = couple_row(B, i, -x(p + i), x.data(), y.data()); });
  C.pattern->slabs.forward([&](int i) { y(s + i) = -couple_row(C, i, x(s + i), x.data(), y.data()); });
  for (const int k : fluid.constraints.held()) y(k) = 0;
  return y;
}

template <int d>
void FlowSystem<d>::add_stress_forces(const Eigen::VectorXd& x, Eigen::VectorXd& f) const {
  B.pattern->slabs.forward([&](int i) { couple_row(B, i, x(fluid.p_offset() + i), x.data(), f.data()); });
  C.pattern->slabs.forward([&](int i) { couple_row(C, i, -x(fluid.s_offset() + i), x.data(), f.data()); });
}

template <int d>
Eigen::VectorXd FlowSystem<d>::residual(const Eigen::VectorXd& x) const {
  Eigen::VectorXd r = times(x);
  for (int k = 0; k < load.size(); ++k) r(k) -= load(k);
  for (const int k : fluid.constraints.held()) r(k) = 0;
  return r;
}

template struct FlowSystem<2>;
template struct FlowSystem<3>;

}  // namespace sessile
