// `substrate`: evaporation cools the drop, the substrate warms it, and its surface tension stirs it.

#include "case/liquids.h"
#include "effects/evaporation/drying.h"
#include "effects/evaporation/vapour.h"
#include "effects/heat/heat.h"
#include "effects/heat/materials.h"
#include "results/history.h"
#include "results/vtk.h"
#include "text/words.h"

namespace sessile {
namespace {

std::string in_celsius(double kelvin) { return shown(kelvin, Measure::temperature, true, false); }

const char* as_substrate(const Case& drop) {
  return drop.given.contains("substrate_conductivity") ? "substrate_conductivity takes its place" : nullptr;
}

const char* as_tension_slope(const Case& drop) {
  return drop.settings.says("marangoni", "no") || drop.method.is_quasistatic() ? "there is no Marangoni flow"
                                                                               : nullptr;
}

class Heat : public Plugin {
 public:
  void declare(KeyTable& keys) const override {
    using enum Inherited;
    const Role si = Role::si;
    const Subject liquid = Subject::liquid, duration = Subject::duration;
    // clang-format off
    keys.add_after("diffusivity", {
        {"substrate", "", takes::one_of(substrate_names()), si, "what the wall is made of; a drying drop then cools", if_given, "", duration, as_substrate},
        {"substrate_conductivity", "(of glass)", takes::not_negative(Quantity::conductivity), si, "of the wall, which is a half space", if_given, "", duration},
        {"substrate_temperature", "(temperature)", takes::positive(Quantity::temperature), si, "of the wall and the air on it, far from the drop", if_given, "", duration},
        {"marangoni", "(auto)", takes::one_of({"auto", "yes", "no"}), si, "whether the surface tension follows the temperature; auto is no for water"},
        {"thermal_conductivity", "", takes::positive(Quantity::conductivity), si, "of the liquid", if_given, "", liquid},
        {"heat_capacity", "", takes::positive(Quantity::heat_capacity), si, "of the liquid, per mass", if_given, "", liquid},
        {"latent_heat", "", takes::not_negative(Quantity::latent_heat), si, "of evaporation", if_given, "", liquid},
        {"surface_tension_slope", "", takes::any_number(Quantity::tension_slope), si, "the derivative of the surface tension by the temperature", if_given, "", liquid, as_tension_slope}});
    // clang-format on
  }

  [[nodiscard]] std::optional<double> liquid_temperature(const Settings& settings) const override {
    const auto substrate = settings.optional_number("substrate_temperature");
    if (!substrate) return std::nullopt;
    const std::string& liquid = settings.word("liquid");
    if (vapour_of(liquid, *substrate).mole_fraction >= 1)
      settings.refuse("substrate_temperature",
                      text(liquid, " would boil on this substrate, and boiling is not modelled"));
    const double mean = (settings.number("temperature") + *substrate) / 2;
    const auto [coldest, warmest] = known_temperatures(liquid);
    if (mean < coldest - 1e-9 || mean > warmest + 1e-9)
      settings.refuse("substrate_temperature",
                      text("the liquid's properties are taken at ", in_celsius(mean),
                           ", halfway to the room's temperature, but ", liquid, " is known from ",
                           in_celsius(coldest), " to ", in_celsius(warmest)));
    return mean;
  }

  void read(Draft& draft) override {
    Settings& settings = draft.settings;
    auto& drying = draft.find<Drying>();
    for (const char* key : {"substrate", "substrate_conductivity", "substrate_temperature"}) {
      if (!settings.contains(key)) continue;
      is_on_ = true;
      if (!drying.humidity() || !settings.contains("liquid"))
        settings.refuse(key, "heat is modelled for a drop that dries, and needs humidity and a named liquid");
    }
    for (const char* key :
         {"marangoni", "thermal_conductivity", "heat_capacity", "latent_heat", "surface_tension_slope"}) {
      if (!is_on_ && settings.contains(key))
        settings.refuse(key,
                        "everything has one temperature unless substrate, substrate_conductivity or "
                        "substrate_temperature is given");
    }
    if (!is_on_) return;
    read_properties(draft);
    draft.demands.has_vortex = marangoni_ && slope_ != 0;
    draft.demands.dense_bytes += 1.5 * sizeof(double);  // a column for each panel, and for each vertex
    potential_ = drying.potential();
    if (potential_(substrate_) < 0)
      settings.refuse("substrate_temperature",
                      "this is under the room's dew point, and dew on the wall is not modelled");
    drying.hand_over_flux(expected_temperature(), draft.demands);
  }

  void add_to(Case& drop, const Origin& origin) override {
    if (!is_on_) return;
    const double area_rate = drop.scales.length * drop.scales.velocity();
    const double capacity = density_ * liquid_.heat_capacity;
    const bool stirs = marangoni_ && !drop.method.is_quasistatic();
    constants_ = {.room = room_,
                  .substrate = substrate_,
                  .conduction = {liquid_.conductivity / capacity / area_rate, false},
                  .air = air_conductivity / capacity / area_rate,
                  .kappa = (air_conductivity - conductivity_) / (air_conductivity + conductivity_),
                  .latent = liquid_.latent_heat / liquid_.heat_capacity,
                  .reference = drop.temperature,
                  .tension_slope = stirs ? slope_ / drop.settings.number("surface_tension") : 0,
                  .potential = [=, k = potential_](double kelvin) { return k(kelvin) / area_rate; }};
    add_heat(drop.method, constants_);
    if (origin.continues) drop.saved.store(origin.saved.load<HeatRecord>());
  }

