// `humidity`: the drop evaporates into still air.

#include "case/liquids.h"
#include "effects/evaporation/drying.h"
#include "effects/evaporation/flux.h"
#include "effects/evaporation/vapour.h"
#include "results/report.h"
#include "results/vtk.h"
#include "text/words.h"

namespace sessile {
namespace {

/// About the volume that a drop loses in a unit of time, over k and its radius.
constexpr double typical_capacity = 4.5;

class Evaporation : public Plugin, public Drying {
 public:
  void declare(KeyTable& keys) const override {
    using enum Inherited;
    keys.add_after("surface_tension",
                   {{"humidity", "", takes::up_to(1, Quantity::fraction), Role::si,
                     "of the air, from 0 to 1; the drop then dries", if_given, "", Subject::duration},
                    {"vapour_density", "", takes::positive(Quantity::density), Role::si,
                     "of the saturated vapour", if_given, "", Subject::liquid},
                    {"diffusivity", "", takes::positive(Quantity::area_rate), Role::si,
                     "of the vapour in air", if_given, "", Subject::liquid}});
  }

  void read(Draft& draft) override {
    Settings& settings = draft.settings;
    draft.demands.ways_to_dry.emplace_back("a humidity under 100%");
    humidity_ = settings.optional_number("humidity");
    if (humidity_ && settings.contains("liquid")) {
      liquid_ = settings.word("liquid");
      room_ = surface_ = settings.number("temperature");
      vapour_ = vapour_of(liquid_, room_);
      supply_property(settings, "vapour_density", vapour_.density);
      supply_property(settings, "diffusivity", vapour_of(liquid_, draft.temperature).diffusivity);
    }
    for (const char* key : {"vapour_density", "diffusivity"}) {
      if (humidity_ && !settings.contains(key))
        settings.refuse("humidity", text("drying needs a liquid, or vapour_density and diffusivity; ", key,
                                         " is missing"));
      if (!humidity_ && settings.contains(key))
        settings.refuse(key, "a drop dries only if humidity is given");
    }
    if (!humidity_) return;
    vapour_.density = settings.number("vapour_density");
    vapour_.diffusivity = settings.number("diffusivity");
    density_ = settings.number("density");
    k_ = vapour_.diffusivity * vapour_.density * (1 - *humidity_) / density_;

    // Saturated air is the control of an experiment, and is run as its neighbours are.
    is_on_ = k_ > 0 || !settings.says("t_end", "rest");
    draft.demands.changes_volume |= is_on_;
    draft.demands.outflow_per_radius += typical_capacity * k_;
    draft.demands.dense_bytes += sizeof(double) / 4.0;  // the free surface has about half of the panels
  }

  [[nodiscard]] std::optional<double> humidity() const override { return humidity_; }

  // A given `vapour_density` is that in the room, and scales the liquid's whole curve.
  [[nodiscard]] std::function<double(double)> potential() const override {
    return [liquid = liquid_, saturated = vapour_of(liquid_, room_).density, humidity = humidity_.value_or(1),
            factor = vapour_.diffusivity * vapour_.density / density_](double kelvin) {
      return factor * (vapour_of(liquid, kelvin).density / saturated - humidity);
    };
  }

  void hand_over_flux(double kelvin, Demands& demands) override {
    demands.outflow_per_radius += typical_capacity * (potential()(kelvin) - k_);
    demands.changes_volume = is_on_ = true;
    surface_ = kelvin;
    k_ = 0;
  }

  void set_defaults(Draft& draft) override {
    draft.settings.refuse_beside(
        "humidity", draft.demands.other_wall,
        "drying is modelled only for a drop on one flat wall, since other walls would hold the vapour back");
    if (humidity_ && draft.settings.dimension() == 2)
      draft.settings.refuse(
          "humidity",
          "a plane drop has no rate of drying, since diffusion in a plane reaches no steady state. "
          "Take axisymmetric=yes or dimension=3");
  }

  void add_to(Case& drop, const Origin& /*origin*/) override {
    if (!is_on_) return;
    const auto model = [k = scaled_k(drop)]<int d>(Problem<d>& problem) {
      if (k > 0)
        add_surface_flux<d>(problem, evaporative_flux(problem.halfway, k), V_evaporated, &Outflows::vapour);
    };
    drop.method.effects.push_back({{V_evaporated, W_liquid}, model});
  }

  void introduce(const Case& /*drop*/, const Record& /*start*/, Overview& overview) const override {
    if (liquid_.empty()) return;
    const double humidity = *humidity_;
    overview.liquid += text("  vapour density ", rounded(1000 * vapour_.density), " g/m^3, diffusivity ",
                            with_unit(vapour_.diffusivity, Quantity::area_rate), ", humidity ",
                            rounded(100 * humidity), "%\n");
    if (humidity == 1 && surface_ == room_) return;
    if (humidity > 0 && liquid_ != "water")
      overview.remarks.warn("humidity", "humidity counts the vapour of ", liquid_,
                            ", and not of water. Ordinary air has none of it, so give humidity=0");

    // The vapour's own outflow speeds drying up by Stefan's factor, and the model leaves that out.
    const double x = vapour_of(liquid_, surface_).mole_fraction, in_room = humidity * vapour_.mole_fraction;
    const double stefan = x < 1 ? std::log((1 - in_room) / (1 - x)) / (x - in_room) : HUGE_VAL;
    if (stefan >= 1.1)
      overview.remarks.warn(
          "Stefan flow",
          "so near its boiling point the vapour flows outward, which is left out. A real drop ",
          x < 1 ? text("would dry ", rounded(stefan, 2), " times as fast") : "would boil",
          ", if it kept this temperature. This bears on lifetime");
  }

  void add_fields(const Scene& now, Fields& fields) const override {
    const auto flux = [&]<int d>(const Mesh<d>& m) {
      return flux_at_vertices<d>(m, evaporative_flux(m, scaled_k(now.drop)));
    };
    if (k_ > 0)
      fields.at_vertices.push_back({"evaporation", std::visit(flux, now.mesh), now.drop.scales.velocity()});
  }

 private:
  [[nodiscard]] double scaled_k(const Case& drop) const {
    return k_ / (drop.scales.length * drop.scales.velocity());
  }

  bool is_on_ = false;
  std::optional<double> humidity_;
  std::string liquid_;  ///< if one is named, and there is a humidity
  Vapour vapour_{};
  double density_ = 0;
  double room_ = 0, surface_ = 0;  ///< temperatures
  double k_ = 0;                   ///< of the flux's equation, in m²/s; 0 if another effect adds the flux
};

}  // namespace

std::shared_ptr<Plugin> evaporation_plugin() { return std::make_shared<Evaporation>(); }

}  // namespace sessile
