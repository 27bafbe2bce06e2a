#include "results/history.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "text/decimal.h"
#include "text/files.h"
#include "text/words.h"

namespace sessile {
namespace {

using Column = std::pair<std::string_view, double>;

/// New columns come last, and the accounts of effects after them all.
std::vector<Column> columns_of(const Record& r, const Scales& scales, int d,
                               const std::vector<Effect>& effects) {
  const double length = scales.length;
  const double energy = scales.energy(d);
  const auto booked = [&](const Account& account) -> Column {
    return {account.name, r.ledger[account] * (account.is_volume() ? scales.volume(d) : energy)};
  };
  std::vector<Column> columns{{"step", static_cast<double>(r.step)},
                              {"t", r.t * scales.time},
                              {"volume", r.shape.volume * scales.volume(d)},
                              {"volume_error", r.volume_error},
                              {"E", r.energy.total() * energy},
                              {"E_kin", r.energy.kinetic * energy},
                              {"E_fs", r.energy.surface * energy},
                              {"E_wall", r.energy.wall * energy},
                              {"E_pot", r.energy.potential * energy},
                              booked(D_viscous),
                              booked(D_slip),
                              booked(D_line),
                              booked(D_inertia),
                              booked(D_surface),
                              booked(D_remesh),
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
                              booked(D_contact),
                              {"width", r.shape.width * length},
                              {"gap", r.shape.gap * length},
                              {"z_velocity", r.speeds.z_velocity * scales.velocity()},
                              {"line_speed", r.speeds.line * scales.velocity()},
                              {"x_velocity", r.speeds.x_velocity * scales.velocity()},
                              {"force", r.force * energy / length},
                              {"force_x", r.force_x * energy / length},
                              booked(V_fed),
                              booked(V_evaporated),
                              booked(V_shed),
                              booked(W_liquid),
                              booked(W_gravity),
                              booked(W_wall)};
  for (const Effect& effect : effects) {
    for (const Account& account : effect.accounts) {
      if (std::ranges::count(columns, account.name, &Column::first) == 0) columns.push_back(booked(account));
    }
  }
  return columns;
}

}  // namespace

std::string history_header(const std::vector<Effect>& effects) {
  std::string line;
  for (const auto& [name, value] : columns_of({}, {}, 2, effects)) line.append(name).append(",");
  line.back() = '\n';
  return line;
}

std::string history_row(Record record, const Case& drop, std::string_view header) {
  const std::vector<std::string> names = split(header, ",\n");
  if (std::ranges::count(names, D_contact.name) == 0)  // so that a row of release 1.0.0 still balances
    record.ledger.book(D_remesh, record.ledger[D_contact]);
  const std::vector<Column> columns = columns_of(record, drop.scales, drop.dimension, drop.method.effects);
  std::string line;
  for (const std::string& name : names) {
    const auto column = std::ranges::find(columns, name, &Column::first);
    line.append(line.empty() ? "" : ",").append(exact(column == columns.end() ? 0 : column->second));
  }
  return line + "\n";
}

History parse_history(const std::filesystem::path& file) {
  const std::vector<std::string> lines = split(read_file(file), "\n");
  const auto require = [&](bool condition) {
    if (!condition) throw RunError(text(file.string(), " was changed while the program ran"));
  };
  require(lines.size() >= 2);
  const std::vector<std::string> names = split(lines[0], ",");
  History history;
  for (std::size_t row = 1; row < lines.size(); ++row) {
    const std::vector<std::string> cells = split(lines[row], ",");
    require(cells.size() == names.size());
    for (std::size_t k = 0; k < cells.size(); ++k) {
      double& value = history[names[k]].emplace_back();
      require(double_from_chars(cells[k].data(), cells[k].data() + cells[k].size(), value).ec == std::errc());
    }
  }
  return history;
}

}  // namespace sessile
