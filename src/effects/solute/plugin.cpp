// `concentration`: the drop holds particles or a salt, and leaves a stain.

#include "case/liquids.h"
#include "effects/evaporation/drying.h"
#include "effects/solute/deposit.h"
#include "effects/solute/solute.h"
#include "results/history.h"
#include "results/vtk.h"
#include "stopping/dry.h"
#include "text/words.h"

namespace sessile {
namespace {

constexpr const char* deposit_file = "deposit.csv";

const char* as_particle_size(const Case& drop) {
  return drop.given.contains("solute_diffusivity") ? "solute_diffusivity takes its place" : nullptr;
}

/// In metres.
FieldTable deposit_table(const Case& drop, const SavedValues& saved) {
  FieldTable table{"deposit", drop.mesh_dimension(), Deposit(saved).rows(Footprint::load(saved))};
  for (double& value : table.values) value *= drop.scales.length;
  return table;
}

std::string as_csv(const FieldTable& table) {
  std::string csv = table.columns == 2 ? "r,thickness\n" : "x,y,thickness\n";
  for (std::size_t k = 0; k < table.values.size(); ++k)
    csv.append(exact(table.values[k])).push_back((k + 1) % table.columns == 0 ? '\n' : ',');
  return csv;
}

class Solute : public Plugin {
 public:
  void declare(KeyTable& keys) const override {
    const Role si = Role::si;
    // clang-format off
    keys.add_after("diffusivity", {
        {"concentration", "", takes::up_to(1, Quantity::fraction), si, "of a solute, as a share of the first volume; the drop then leaves a stain"},
        {"particle_diameter", "(1 um)", takes::positive(Quantity::length), si, "gives the solute's diffusivity, by Stokes and Einstein", Inherited::if_given, "", Subject::other, as_particle_size},
        {"solute_diffusivity", "", takes::not_negative(Quantity::area_rate), si, "in its place"},
        {"saturation", "(64%)", takes::up_to(1, Quantity::fraction), si, "the concentration above which the solute is deposited"}});
    // clang-format on
  }

  [[nodiscard]] std::vector<std::string> files() const override { return {deposit_file}; }

  void read(Draft& draft) override {
    Settings& settings = draft.settings;
    is_on_ = settings.contains("concentration");
    for (const char* key : {"particle_diameter", "solute_diffusivity", "saturation"}) {
      if (!is_on_ && settings.contains(key))
        settings.refuse(key, "the drop has a solute only if concentration is given");
    }
    if (!is_on_) return;
    if (settings.says("scheme", "quasistatic"))
      settings.refuse("scheme",
                      "the quasi-static scheme has no flow, and it is the flow that carries a solute");
    if (settings.says("t_end", "rest"))
      settings.refuse("concentration",
                      "a solute does not change the resting shape. Leave it out, or let the drop dry");

    constexpr double boltzmann = 1.380649e-23;
    if (!settings.contains("solute_diffusivity")) {
      settings.set_default(find_key("particle_diameter"), "1 um");
      supply_property(
          settings, "solute_diffusivity",
          boltzmann * draft.temperature /
              (3 * std::numbers::pi * settings.number("viscosity") * settings.number("particle_diameter")));
    }
    settings.set_default(find_key("saturation"), "64%");
    constants_ = {settings.number("concentration"), settings.number("solute_diffusivity"),
                  settings.number("saturation")};
    if (constants_.concentration >= constants_.saturation)
      settings.refuse("concentration",
                      text("this is a share of the volume, and must be under saturation, which is ",
                           rounded(100 * constants_.saturation), "%. For percent, add %"));
    humidity_ = draft.find<Drying>().humidity();
    draft.demands.film_is_dry_at = 0.05;
  }

  void set_defaults(Draft& draft) override {
    has_vortex_ = draft.demands.has_vortex;
    draft.settings.refuse_beside("concentration", draft.demands.other_wall,
                                 "a stain is modelled only for a drop on one flat wall");
    if (is_on_ && draft.settings.dimension() == 2)
      draft.settings.refuse(
          "concentration",
          "a plane drop cannot dry, and so leaves no stain. Take axisymmetric=yes or dimension=3");
  }

  void add_to(Case& drop, const Origin& origin) override {
    if (!is_on_) return;
    SoluteConstants scaled = constants_;
    scaled.diffusivity /= drop.scales.length * drop.scales.velocity();
    add_solute(drop.method, scaled);

    // The solute gathers in the corner, and is deposited only once a whole vertex is saturated.
    Resolution& resolution = drop.method.resolution;
    if (drop.axisymmetric && drop.settings.says("h_line", "auto")) resolution.h_line = resolution.h / 3;
    for (const auto& [name, values] :
         origin.saved) {  // the stain stays, and an SI run keeps its unit of length
      if (name.starts_with("solute.")) drop.saved[name] = values;
    }
  }