  void introduce(const Case& drop, const Record& /*start*/, Overview& overview) const override {
    if (!is_on_) return;
    overview.liquid +=
        text("  conductivity ", rounded(liquid_.conductivity), " W/(m K), heat capacity ",
             rounded(liquid_.heat_capacity), " J/(kg K), latent heat ", rounded(liquid_.latent_heat / 1000),
             " kJ/kg", marangoni_ ? ", tension slope " + with_unit(slope_, Quantity::tension_slope) : "",
             "\n  substrate of ", rounded(conductivity_), " W/(m K) at ", in_celsius(substrate_),
             ", in a room at ", in_celsius(room_), "\n");
    if (!marangoni_ && !drop.given.says("marangoni", "no"))
      overview.remarks.note("marangoni",
                            "Marangoni flow is off, since measured drops of water mostly lack it, probably "
                            "because of contaminants. marangoni=yes gives that of perfectly clean water");
    if (marangoni_ && drop.method.is_quasistatic())
      overview.remarks.warn("marangoni",
                            "the quasi-static scheme has no flow, so heat is only conducted. Marangoni flow "
                            "would carry much of it. This bears on coldest and lifetime");
    if (marangoni_ && slope_ > 0)
      overview.remarks.warn(
          "tension slope",
          "surface_tension_slope is positive, but the tension of a pure liquid falls as it warms");
  }

  void add_columns(const Progress& now, Columns& columns) const override {
    if (!is_on_) return;
    const auto heat = now.run.saved.load<HeatRecord>();
    columns.add("T_min", heat.T_min);
    columns.add("T_max", heat.T_max);
    columns.add("T_mean", heat.T_mean);
    columns.add("heat_defect", heat.defect * density_ * liquid_.heat_capacity * now.drop.scales.volume(3));
  }

  void add_fields(const Scene& now, Fields& fields) const override {
    if (!is_on_) return;
    const Eigen::VectorXd& T = now.scalars.at(temperature_field).values;
    const auto flux = [&](const auto& mesh) { return evaporation_at(mesh, T, constants_); };
    fields.at_vertices.push_back({"evaporation", std::visit(flux, now.mesh), now.drop.scales.velocity()});
    fields.at_vertices.push_back({temperature_field, T});
  }

  void add_remarks(const Progress& now, Remarks& remarks) const override {
    if (is_on_ && is_water_ && now.run.saved.load<HeatRecord>().coldest < 273.15)
      remarks.warn("freezing",
                   "the water has cooled below 0 °C. It stays liquid here, and a real drop may freeze.");
  }

  void report(const Progress& now, Report& report) const override {
    const double coldest = now.run.saved.load<HeatRecord>().coldest;
    report.add({"coldest", Measure::temperature, Result::least_so_far},
               is_on_ ? std::optional(coldest) : std::nullopt, "heat is not modelled without a substrate");
    if (is_on_)
      report.add_line("coldest", in_celsius(coldest), ", which is ", rounded(std::abs(room_ - coldest), 3),
                      " K ", coldest > room_ + 1e-9 ? "over" : "under", " the room's temperature");
  }

 private:
  void read_properties(Draft& draft) {
    Settings& settings = draft.settings;
    const std::string liquid = settings.word("liquid");
    const auto property = [&](const char* key, double by_default) {
      supply_property(settings, key, by_default);
      return settings.number(key);
    };
    const ThermalProperties known = thermal_properties_of(liquid, draft.temperature);
    liquid_ = {property("thermal_conductivity", known.conductivity),
               property("heat_capacity", known.heat_capacity), property("latent_heat", known.latent_heat)};
    slope_ = property("surface_tension_slope", tension_slope(liquid, draft.temperature));
    conductivity_ =
        property("substrate_conductivity",
                 conductivity_of(settings.contains("substrate") ? settings.word("substrate") : "glass"));
    density_ = settings.number("density");
    room_ = settings.number("temperature");
    substrate_ = settings.optional_number("substrate_temperature").value_or(room_);
    is_water_ = liquid == "water";
    settings.replace_auto("marangoni", is_water_ ? "no" : "yes");
    marangoni_ = settings.says("marangoni", "yes");
  }

  /// Where the latent heat balances conduction through the air, and through the substrate and the drop in
  /// series. It only guides the defaults.
  [[nodiscard]] double expected_temperature() const {
    const double k = air_conductivity + conductivity_ / (1 + 0.2 * conductivity_ / liquid_.conductivity);
    double cold = substrate_ / 2, warm = substrate_;
    for (int halvings = 0; halvings < 40; ++halvings) {
      const double T = (cold + warm) / 2;
      (density_ * liquid_.latent_heat * potential_(T) < k * (substrate_ - T) ? cold : warm) = T;
    }
    return warm;
  }

  bool is_on_ = false, is_water_ = false, marangoni_ = false;
  ThermalProperties liquid_{};
  double density_ = 0, slope_ = 0;
  double conductivity_ = 0;          ///< of the substrate
  double room_ = 0, substrate_ = 0;  ///< temperatures
  std::function<double(double kelvin)> potential_;
  HeatConstants constants_{};
};

}  // namespace

std::shared_ptr<Plugin> heat_plugin() { return std::make_shared<Heat>(); }

}  // namespace sessile
