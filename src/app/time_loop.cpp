#include "app/time_loop.h"

#include "app/run_output.h"
#include "app/signals.h"
#include "models/drop_size.h"
#include "models/resting.h"
#include "models/wetting.h"

namespace sessile {

template <int d>
RunState<d> released(const Case& drop, Mesh<d> mesh) {
  if (drop.volume) mesh = scaled_to(*drop.volume, mesh);
  if (never_wets(drop.physics)) mesh = leave_wall(mesh, drop.physics).mesh;
  for (int v = 0; mesh.wall().empty() && v < mesh.vertex_count(); ++v) {
    double& z = mesh.x(d - 1, v);
    z = z < 1e10 * resting_height ? std::max(drop.release_height, resting_height) : z + drop.release_height;
  }
  RunState<d> run = start_from(mesh);
  const Vector<d> velocity = -drop.impact_speed * potential_gradient<d>({.g = 1, .tilt = drop.physics.tilt});
  for (Field<d>* field : {&run.state.u, &run.state.w}) {
    for (int k = 0; drop.impact_speed > 0 && k < field->size(); ++k) (*field)(k) = velocity(k % d);
  }
  return run;
}

template <int d>
int time_loop(Job& job, const RunState<d>& start) {
  const Case& drop = job.drop;
  Simulation<d> simulation(drop.physics, drop.method, start);
  RunOutput<d> output(job, simulation);
  try {
    while (!simulation.finished() && interrupted() == 0) {
      const Record record = simulation.advance();
      output.add_row(record);
      if (simulation.snapshot_due()) output.add_snapshot();
      if (record.step % drop.checkpoint_every == 0) output.save_checkpoint();
    }
  } catch (const RunError&) {
    output.close();  // a failed step changes nothing, so all steps before it are kept
    throw;
  }
  return output.close();
}

template RunState<2> released(const Case&, Mesh<2>);
template RunState<3> released(const Case&, Mesh<3>);
template int time_loop(Job&, const RunState<2>&);
template int time_loop(Job&, const RunState<3>&);

}  // namespace sessile
