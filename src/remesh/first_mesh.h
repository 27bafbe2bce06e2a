// The mesh on which a run starts from a built-in shape. With a revolved metric, it is the shape's right half.
#pragma once

#include "mesh/generate.h"
#include "remesh/resolution.h"

namespace sessile {

/// The structured mesh if its cells are good. A flat, tall or overhanging dome is meshed by refining a coarse
/// mesh instead, with edges shorter than h where a repair would want them so. Either is then graded.
template <int d>
Mesh<d> first_mesh(const Dome<d>& dome, const Resolution& resolution, const Metric& metric = {});

/// A disc or ball whose lowest vertex rests on the wall. It is graded toward that vertex.
template <int d>
Mesh<d> ball_mesh(double radius, const Resolution& resolution, const Metric& metric = {});

}  // namespace sessile
