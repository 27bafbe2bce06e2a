#include "app/run_output.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <utility>

#include "app/plot.h"
#include "app/signals.h"
#include "app/startup_report.h"
#include "errors.h"
#include "models/drop_size.h"
#include "results/history.h"
#include "results/vtk.h"

namespace sessile {
namespace {

void add_to_tally(Tally& tally, const Record& record) {
  const Energy& e = record.energy;
  const double parts = e.kinetic + e.surface + std::abs(e.wall) + std::abs(e.potential);
  if (record.step == 0) tally.initial_energy = e.total();
  tally.volume_error = std::max(tally.volume_error, std::abs(record.volume_error));
  tally.energy_defect = std::max(tally.energy_defect, std::abs(record.energy_defect) / parts);
  tally.quality = std::min(tally.quality, record.quality);
  tally.remesh_energy += std::abs(record.D_remesh);
}

std::string remark_line(const std::string& remark) {
  return remark.starts_with("Warning: ") ? text("w", remark.substr(1), "\n") : text("note: ", remark, "\n");
}

}  // namespace

template <int d>
RunOutput<d>::RunOutput(Job& job, const Simulation<d>& simulation)
    : drop_(job.drop),
      simulation_(simulation),
      folder_(claim_folder(job)),
      first_step_(simulation.run_state().step),
      progress_line_(job.drop, simulation.run_state().t) {
  catch_signals();
  const Record start = simulation.record();
  if (job.checkpoint) {
    folder_.rewind(*job.checkpoint, job.case_text);
    tally_ = job.checkpoint->tally;
    if (job.checkpoint->history_size == 0) {
      std::cerr << "warning: history.csv is gone or empty. The new one begins at step " << start.step << "\n";
      add_row(start);
    }
  } else {
    folder_.begin(job.case_text, job.mesh_bytes, job.start_bytes);
    add_row(start);
    add_snapshot();
  }
  save_checkpoint();
  const Mesh<d>& mesh = simulation.run_state().state.mesh;
  std::cerr << startup_report(drop_, start, {mean_edge(mesh), edge_at_line(mesh)})
            << (job.checkpoint ? text("Resuming from step ", start.step, " in ") : "Writing to ")
            << folder_.path().string() << "\n";
  if (job.checkpoint && simulation.finished())
    std::cerr << "note: it has reached t_end; give a later one to go on\n";
}

template <int d>
void RunOutput<d>::add_row(const Record& record) {
  folder_.add_row(history_row(record, drop_.scales, drop_.dimension, folder_.history_columns()));
  add_to_tally(tally_, record);
  if (drop_.method.starts_in_flight)
    tally_.bounce.add(record, ball_radius_for(record.shape.volume, drop_.dimension));
  if (record.step == first_step_) return;
  announce_remarks();
  progress_line_.show(record);
}

/// A long run should not keep its warnings to the end. Remarks that differ only in their counts are one.
template <int d>
void RunOutput<d>::announce_remarks() {
  for (const std::string& remark : simulation_.remarks()) {
    std::string kind = remark;
    std::erase_if(kind, [](char c) { return c >= '0' && c <= '9'; });
    if (!announced_.insert(kind).second) continue;
    progress_line_.clear();
    std::cerr << remark_line(remark);
  }
}

template <int d>
void RunOutput<d>::add_snapshot() {
  const Scales& scales = drop_.scales;
  const RunState<d>& now = simulation_.run_state();
  if (folder_.has_snapshot_at(now.t * scales.time)) return;
  folder_.add_snapshot(now.t * scales.time, vtu_file(simulation_.snapshot(),
                                                     {scales.length, scales.velocity(), scales.pressure()}));
}

template <int d>
void RunOutput<d>::save_checkpoint() {
  Checkpoint checkpoint;
  checkpoint.scales = drop_.scales;
  checkpoint.run = simulation_.run_state();
  checkpoint.starts_dry = drop_.method.starts_in_flight;
  checkpoint.tally = tally_;
  folder_.save(std::move(checkpoint));
}

template <int d>
std::string RunOutput<d>::headline() const {
  const RunState<d>& now = simulation_.run_state();
  const char* const outcome = simulation_.finished()
                                  ? (drop_.method.until_rest() ? "Finished, at rest," : "Finished")
                              : interrupted() != 0 ? "Interrupted"
                                                   : "Stopped";
  return text(outcome, " at step ", now.step, ", t = ", shown(drop_, now.t, Quantity::time), ", after ",
              duration_text(progress_line_.seconds()), "\n");
}

template <int d>
int RunOutput<d>::close() {
  progress_line_.clear();
  save_checkpoint();
  add_snapshot();  // after the checkpoint, so that a resumed run has only the snapshots of an unbroken one
  std::cout << headline()
            << summary_text(drop_, simulation_.record(), tally_, simulation_.run_state().incidents.repairs);
  for (const std::string& remark : simulation_.remarks()) std::cout << "  " << remark_line(remark);
  std::cout.flush();

  const int signal = interrupted();
  const bool drawn = signal == 0 && drop_.settings.word("plot") == "yes" &&
                     draw(summary_picture, folder_.path()) == Plot::drawn;
  std::cout << "Results are in " << folder_.path().string() << ": " << (drawn ? "summary.png, " : "")
            << "history.csv, and drop.pvd for ParaView\n";
  if (signal == 0 || simulation_.finished()) return 0;
  std::cout << "Go on with: " << command_for("resume", folder_.path()) << "\n";
  return 128 + signal;
}

template class RunOutput<2>;
template class RunOutput<3>;

}  // namespace sessile
