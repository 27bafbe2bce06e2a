// Puts any contact law into a step: one more unknown at each contact vertex, its force, and one more
// equation, the law (E4.1).
#pragma once

#include "models/contact_law.h"
#include "scheme/equations.h"

namespace sessile {

/// `contact_law = pinned` needs no force: it holds the mesh velocity of the contact vertices.
template <int d>
void pin_contact_line(const Mesh<d>& mesh, Spaces<d>& spaces);

template <int d>
class ContactForces {
 public:
  /// Adds the unknowns and their terms to the equations. An empty law adds nothing.
  ContactForces(Equations<d>& equations, ContactLaw law);

  /// Makes the speeds of the held vertices exactly zero, where Newton's method left round-off.
  void hold_still(Eigen::VectorXd& s) const;

  /// What the forces dissipate in unit time.
  [[nodiscard]] double power(const Eigen::VectorXd& s) const;

  [[nodiscard]] bool extrapolated(const Eigen::VectorXd& s) const;

 private:
  struct Vertex {
    Slots<d> along_conormal;  ///< the terms of w̃·μ/|μ|
    Slot force;
    double weight;  ///< the vertex's share of the line, over We

    [[nodiscard]] double speed(const Eigen::VectorXd& s) const;
  };

  void add_terms(const Eigen::VectorXd& s, Linearisation& sum) const;

  ContactLaw law_;
  std::vector<Vertex> vertices_;
};

}  // namespace sessile
