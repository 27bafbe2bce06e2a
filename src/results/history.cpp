#include "results/history.h"

#include <utility>
#include <vector>

#include "text/words.h"

namespace sessile {
namespace {

std::vector<std::pair<const char*, double>> history_columns(const Record& r, const Scales& scales, int d) {
  const double length = scales.length;
  const double energy = scales.energy(d);
  return {{"step", static_cast<double>(r.step)},
          {"t", r.t * scales.time},
          {"volume", r.shape.volume * scales.volume(d)},
          {"volume_error", r.volume_error},
          {"E", r.energy.total() * energy},
          {"E_kin", r.energy.kinetic * energy},
          {"E_fs", r.energy.surface * energy},
          {"E_wall", r.energy.wall * energy},
          {"E_pot", r.energy.potential * energy},
          {"D_viscous", r.dissipation.viscous * energy},
          {"D_slip", r.dissipation.slip * energy},
          {"D_line", r.dissipation.line * energy},
          {"D_inertia", r.dissipation.inertia * energy},
          {"D_surface", r.dissipation.surface * energy},
          {"D_remesh", r.D_remesh * energy},
          {"energy_defect", r.energy_defect * energy},
          {"x_centroid", r.shape.x_centroid * length},
          {"z_centroid", r.shape.z_centroid * length},
          {"height", r.shape.height * length},
          {"wetted", r.shape.wetted * scales.volume(d - 1)},
          {"x_min", r.shape.x_min * length},
          {"x_max", r.shape.x_max * length},
          {"angle", degrees(r.shape.angle)},
          {"angle_front", degrees(r.shape.angle_front)},
          {"angle_rear", degrees(r.shape.angle_rear)},
          {"newton", r.newton},
          {"cells", static_cast<double>(r.cells)},
          {"quality", r.quality},
          {"D_contact", r.D_contact * energy},
          {"width", r.shape.width * length},
          {"gap", r.shape.gap * length},
          {"z_velocity", r.speeds.z_velocity * scales.velocity()},
          {"line_speed", r.speeds.line * scales.velocity()}};
}

}  // namespace

std::string history_header(long columns) {
  std::string line;
  for (const auto& [name, value] : history_columns({}, {}, 2)) {
    if (columns-- > 0) line.append(name).append(",");
  }
  line.back() = '\n';
  return line;
}

std::string history_row(Record record, const Scales& scales, int dimension, long columns) {
  if (columns == first_release_columns)
    record.D_remesh += record.D_contact;  // so that the row still balances
  std::string line;
  for (const auto& [name, value] : history_columns(record, scales, dimension)) {
    if (columns-- > 0) line.append(exact(value)).append(",");
  }
  line.back() = '\n';
  return line;
}

}  // namespace sessile