  void introduce(const Case& drop, const Record& /*start*/, Overview& overview) const override {
    if (!is_on_) return;
    const double first = constants_.concentration;
    overview.liquid += text("  solute ", rounded(100 * first), "% of the volume, diffusivity ",
                            rounded(constants_.diffusivity), " m^2/s, deposited above ",
                            rounded(100 * constants_.saturation), "%\n");
    if (!humidity_)
      overview.remarks.note("no drying",
                            "without humidity the drop does not dry, so its solute stays evenly mixed");
    if (const double earlier = drop.saved.load<SoluteRecord>().first; earlier >= 0 && earlier != first)
      overview.remarks.note("mixed", "the drop is mixed anew, with the new concentration. Its deposit stays");

    // By Raoult's law, molecules lower the vapour pressure by about their share, which triples on average as
    // the drop dries. By Einstein's, particles raise the viscosity by 2.5 times theirs.
    constexpr double molecular = 1e-10;  // m²/s
    if (humidity_ && constants_.diffusivity >= molecular && 3 * first > 0.04 * (1 - *humidity_))
      overview.remarks.warn(
          "passive solute",
          "so much of a salt or other small molecules lowers the vapour pressure and changes the "
          "surface tension, which is left out. This bears on lifetime and ring_fraction");
    else if (first >= 0.05)
      overview.remarks.warn(
          "passive solute",
          "so concentrated a solute raises the viscosity and pins the contact line, which is "
          "left out. This bears on ring_fraction");
  }

  void add_columns(const Progress& now, Columns& columns) const override {
    if (!is_on_) return;
    const auto record = now.run.saved.load<SoluteRecord>();
    const double unit = now.drop.scales.volume(3);
    columns.add("solute_suspended", record.suspended * unit);
    columns.add("solute_deposited", Deposit::volume_in(now.run.saved) * unit);
    columns.add("solute_exchanged", record.exchanged * unit);
  }

  void add_fields(const Scene& now, Fields& fields) const override {
    if (!is_on_) return;
    fields.at_vertices.push_back({concentration_field, now.scalars.at(concentration_field).values});
    if (FieldTable table = deposit_table(now.drop, now.saved); !table.values.empty())
      fields.tables.push_back(std::move(table));
  }

  void add_remarks(const Progress& now, Remarks& remarks) const override {
    const SavedValues& saved = now.run.saved;
    if (!is_on_ || saved.number(is_dry) == 0) return;
    const auto record = saved.load<SoluteRecord>();
    const Footprint widest = Footprint::load(saved);
    const bool has_ring = Deposit(saved).ring_fraction(widest) > 0.05;
    if (has_ring && record.edge > 0.1 * std::sqrt(widest.area / std::numbers::pi))
      remarks.warn("ring",
                   "the edges at the contact line are longer than a tenth of the footprint's radius, so "
                   "ring_fraction is too low. Give a smaller h.");
    if (has_ring && has_vortex_)
      remarks.warn(
          "vortex",
          "upwinding mixes the solute across the Marangoni vortex, so ring_fraction converges slowly, "
          "and may be off by 0.1 or more. Check it with a smaller h.");
    if (now.drop.mesh_dimension() == 3)
      remarks.note(
          "streaks",
          "Streaks and beads in a 3D stain follow the mesh, since each vertex is saturated at its own time.");
    if (record.from_line > Deposit::volume_in(saved) / 10)
      remarks.note(
          "ring width",
          "The mesh sets the ring's width and thickness, since the deposit takes no room. Its volume "
          "and ring_fraction are results.");
  }

  void report(const Progress& now, Report& report) const override {
    const SavedValues& saved = now.run.saved;
    const bool has_dried = is_on_ && saved.number(is_dry) != 0;
    const std::optional<double> share =
        has_dried ? Deposit(saved).ring_fraction(Footprint::load(saved)) : std::nullopt;
    report.add({"ring_fraction", Measure::number}, share,
               !is_on_      ? "there is no solute"
               : !has_dried ? "the drop has not become dry"
                            : "there is no deposit, or no footprint");
    if (share)
      report.add_line("ring_fraction", rounded(*share, 3),
                      " of the deposit lies in the outer tenth of the footprint; see ", deposit_file);
    if (is_on_ && now.end != nullptr) report.files[deposit_file] = as_csv(deposit_table(now.drop, saved));
  }

 private:
  bool is_on_ = false, has_vortex_ = false;
  SoluteConstants constants_{};  ///< in SI
  std::optional<double> humidity_;
};

}  // namespace

std::shared_ptr<Plugin> solute_plugin() { return std::make_shared<Solute>(); }

}  // namespace sessile
