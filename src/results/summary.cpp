#include "results/summary.h"

#include "text/json.h"

namespace sessile {
namespace {

std::string json_value(const Setting& setting) {
  std::vector<std::string> numbers;
  for (const double number : setting.numbers.values) numbers.push_back(json_number(number));
  return numbers.empty() ? json_string(setting.word) : numbers.size() == 1 ? numbers[0] : json_list(numbers);
}

std::string json_sentences(std::vector<std::string> sentences) {
  for (std::string& sentence : sentences) sentence = json_string(sentence);
  return json_list(sentences);
}

}  // namespace

std::optional<double> settling_time(const History& history, int dimension) {
  const std::vector<double>& t = history.at("t");
  const std::vector<double>& wetted = history.at("wetted");
  if (wetted.back() == 0) return std::nullopt;
  const auto excess = [&](std::size_t k) {
    return std::abs(std::pow(wetted[k] / wetted.back(), 1.0 / (dimension - 1)) - 1) - 0.01;
  };
  for (std::size_t k = t.size() - 1; k > 0; --k) {
    if (excess(k - 1) > 0) return std::lerp(t[k - 1], t[k], excess(k - 1) / (excess(k - 1) - excess(k)));
  }
  return t[0];
}

Results results_of(const Case& drop, const Record& last, const Bounce& bounce,
                   std::optional<double> settled) {
  const Scales& scales = drop.scales;
  const auto scaled = [](std::optional<double> value, double scale) {
    return value ? std::optional(*value * scale) : std::nullopt;
  };
  return {{"t", last.t * scales.time},
          {"volume", last.shape.volume * scales.volume(drop.dimension)},
          {"height", last.shape.height * scales.length},
          {"wetted", last.shape.wetted * scales.volume(drop.dimension - 1)},
          {"angle", degrees(last.shape.angle)},
          {"widest", scaled(bounce.widest_spread(), scales.length)},
          {"contact_time", scaled(bounce.contact_time(), scales.time)},
          {"restitution", bounce.restitution(gravity_toward_wall(drop.physics))},
          {"settling_time", settled}};
}

std::string format_summary(const Summary& summary, const Settings& used) {
  JsonMembers settings, results;
  for (const Key& key : keys()) {
    if (used.contains(key.name)) settings.emplace_back(key.name, json_value(used.at(key.name)));
  }
  for (const auto& [name, value] : summary.results) results.emplace_back(name, json_number(value));
  return json_object({{"status", json_number(summary.status)},
                      {"cause", summary.cause ? json_string(*summary.cause) : "null"},
                      {"units", json_string(used.contains("density") ? "SI" : "dimensionless")},
                      {"warnings", json_sentences(summary.warnings)},
                      {"notes", json_sentences(summary.notes)},
                      {"case", json_object(settings)},
                      {"results", json_object(results)}}) +
         "\n";
}

}  // namespace sessile
