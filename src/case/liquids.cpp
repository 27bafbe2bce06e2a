#include "case/liquids.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "errors.h"
#include "text/words.h"

namespace sessile {
namespace {

constexpr double freezing_point = 273.15;

/// Values in SI at six even temperatures, from the coldest to the warmest.
using Samples = std::array<double, 6>;

struct Liquid {
  std::string_view name;
  double coldest, warmest;  ///< in °C
  double molar_mass;        ///< in g/mol
  double diffusion_volume;  ///< Fuller's: C 15.9, H 2.31, O 6.11, an aromatic ring −18.3, and water 13.1
  Samples density, viscosity, tension, vapour_pressure;
};

// clang-format off
constexpr std::array liquids{
    Liquid{"water", 0, 100, 18.015, 13.1,
           {999.79, 998.16, 992.18, 983.16, 971.77, 958.35},
           {1.7920e-3, 1.0016e-3, 6.5272e-4, 4.6602e-4, 3.5404e-4, 2.8158e-4},
           {0.075707, 0.072817, 0.069679, 0.066308, 0.062716, 0.058921},
           {611.21, 2339.3, 7384.9, 19946, 47414, 101420}},
    Liquid{"ethanol", 0, 75, 46.068, 51.77,
           {806.33, 793.61, 780.73, 767.58, 753.99, 739.77},
           {1.8173e-3, 1.3196e-3, 9.8337e-4, 7.5013e-4, 5.8416e-4, 4.631e-4},
           {0.024291, 0.022849, 0.021401, 0.019949, 0.018491, 0.017027},
           {1602.8, 4327.7, 10467, 23034, 46734, 88397}},
    Liquid{"methanol", 0, 60, 32.042, 31.25,
           {809.64, 798.41, 787.18, 775.89, 764.46, 752.79},
           {8.053e-4, 6.6147e-4, 5.5137e-4, 4.6573e-4, 3.9805e-4, 3.437e-4},
           {0.024267, 0.023241, 0.022231, 0.021228, 0.020221, 0.0192},
           {4058.8, 8350.3, 16118, 29402, 51023, 84713}},
    Liquid{"octane", 0, 100, 114.23, 168.78,
           {718.52, 702.53, 686.26, 669.65, 652.57, 634.92},
           {7.1406e-4, 5.4352e-4, 4.3009e-4, 3.5021e-4, 2.9117e-4, 2.4574e-4},
           {0.023666, 0.021662, 0.01972, 0.017835, 0.016, 0.014212},
           {391.08, 1405.2, 4153.1, 10492, 23349, 46861}},
    Liquid{"toluene", 0, 100, 92.138, 111.48,
           {885.34, 866.82, 848.12, 829.15, 809.79, 789.93},
           {7.6947e-4, 5.8664e-4, 4.6492e-4, 3.7947e-4, 3.169e-4, 2.6943e-4},
           {0.03101, 0.028521, 0.02608, 0.023688, 0.02135, 0.019069},
           {906.32, 2918.9, 7892.3, 18540, 38868, 74246}},
    Liquid{"ethylene-glycol", 0, 100, 62.07, 57.88,
           {1127.2, 1113.5, 1099.5, 1085, 1070.1, 1054.7},
           {0.055268, 0.021226, 9.7485e-3, 5.1583e-3, 3.0591e-3, 1.9916e-3},
           {0.050028, 0.048355, 0.046661, 0.044945, 0.043206, 0.041442},
           {0.96496, 7.3469, 41.603, 185.22, 676.62, 2097.4}},
    Liquid{"glycerol", 20, 100, 92.09, 84.51,
           {1261.2, 1251, 1240.5, 1229.9, 1219.1, 1208.2},
           {1.4335, 0.39, 0.13393, 0.055389, 0.02663, 0.01449},
           {0.06411, 0.062619, 0.06112, 0.059612, 0.058095, 0.056568},
           {0.012576, 0.083071, 0.44522, 1.9953, 7.6651, 25.762}},
};
// clang-format on

/// The polynomial through the logarithms of the samples, at a place from 0 to 5.
double interpolated(const Samples& samples, double place) {
  double logarithm = 0;
  for (int k = 0; k < std::ssize(samples); ++k) {
    double weight = 1;
    for (int other = 0; other < std::ssize(samples); ++other)
      weight *= other == k ? 1 : (place - other) / (k - other);
    logarithm += weight * std::log(samples[k]);
  }
  return std::exp(logarithm);
}

/// Fuller's estimate for the vapour in air at 1 atm, in m²/s.
double diffusivity_in_air(const Liquid& liquid, double kelvin) {
  const double mean_molar_mass = 2 / (1 / liquid.molar_mass + 1 / 28.97);
  const double sizes = std::cbrt(liquid.diffusion_volume) + std::cbrt(19.7);
  return 1.43e-7 * std::pow(kelvin, 1.75) / (1.01325 * std::sqrt(mean_molar_mass) * sizes * sizes);
}

const Liquid& liquid_of(const Settings& settings) {
  return *std::ranges::find(liquids, settings.word("liquid"), &Liquid::name);
}

/// Where a temperature lies among the samples, from 0 to 5.
double place_of(const Liquid& liquid, double kelvin) {
  return 5 * (kelvin - freezing_point - liquid.coldest) / (liquid.warmest - liquid.coldest);
}

}  // namespace

std::vector<std::string> liquid_names() {
  std::vector<std::string> names;
  for (const Liquid& liquid : liquids) names.emplace_back(liquid.name);
  return names;
}

void settle_liquid(Settings& settings) {
  if (!settings.contains("liquid")) {
    if (settings.contains("temperature"))
      settings.refuse("temperature", "this only chooses the properties of a named liquid; give liquid too");
    return;
  }
  const Liquid& liquid = liquid_of(settings);
  settings.set_default(find_key("temperature"), "20 C");
  const double kelvin = settings.number("temperature");
  const double place = place_of(liquid, kelvin);
  if (std::abs(place - 2.5) > 2.5 + 1e-9)
    settings.refuse("temperature",
                    text(liquid.name, " is known from ", liquid.coldest, " to ", liquid.warmest, " °C"));

  const auto supply = [&](const char* key, double value) {
    settings.set_default(find_key(key), rounded(value, 5));
  };
  supply("density", interpolated(liquid.density, place));
  supply("viscosity", interpolated(liquid.viscosity, place));
  supply("surface_tension", interpolated(liquid.tension, place));
  if (!settings.contains("humidity")) return;
  constexpr double gas_constant = 8314.46;
  supply("vapour_density",
         interpolated(liquid.vapour_pressure, place) * liquid.molar_mass / (gas_constant * kelvin));
  supply("diffusivity", diffusivity_in_air(liquid, kelvin));
}

double saturated_mole_fraction(const Settings& settings) {
  const Liquid& liquid = liquid_of(settings);
  return interpolated(liquid.vapour_pressure, place_of(liquid, settings.number("temperature"))) / 101325;
}

}  // namespace sessile
