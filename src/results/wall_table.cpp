#include "results/wall_table.h"

#include "errors.h"
#include "text/json.h"

namespace sessile {
namespace {

std::vector<double> evenly(double first, double last, int count) {
  std::vector<double> values(count);
  for (int k = 0; k < count; ++k) values[k] = first + (last - first) * k / (count - 1);
  return values;
}

std::string json_numbers(const std::vector<double>& values) {
  std::vector<std::string> numbers(values.size());
  std::ranges::transform(values, numbers.begin(), json_number);
  return json_list(numbers);
}

}  // namespace

std::string format_wall_table(const Case& drop, const History& history, std::vector<double> times, double y) {
  const WallFormula& wall = drop.method.pattern->formula();
  const bool is_3d = drop.mesh_dimension() == 3;
  if (!wall.names_time) times.resize(1);
  constexpr std::size_t most_times = 200;
  if (times.size() > most_times) times = evenly(times.front(), times.back(), most_times);

  const auto [rear, front] = std::ranges::minmax(history.at("x_centroid"));
  const double reach =
      0.85 * std::ranges::max(history.at("width")) + std::ranges::max(history.at("height")) / 4;
  const int count = !wall.names_place ? 2 : !is_3d ? 800 : wall.names_time ? 80 : 240;
  const std::vector<double> xs = evenly(rear - reach, front + reach, count);
  const std::vector<double> ys =
      is_3d ? evenly(std::min(y, 0.0) - reach, std::max(y, 0.0) + reach, count) : std::vector{0.0};

  std::vector<double> angles;
  for (const double t : times) {
    for (std::size_t k = 0; k < xs.size() * ys.size(); ++k) {
      try {
        const Vector<2> place = Vector<2>(xs[k % xs.size()], ys[k / xs.size()]) / drop.scales.length;
        angles.push_back(std::round(10 * degrees(std::acos(wall.cosines(place, t / drop.scales.time)(0)))) /
                         10);
      } catch (const RunError&) {
        angles.push_back(NAN);
      }
    }
  }
  return json_object({{"t", json_numbers(times)},
                      {"y", json_numbers(ys)},
                      {"x", json_numbers(xs)},
                      {"theta", json_numbers(angles)}}) +
         "\n";
}

}  // namespace sessile
