#include "app/job.h"

#include <algorithm>
#include <iostream>
#include <utility>

#include "app/memory.h"
#include "app/start.h"
#include "app/version.h"
#include "case/defaults.h"
#include "errors.h"
#include "models/axisymmetric.h"
#include "models/drop_size.h"
#include "remesh/subdivide.h"
#include "text/words.h"

namespace sessile {
namespace {

namespace fs = std::filesystem;

std::string case_file_text(Settings settings) {
  settings.erase("out");
  settings.erase("overwrite");
  if (settings.contains("mesh")) settings.at("mesh").word = mesh_copy;
  if (settings.contains("start")) settings.at("start").word = start_copy;
  return text("# Every value that sessile ", version, " used",
              settings.contains("density") ? ", in SI units" : "", ". Run this file to repeat the run.\n",
              format_case(settings));
}

/// If the file itself tells which of its regions is the liquid, that choice is added to the settings.
void read_mesh(Job& job, Settings& settings) {
  const std::string& path = settings.word("mesh");
  try {
    job.mesh_bytes = read_file(path, static_cast<std::size_t>(1e6 + available_memory() / 8));
    GmshDrop drop =
        parse_gmsh_drop(job.mesh_bytes, path, settings.contains("region") ? settings.word("region") : "");
    job.mesh = std::move(drop.mesh);
    if (auto* plane = std::get_if<Mesh<2>>(&*job.mesh);
        plane != nullptr && settings.says("axisymmetric", "yes"))
      *plane = as_half_section(*plane);
    if (drop.region.empty() || settings.contains("region")) return;
    settings["region"] = {{}, drop.region, "by default region = " + drop.region};
    std::cerr << "note: the liquid is region = " << drop.region << "; the rest of " << path
              << " is left out\n";
  } catch (const InputError& error) {
    settings.refuse("mesh", error.what());
  }
}

template <int d>
void refine(Mesh<d>& mesh, const Settings& settings) {
  require_room_to_refine(settings, mesh.cells().size(), d);
  for (int i = 0; i < settings.optional_number("refine").value_or(0); ++i) mesh = subdivided(mesh);
}

/// Takes the case file out of the arguments. Its name may hold a '=', and it need not come first.
std::optional<fs::path> take_case_file(std::vector<std::string>& arguments) {
  const auto found = std::find_if(arguments.begin(), arguments.end(), [&](const std::string& argument) {
    std::error_code error;
    if (fs::is_regular_file(argument, error)) return true;
    return argument.find('=') == std::string::npos &&
           (argument == arguments.front() || argument.ends_with(".ini"));
  });
  if (found == arguments.end()) return std::nullopt;
  fs::path file = *found;
  arguments.erase(found);
  std::error_code error;
  if (!fs::exists(file, error) && !file.has_extension() && !file.has_parent_path()) {
    throw InputError(text("'", excerpt(file.string()),
                          "' is not a case file, a command (converge, animate, resume, plot or mesh) or ",
                          "KEY=VALUE, which takes no space around '='"));
  }
  if (fs::is_directory(file, error)) {
    throw InputError(
        text(file.string(), " is a folder, not a case file. To go on with a run, put resume before it"));
  }
  return file;
}

/// `settings` with `changes` on top. Throws InputError on a change that would make it another drop.
Settings adjusted(Settings settings, const Settings& changes) {
  std::vector<std::string> adjustable;
  for (const Key& key : keys()) {
    if (key.role == Role::adjustable) adjustable.push_back(key.name);
  }
  for (const auto& [name, setting] : changes) {
    if (settings.contains(name) && settings.at(name).written() == setting.written()) continue;
    if (find_key(name).role != Role::adjustable) {
      changes.refuse(name, text(name, " cannot change when a run is resumed; resume may change ",
                                alternatives(adjustable)));
    }
    settings[name] = setting;
  }
  return settings;
}

/// The comments of earlier resumes, and one for each change that bears on the history from here on.
std::string change_notes(const std::string& old_text, const Settings& before, const Settings& after,
                         long step) {
  const std::string opening = "# Up to step ";
  std::string notes;
  for (const std::string& line : split(old_text, "\n")) {
    if (line.starts_with(opening)) notes += line + "\n";
  }
  for (const char* key : {"tau", "step_tolerance", "remesh"}) {
    const auto value = [&](const Settings& s) { return s.contains(key) ? s.at(key).written() : "off"; };
    if (value(before) != value(after)) notes += text(opening, step, ", ", key, " was ", value(before), ".\n");
  }
  return notes;
}

Job job_from(Checkpoint checkpoint, const fs::path& case_file, const Settings& changes) {
  Settings before = parse_case(checkpoint.case_text, case_file);
  settle_as_first_release(before);
  const Settings edited = fs::exists(case_file) ? adjusted(before, read_case(case_file)) : before;
  Job job;
  job.drop = resumed_case(adjusted(edited, changes), checkpoint.scales, checkpoint.starts_dry);
  const Case& drop = job.drop;
  const bool is_round =
      std::visit([](const auto& run) { return is_revolved(run.state.mesh); }, checkpoint.run);
  if (static_cast<int>(checkpoint.run.index()) + 2 != drop.mesh_dimension() ||
      is_round != drop.axisymmetric) {
    throw InputError("cannot resume: the checkpoint is damaged (its mesh does not fit its case)");
  }
  std::visit(
      [&](auto& run) {
        if (drop.method.t_end < run.t * (1 - 1e-9)) {
          drop.settings.refuse("t_end", text("the run has already reached t = ", run.t * drop.scales.time));
        }
        require_memory(drop, run.state.mesh);
        const bool same_steps =
            before.optional_number("tau") == drop.settings.number("tau") &&
            before.optional_number("step_tolerance").has_value() == drop.method.step_tolerance.has_value();
        if (!same_steps) run.next_tau = 0;
        job.case_text = case_file_text(drop.settings) +
                        change_notes(checkpoint.case_text, before, drop.settings, run.step);
      },
      checkpoint.run);
  job.checkpoint = std::move(checkpoint);
  return job;
}

}  // namespace

Job job_for(Settings settings) {
  Job job;
  if (settings.contains("start")) {
    start_from_source(job, settings);
    job.case_text = case_file_text(job.drop.settings);
    return job;
  }
  if (settings.contains("mesh")) {
    read_mesh(job, settings);
    std::visit([&](auto& mesh) { refine(mesh, settings); }, *job.mesh);
  }
  job.drop = new_case(settings, job.mesh);
  job.case_text = case_file_text(job.drop.settings);
  if (job.mesh) {
    std::visit([&](auto& mesh) { mesh.x *= job.drop.mesh_unit; }, *job.mesh);
  }
  require_memory(job.drop, job.mesh);
  return job;
}

Job new_job(std::vector<std::string> arguments) {
  const std::optional<fs::path> file = take_case_file(arguments);
  const Settings in_file = file ? read_case(*file) : Settings{};
  if (file && in_file.empty()) std::cerr << "warning: " << file->string() << " sets no key\n";
  Job job = job_for(overridden(in_file, parse_arguments(arguments)));
  job.name = file ? file->stem().string() : "drop";
  return job;
}

Job resumed_job(const fs::path& path, const std::vector<std::string>& arguments) {
  const Settings changes = parse_arguments(arguments);
  if (!fs::exists(path / "history.csv") && !fs::exists(path / "checkpoint")) {
    throw InputError(
        text("cannot resume: ", path.string(), " is not a results folder; it has no checkpoint"));
  }
  ResultsFolder folder(path);
  std::optional<Checkpoint> checkpoint = folder.read_checkpoint();
  if (!checkpoint && !fs::exists(path / "case.ini")) {
    throw InputError(
        text("cannot resume: the run in ", path.string(), " never began. Start it again with overwrite=yes"));
  }
  const auto from_the_start = [&] {
    Settings settings = read_case(path / "case.ini");
    settle_as_first_release(settings);
    return job_for(adjusted(settings, changes));
  };
  Job job = checkpoint ? job_from(std::move(*checkpoint), path / "case.ini", changes) : from_the_start();
  job.folder = std::move(folder);
  return job;
}

ResultsFolder& claim_folder(Job& job) {
  if (job.folder) return *job.folder;
  const Settings& settings = job.drop.settings;
  if (!settings.contains("out")) return job.folder.emplace(next_free_folder(fs::path("results") / job.name));
  require_no_inputs(settings.word("out"), job.mesh_bytes);
  ResultsFolder& folder = job.folder.emplace(settings.word("out"));
  if (settings.word("overwrite") == "no") require_no_results(folder.path());
  return folder;
}

}  // namespace sessile
