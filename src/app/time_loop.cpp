#include "app/time_loop.h"

#include "app/run_output.h"
#include "app/signals.h"
#include "models/drop_size.h"
#include "models/wetting.h"
#include "run/relaxed_ball.h"

namespace sessile {

template <int d>
RunState<d> first_state(const Job& job, Mesh<d> (*built_in_mesh)(const Case&)) {
  if (job.run) return std::get<RunState<d>>(*job.run);
  const Case& drop = job.drop;
  Mesh<d> mesh = job.mesh ? std::get<Mesh<d>>(*job.mesh) : built_in_mesh(drop);
  if (drop.volume) mesh = scaled_to(*drop.volume, mesh);
  if (drop.method.began_as_ball) mesh = relaxed_ball(mesh, drop.method.solver);
  if (never_wets(drop.physics)) mesh = leave_wall(mesh, drop.physics).mesh;
  for (int v = 0; v < mesh.vertex_count(); ++v) mesh.x(d - 1, v) += drop.release_height;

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
  try {
    if (drop.method.pattern && !job.checkpoint) drop.method.pattern->require_angles(start.state.mesh, 0);
  } catch (const RunError& fault) {
    throw InputError(text("under the drop, ", fault.what()));
  }
  Simulation<d> simulation(drop.physics, drop.method, start);
  RunOutput<d> output(job, simulation);
  try {
    while (!simulation.finished() && interrupted() == 0) {
      const Record record = simulation.advance();
      output.add_row(record);
      if (simulation.snapshot_due()) output.add_snapshot();
      if (record.step % drop.checkpoint_every == 0) output.save_checkpoint();
    }
  } catch (const RunError& failure) {
    output.close(
        failure_text(drop, failure));  // a failed step changes nothing, so all steps before it are kept
    throw;
  } catch (const std::exception& failure) {
    output.give_up(failure.what());
    throw;
  }
  return output.close(std::nullopt);
}

template RunState<2> first_state(const Job&, Mesh<2> (*)(const Case&));
template RunState<3> first_state(const Job&, Mesh<3> (*)(const Case&));
template int time_loop(Job&, const RunState<2>&);
template int time_loop(Job&, const RunState<3>&);

}  // namespace sessile
