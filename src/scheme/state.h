// All that one time step hands to the next.
#pragma once

#include "mesh/mesh.h"

namespace sessile {

template <int d>
struct State {
  Mesh<d> mesh;       ///< Ω^m
  Field<d> x_before;  ///< the vertices of Ω^(m-1), on which u was computed and its energy is measured
  Field<d> u;         ///< fluid velocity u^m, at the P2 nodes
  Eigen::VectorXd p;  ///< physical pressure, at the vertices
  Field<d> w;         ///< mesh velocity w^m, at the vertices

  [[nodiscard]] Mesh<d> mesh_before() const { return mesh.moved_to(x_before); }
};

/// A drop that is let go: u⁰ = 0, w⁰ = 0 and Ω⁻¹ = Ω⁰.
template <int d>
State<d> at_rest(const Mesh<d>& mesh) {
  return {mesh, mesh.x, Field<d>::Zero(d, mesh.node_count()), Eigen::VectorXd::Zero(mesh.vertex_count()),
          Field<d>::Zero(d, mesh.vertex_count())};
}

}  // namespace sessile
