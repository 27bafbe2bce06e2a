#include "models/resting.h"

#include "mesh/measures.h"

namespace sessile {
namespace {

/// The height of a surface vertex at the step's end.
template <int d>
double final_height(const Equations<d>& equations, int v, const Eigen::VectorXd& s) {
  return equations.start.x(d - 1, v) + equations.tau * equations.unknowns.w(v)[d - 1].value_in(s);
}

template <int d>
double typical_edge(const Equations<d>& equations) {
  return equations.tau * equations.unknowns.typical.velocity;
}

/// The residual of a vertex's vertical balance is the push f that the wall must supply. Where the wall is
/// active, the equation "the final height is zero" takes the balance's place, so f needs no unknown.
template <int d>
void replace_active_rows(const Equations<d>& equations, const Eigen::VectorXd& s, Linearisation& sum) {
  const Mesh<d>& mesh = equations.start;
  const double edge = typical_edge(equations);
  std::vector<double> stiffness(s.size());  // of the rows that are replaced
  bool any_active = false;
  for (const int v : mesh.surface_vertices()) {
    if (mesh.place(v) == Place::line) continue;
    const int row = equations.unknowns.w(v)[d - 1].index;
    const double height = final_height(equations, v, s);
    // This is about the stiffness with which surface tension holds the vertex. It gives the new row the size
    // of the old one. Any multiple of it finds the same solution, and a large one keeps distant vertices
    // inactive.
    const double spring =
        mesh.metric.at(mesh.x(0, v) + edge) * (d == 2 ? 1 / edge : 1) / equations.physics.We;
    if (100 * spring * height >= sum.residual(row)) continue;
    sum.residual(row) = spring * height;
    stiffness[row] = spring * equations.tau;
    any_active = true;
  }
  if (!any_active) return;
  for (Entry& entry : sum.jacobian) {
    if (stiffness[entry.row] > 0) entry.value = 0;  // zeros keep the matrix's pattern
  }
  for (int row = 0; row < s.size(); ++row) {
    if (stiffness[row] > 0) sum.jacobian.push_back({row, row, stiffness[row]});
  }
}

/// Finds the vertices that end the step on the wall, and books the push f times the height from which each
/// arrived (E7.2).
template <int d>
void wall_push(const Equations<d>& equations, Outcome<d>& outcome) {
  const Mesh<d>& mesh = equations.start;
  const Eigen::VectorXd& s = outcome.solution.s;
  for (const int v : mesh.surface_vertices()) {
    const bool is_on_wall = final_height(equations, v, s) < 1e-13 * typical_edge(equations);
    if (mesh.place(v) == Place::surface && is_on_wall) outcome.resting.push_back(v);
  }
  if (outcome.resting.empty()) return;

  Equations<d> without_wall = equations;
  without_wall.obstacle = nullptr;
  const Eigen::VectorXd forces = linearise_surface(without_wall, s).residual;
  for (const int v : outcome.resting) {
    const double f = forces(equations.unknowns.w(v)[d - 1].index);
    if (f <= 0) continue;
    outcome.pressed.push_back(v);
    outcome.ledger.book(D_contact, f * mesh.x(d - 1, v));
  }
}

}  // namespace

template <int d>
void keep_off_wall(Problem<d>& problem) {
  problem.equations.obstacle = replace_active_rows<d>;
  problem.after_solving.push_back(wall_push<d>);
}

template void keep_off_wall(Problem<2>&);
template void keep_off_wall(Problem<3>&);

}  // namespace sessile
