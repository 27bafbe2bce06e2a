#include "results/source_run.h"

#include "case/defaults.h"
#include "errors.h"
#include "models/drop_size.h"
#include "results/folder.h"
#include "text/files.h"

namespace sessile {
namespace {

namespace fs = std::filesystem;

fs::path checkpoint_named_by(const Settings& given) {
  const fs::path path = given.word("start");
  std::error_code error;
  if (!fs::exists(path, error)) given.refuse("start", error ? error.message() : "there is no such folder");
  fs::path file = fs::is_directory(path, error) ? path / "checkpoint" : path;
  if (!fs::exists(file, error) && !error) {
    given.refuse("start",
                 fs::exists(path / "convergence.csv", error)
                     ? text("this folder holds three runs; name one, such as ", (path / "fine").string())
                     : "this is not a results folder; it has no checkpoint");
  }
  if (!fs::is_regular_file(file, error))
    given.refuse("start",
                 text("cannot read ", file.string(), ": ", error ? error.message() : "it is not a file"));
  if (file.filename() != start_copy && given.contains("out") &&
      fs::equivalent(fs::absolute(file).parent_path(), given.word("out"), error))
    given.refuse("out",
                 "the new run starts from this folder, and must leave it unchanged. Choose another out");
  return file;
}

bool fits_its_mesh(const Settings& settings, const Checkpoint& checkpoint) {
  const auto* const plane = std::get_if<RunState<2>>(&checkpoint.run);
  const bool is_round = plane != nullptr && is_revolved(plane->state.mesh);
  return settings.contains("h") && settings.says("axisymmetric", "yes") == is_round &&
         settings.optional_number("dimension") == (plane == nullptr || is_round ? 3 : 2);
}

void require_same_kind_of_drop(const Settings& given, const Settings& source) {
  for (const char* key : keys_of_first_state) {
    if (given.contains(key))
      given.refuse(key, text("the shape, the size and the flow come from another run (",
                             given.at("start").origin, ")"));
  }
  const double dimension = source.number("dimension");
  const std::string drop = text("the drop in ", given.word("start"), " is ");
  if (given.optional_number("dimension").value_or(dimension) != dimension)
    given.refuse("dimension", text(drop, dimension, "D, and stays so"));
  if (given.says("axisymmetric", "yes") && !source.says("axisymmetric", "yes"))
    given.refuse("axisymmetric", drop + "not an axisymmetric one, and cannot become one");
  if (source.contains("density")) return;
  for (const auto& [name, setting] : given) {
    if (find_key(name).role == Role::si || setting.numbers.has_si_unit)
      given.refuse(name, drop + "dimensionless, so the new run takes no SI keys and no units");
  }
}

}  // namespace

SourceRun read_source_run(const Settings& given) {
  const fs::path file = checkpoint_named_by(given);
  SourceRun source;
  try {
    source.bytes = read_file(file);
    source.checkpoint = parse_checkpoint(source.bytes);
    source.settings = parse_case(source.checkpoint.case_text, file);
    settle_as_first_release(source.settings);
    if (!fits_its_mesh(source.settings, source.checkpoint))
      throw InputError("it is damaged (its mesh does not fit its case)");
  } catch (const InputError& error) {
    given.refuse("start", text("cannot start from ", file.string(), ": ", error.what()));
  }
  for (auto& [name, setting] : source.settings)
    setting.origin = text("from the run in ", given.word("start"), ", ", name, " = ", setting.written());
  return source;
}

Settings with_inherited_keys(const Settings& given, const SourceRun& source) {
  require_same_kind_of_drop(given, source.settings);
  Settings settings = source.settings;
  for (const char* key : keys_of_first_state) settings.erase(key);
  for (const char* key : {"refine", "out", "overwrite"}) settings.erase(key);
  for (const char* key : {"h", "h_line"}) {
    if (settings.optional_number(key))
      settings.at(key).numbers.values[0] /= std::exp2(given.optional_number("refine").value_or(0));
  }

  // What the given keys contradict follows them.
  const double tilt = given.optional_number("tilt").value_or(0);
  if (tilt != 0 && tilt != 180) settings.erase("axisymmetric");
  const double theta = settings.optional_number("theta").value_or(0);
  if (given.optional_number("theta_advancing").value_or(theta) < theta ||
      given.optional_number("theta_receding").value_or(theta) > theta)
    settings.erase("theta");
  if (given.contains("h") && settings.optional_number("h_line") > given.number("h"))
    settings.at("h_line").numbers.values[0] *= given.number("h") / settings.number("h");

  for (const auto& [name, setting] : given) settings[name] = setting;
  return settings;
}

}  // namespace sessile
