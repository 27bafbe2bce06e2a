// One time step of the paper: set up its equations, solve them by Newton's method, and move the mesh.
#pragma once

#include <memory>

#include "scheme/solver.h"

namespace sessile {

/// What the steps on one topology share.
template <int d>
struct Workspace {
  Workspace(const Mesh<d>& mesh, std::unique_ptr<Solver<d>> its_solver)
      : spaces(mesh), solver(std::move(its_solver)) {}
  Workspace(const Workspace&) = delete;

  Spaces<d> spaces;
  const Spaces<d>& patterns = spaces;  ///< another name for them, which programs written for 1.0.0 use
  std::unique_ptr<Solver<d>> solver;
};

template <int d>
struct Solution {
  Field<d> u;
  Eigen::VectorXd p;  ///< the physical pressure
  Eigen::VectorXd s;  ///< the surface's unknowns
  NewtonResult newton;
};

/// The consistent scheme (7.1).
template <int d>
Equations<d> consistent_equations(const State<d>& now, const Physics& physics, double tau,
                                  const Spaces<d>& spaces);

/// The consistent scheme's surface terms, around any fluid. The surface moves from the mesh `start`.
template <int d>
Equations<d> with_surface_terms(Fluid<d> fluid, const Mesh<d>& start, const Physics& physics, double tau,
                                const Spaces<d>& spaces);

/// Starts from the initial guess, or from zero if it is empty. Throws StepFailure if Newton's method fails.
template <int d>
Solution<d> solve(const Equations<d>& equations, Workspace<d>& workspace, Eigen::VectorXd guess = {});

/// Extends the surface's motion into the bulk and moves the mesh (7.2). Throws StepFailure if a cell inverts.
template <int d>
State<d> move_mesh(const Equations<d>& equations, const Solution<d>& solution, Workspace<d>& workspace);

}  // namespace sessile
