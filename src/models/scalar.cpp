#include "models/scalar.h"

#include "fem/values.h"
#include "mesh/measures.h"
#include "models/exchange.h"
#include "solve/cholesky.h"
#include "solve/lu.h"

namespace sessile {
namespace {

void zero_if_empty(std::initializer_list<Eigen::VectorXd*> vectors, Eigen::Index size) {
  for (Eigen::VectorXd* vector : vectors) {
    if (vector->size() == 0) vector->setZero(size);
  }
}

/// ∇λ_a within a facet, from a cell that stands upright on its first corner.
template <int d>
Field<d, d> surface_gradients(const FacetCorners<d>& x, const Vector<d>& normal) {
  CellCorners<d> cell;
  for (int i = 0; i < d; ++i) cell.col(i) = x.col(i);
  cell.col(d) = x.col(0) + normal;
  const Field<d, d + 1> gradients = barycentric_gradients<d>(cell);
  Field<d, d> within;
  for (int i = 0; i < d; ++i) within.col(i) = gradients.col(i);
  within.col(0) += gradients.col(d);
  return within;
}

/// What is carried between an element's corners a and b, from the lower vertex number to the higher.
template <int k>
double along_edge(const Element<k>& element, const Matrix<k + 1>& carried, int a, int b) {
  return (element.vertices[a] < element.vertices[b] ? 1 : -1) * (carried(a, b) - carried(b, a));
}

}  // namespace

template <int d>
Eigen::VectorXd vertex_masses(const Mesh<d>& mesh) {
  Eigen::VectorXd masses = Eigen::VectorXd::Zero(mesh.vertex_count());
  for (const auto& cell : mesh.cells()) {
    const Vector<d + 1> shares = corner_masses<d>(mesh.corners(cell), mesh.metric);
    for (int i = 0; i <= d; ++i) masses(cell.vertices[i]) += shares(i);
  }
  return masses;
}

template <int d>
double amount_of(const Mesh<d>& mesh, const Eigen::VectorXd& values) {
  const Eigen::VectorXd masses = vertex_masses(mesh);
  CompensatedSum sum;
  for (int v = 0; v < masses.size(); ++v) sum.add(masses(v) * values(v));
  return sum.value;
}

template <int d>
EdgeFlows edge_flows(const Mesh<d>& mesh, const Field<d>& z) {
  const std::vector<double> zero(mesh.edges().size());
  EdgeFlows flows{mesh.edges(), zero, zero, zero};
  for (const auto& cell : mesh.cells()) {
    const CellCorners<d> x = mesh.corners(cell);
    const Field<d, d + 1> gradients = barycentric_gradients<d>(x);
    const Field<d, d + 1> moments =  // (λ_a, z)
        product(gather<d>(z, cell.nodes),
                SimplexValues<d>(x, mesh.metric).inner_product(3, p2_basis, p1_basis));
    const Matrix<d + 1> carried = product(transposed(moments), gradients);
    const double size = cell_volume<d>(x) * mesh.metric.mean(x);
    const Matrix<d + 1> stiffness = size * product(transposed(gradients), gradients);
    for (int k = 0; k < node_count<d> - d - 1; ++k) {
      const auto [a, b] = local_edges[k];
      const int edge = cell.nodes[d + 1 + k] - mesh.vertex_count();
      flows.flow[edge] += along_edge(cell, carried, a, b);
      flows.stiffness[edge] -= stiffness(a, b);
      flows.bounded[edge] += size / edge_vector(x, a, b).squaredNorm();
    }
  }
  for (std::size_t edge = 0; edge < zero.size(); ++edge)
    flows.bounded[edge] = std::clamp(flows.stiffness[edge], 0.0, flows.bounded[edge]);
  return flows;
}

template <int d>
EdgeFlows with_surface_layer(EdgeFlows flows, const Mesh<d>& mesh, const Field<d>& z) {
  std::map<int, double> swept;  // the area that passes along each edge in a unit of time
  for (const auto& facet : mesh.surface()) {
    const FacetValues<d> values(mesh, facet);
    const Matrix<node_count<d - 1>, d> weights = values.inner_product(3, p2_basis, p1_basis);
    const Matrix<d> carried = product(transposed(product(gather<d>(z, facet.nodes), weights)),
                                      surface_gradients<d>(mesh.corners(facet), values.normal));
    for (int k = 0; k < node_count<d - 1> - d; ++k) {
      const auto [a, b] = local_edges[k];
      swept[facet.nodes[d + k] - mesh.vertex_count()] += along_edge(facet, carried, a, b);
    }
  }
  const Eigen::VectorXd masses = vertex_masses(mesh), areas = around_vertices<d>(mesh, corner_areas(mesh));
  for (const auto& [edge, area] : swept) {
    const int upwind = flows.edges[edge][area > 0 ? 0 : 1];
    flows.flow[edge] = area * masses(upwind) / areas(upwind);
  }
  return flows;
}

std::vector<Entry> EdgeFlows::matrix(const Diffusion& how, const Eigen::VectorXd& diagonal) const {
  std::vector<Entry> entries;
  for (int v = 0; v < diagonal.size(); ++v) entries.push_back({v, v, diagonal(v)});
  for (int edge = 0; edge < std::ssize(flow); ++edge) {
    const auto [a, b] = edges[edge];
    const double to_a = diffusion(edge, how) - flow[edge] / 2, to_b = to_a + flow[edge];
    entries.insert(entries.end(), {{a, a, to_a}, {a, b, -to_a}, {b, b, to_b}, {b, a, -to_b}});
  }
  return entries;
}

Transport::Transport(EdgeFlows flows, Eigen::VectorXd before, Eigen::VectorXd after, Outflows outflows,
                     double tau)
    : flows_(std::move(flows)),
      before_(std::move(before)),
      after_(std::move(after)),
      outflows_(std::move(outflows)),
      tau_(tau) {
  zero_if_empty({&outflows_.vapour, &outflows_.liquid}, after_.size());
  Eigen::VectorXd defects = (after_ - before_) / tau + outflows_.vapour + outflows_.liquid;
  std::vector<Entry> laplacian{
      {0, 0, std::ranges::max(flows_.bounded)}};  // the first entry fixes the constant
  for (int edge = 0; edge < std::ssize(flows_.flow); ++edge) {
    const auto [a, b] = flows_.edges[edge];
    const double k = flows_.bounded[edge];
    defects(a) += flows_.flow[edge];
    defects(b) -= flows_.flow[edge];
    laplacian.insert(laplacian.end(), {{a, a, k}, {a, b, -k}, {b, b, k}, {b, a, -k}});
  }
  defects -= defects.sum() / after_.sum() * after_;  // the volume's round-off is shared out evenly
  Cholesky cholesky;
  cholesky.factorise(compress(static_cast<int>(after_.size()), laplacian));
  const Eigen::VectorXd chi = cholesky.solve(-defects);
  for (int edge = 0; edge < std::ssize(flows_.flow); ++edge) {
    const auto [a, b] = flows_.edges[edge];
    flows_.flow[edge] += flows_.bounded[edge] * (chi(a) - chi(b));
  }
}

Scalar Transport::carry(Scalar scalar, ScalarEquation equation) const {
  const auto size = after_.size();
  zero_if_empty({&equation.source, &equation.conductance, &equation.ambient}, size);
  const Eigen::VectorXd feed = (-outflows_.liquid).cwiseMax(0);
  const Eigen::VectorXd left_behind = (equation.evaporates ? 0 : 1) * outflows_.vapour;
  const Eigen::VectorXd leaving = outflows_.liquid + feed + outflows_.vapour - left_behind;
  const Eigen::VectorXd old = scalar.values;
  Eigen::VectorXd& c = scalar.values;
  const auto conducted = [&](int v) { return equation.conductance(v) * (equation.ambient(v) - c(v)); };
  const auto exchanged = [&](int v) { return feed(v) * equation.in_feed - leaving(v) * c(v); };

  // A vortex passes a vertex's volume thousands of times in a step. The wider sums keep the amount even so.
  const auto residual = [&] {
    std::vector<long double> sums(size);
    for (int v = 0; v < size; ++v)
      sums[v] =
          (after_(v) * c(v) - before_(v) * old(v)) / tau_ - equation.source(v) - conducted(v) - exchanged(v);
    for (int edge = 0; edge < std::ssize(flows_.flow); ++edge) {
      const auto [a, b] = flows_.edges[edge];
      const double flux =
          flows_.flow[edge] * (c(a) + c(b)) / 2 + flows_.diffusion(edge, equation.diffusion) * (c(a) - c(b));
      sums[a] += flux;
      sums[b] -= flux;
    }
    Eigen::VectorXd rounded(size);
    for (int v = 0; v < size; ++v) rounded(v) = static_cast<double>(sums[v]);
    return rounded;
  };
  Lu lu;
  lu.factorise(compress(
      static_cast<int>(size),
      flows_.matrix(equation.diffusion, before_ / tau_ + feed - left_behind + equation.conductance)));
  for (int pass = 0; pass < 2; ++pass) c -= lu.solve(residual());
  c = c.cwiseMax(0);  // only round-off can be negative

  CompensatedSum by_conduction, by_exchange;
  for (int v = 0; v < size; ++v) {
    by_conduction.add(conducted(v));
    by_exchange.add(exchanged(v));
  }
  scalar.conducted += tau_ * by_conduction.value;
  scalar.exchanged += tau_ * by_exchange.value;
  return scalar;
}

#define INSTANTIATE(d)                                               \
  template Eigen::VectorXd vertex_masses(const Mesh<d>&);            \
  template double amount_of(const Mesh<d>&, const Eigen::VectorXd&); \
  template EdgeFlows edge_flows(const Mesh<d>&, const Field<d>&);    \
  template EdgeFlows with_surface_layer(EdgeFlows, const Mesh<d>&, const Field<d>&);
INSTANTIATE(2)
INSTANTIATE(3)
#undef INSTANTIATE

}  // namespace sessile
