// A 3D drop, whose contact line is a closed polygon on the wall.

#include "app/drivers.h"
#include "app/time_loop.h"
#include "models/drop_size.h"
#include "remesh/first_mesh.h"

namespace sessile {

/// Tetrahedra that fill a ball, a spherical cap or a half ellipsoid, all of one volume.
Mesh<3> built_in_mesh_3d(const Case& drop) {
  const Resolution& resolution = drop.method.resolution;
  const double content = drop.shape_volume();
  if (drop.method.starts_in_flight) return ball_mesh<3>(ball_radius_for(content, 3), resolution);
  if (drop.initial_theta) return first_mesh(Dome<3>::cap(content, *drop.initial_theta), resolution);
  return first_mesh(Dome<3>{{drop.semi_axes[0], drop.semi_axes[1], drop.semi_axes[2]}}, resolution);
}

int run_3d(Job& job) {
  if (job.checkpoint) return time_loop(job, std::get<RunState<3>>(job.checkpoint->run));
  if (job.start) return time_loop(job, std::get<RunState<3>>(*job.start));

  // 1. The mesh. A slope runs downhill along +x.
  const Mesh<3> mesh = job.mesh ? std::get<Mesh<3>>(*job.mesh) : built_in_mesh_3d(job.drop);

  // 2. The drop is let go.
  const RunState<3> start = released(job.drop, mesh);

  // 3. The steps. Each contact vertex moves along the line's conormal, and never slides along the line.
  return time_loop(job, start);
}

}  // namespace sessile
