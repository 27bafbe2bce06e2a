#include "app/sweep.h"

#include <charconv>
#include <iostream>
#include <set>
#include <sstream>

#include "app/children.h"
#include "app/invocation.h"
#include "app/job.h"
#include "app/plot.h"
#include "app/signals.h"
#include "app/table.h"
#include "case/combinations.h"
#include "text/words.h"

namespace sessile {
namespace {

namespace fs = std::filesystem;

constexpr const char* command_file = "sweep.command";
constexpr const char* log_file = "log.txt";

/// One combination, which has been accepted.
struct SweptRun {
  Combination combination;
  Settings settings;
  std::string identity;  ///< of its case, with its mesh or its start
};

/// Keys that change nothing in a run's results may differ between two calls.
std::string identity_of(Settings used, const std::string& mesh_bytes, const std::string& start_bytes) {
  for (const char* key : {"plot", "threads", "checkpoint_every"}) used.erase(key);
  return text(format_case(used), checksum(start_bytes, checksum(mesh_bytes)));
}

std::string identity_in(const fs::path& folder) {
  const Settings used = parse_case(read_file(folder / "case.ini", largest_case_file), "case.ini");
  return identity_of(used, used.contains("mesh") ? read_file(folder / mesh_copy) : "",
                     used.contains("start") ? read_file(folder / start_copy) : "");
}

/// Removes a key from the arguments, and returns its last value.
std::optional<std::string> take_key(std::vector<std::string>& arguments, const std::string& key) {
  std::optional<std::string> value;
  std::erase_if(arguments, [&](const std::string& argument) {
    const std::size_t sign = argument.find('=');
    const bool is_key = sign != std::string::npos && lower_case(trimmed(argument.substr(0, sign))) == key;
    if (is_key) value = argument.substr(sign + 1);
    return is_key;
  });
  return value;
}

int jobs_in(std::vector<std::string>& arguments) {
  const std::string typed = take_key(arguments, "jobs").value_or(text(available_cores()));
  int jobs = 0;
  if (std::from_chars(typed.data(), typed.data() + typed.size(), jobs).ptr != typed.data() + typed.size() ||
      jobs < 1)
    throw InputError(
        text("command line: jobs = ", excerpt(typed), ": jobs takes a whole number of at least 1"));
  return jobs;
}

/// Reads every case, so that bad input is refused before any run. Each run's log repeats what this would
/// print.
std::vector<SweptRun> accepted_runs(const Combinations& combinations, std::string& case_name) {
  std::ostringstream unseen;
  const std::unique_ptr<std::streambuf, void (*)(std::streambuf*)> restore(
      std::cerr.rdbuf(unseen.rdbuf()), [](std::streambuf* before) { std::cerr.rdbuf(before); });
  std::vector<SweptRun> runs;
  std::set<std::string> seen;
  for (const Combination& combination : combinations.all) {
    const Job job = new_job(combination.arguments);
    if (!seen.insert(format_case(job.drop.given)).second)
      throw InputError(text("a list has one value twice, so ", combination.name, " repeats another run"));
    runs.push_back({combination, job.drop.settings,
                    identity_of(parse_case(job.case_text, "case.ini"), job.mesh_bytes, job.start_bytes)});
    case_name = job.name;
  }
  return runs;
}

void print_values(const std::vector<std::string>& swept, const std::vector<SweptRun>& runs, int jobs) {
  std::cerr << "A sweep of " << runs.size() << " runs, " << std::min<std::size_t>(jobs, runs.size())
            << " at a time\n";
  for (const std::string& key : swept) {
    std::set<std::string> seen;
    std::cerr << "  " << key << " =";
    for (const SweptRun& run : runs) {
      if (seen.insert(run.settings.at(key).written()).second)
        std::cerr << (seen.size() > 1 ? ", " : " ") << shown_value(run.settings, key);
    }
    std::cerr << "\n";
  }
}

/// Without `out`, it is the first of NAME-sweep, NAME-sweep-2 and so on that is free or has this very sweep.
fs::path default_folder(const std::string& case_name, const std::string& command) {
  for (int number = 1;; ++number) {
    fs::path folder = fs::path("results") / text(case_name, "-sweep", number > 1 ? text("-", number) : "");
    if (!fs::exists(folder) ||
        (fs::exists(folder / command_file) && read_file(folder / command_file) == command))
      return folder;
  }
}

bool has_ended(std::optional<int> status) { return status && (*status == 0 || *status == cannot_go_on); }

/// What is left to do for a run: all, the rest, or nothing.
std::optional<Child> work_for(const SweptRun& run, const fs::path& folder) {
  if (fs::exists(folder / "case.ini") && fs::exists(folder / "history.csv") &&
      identity_in(folder) == run.identity) {
    if (has_ended(read_row(folder).status)) return std::nullopt;
    return Child{{"resume", (folder.string().starts_with('-') ? "./" : "") + folder.string()},
                 folder / log_file};
  }
  if (fs::exists(folder / "case.ini") && !run.settings.says("overwrite", "yes"))
    throw InputError(
        text(folder.string(),
             " holds the results of another case. Choose another out, or replace them with overwrite=yes"));
  std::vector<std::string> arguments = run.combination.arguments;
  const std::string plot = take_key(arguments, "plot").value_or("no");
  for (const char* key : {"out", "overwrite"}) take_key(arguments, key);
  arguments.insert(arguments.end(), {"plot=" + plot, "overwrite=yes", "out=" + folder.string()});
  return Child{arguments, folder / log_file};
}

/// A run that was refused or killed has left no summary of that, and its log must tell.
TableRow row_after(const SweptRun& run, const fs::path& folder, std::optional<int> exit_status) {
  TableRow row = read_row(folder);
  if (row.keys.given.empty()) row.keys.defaults = run.settings;
  if (!exit_status || row.status == exit_status) return row;
  const std::vector<std::string> log = split(read_file(folder / log_file), "\n");
  row.status = exit_status;
  row.cause = exit_status > 128 ? text("it was ended by signal ", *exit_status - 128)
              : !log.empty() && log.back().starts_with("error: ")
                  ? log.back().substr(7)
                  : text("see ", (folder / log_file).string());
  return row;
}

/// Runs what is left, and returns all rows.
std::vector<TableRow> run_all(const std::vector<SweptRun>& runs, const fs::path& out, int jobs) {
  std::vector<TableRow> rows;
  std::vector<Child> children;
  std::vector<std::size_t> numbers;
  for (const SweptRun& run : runs) {
    if (std::optional<Child> child = work_for(run, out / run.combination.name)) {
      children.push_back(*std::move(child));
      numbers.push_back(rows.size());
    }
    rows.push_back(row_after(run, out / run.combination.name, std::nullopt));
  }
  std::size_t done = runs.size() - children.size();
  std::cerr << "Writing to " << out.string()
            << (done > 0 ? text(", where ", done, " of them ", done == 1 ? "has" : "have", " ended already")
                         : "")
            << "\n";
  run_children(children, jobs, [&](std::size_t child, int status) {
    const std::size_t k = numbers[child];
    const TableRow& row = rows[k] = row_after(runs[k], rows[k].folder, status);
    if (interrupted() != 0 && !has_ended(status)) return;
    std::cerr << "  " << ++done << " of " << runs.size() << "  " << runs[k].combination.name
              << (status == 0 ? " finished" : " stopped: " + row.cause) << "\n";
  });
  return rows;
}

}  // namespace

int sweep(std::vector<std::string> arguments) {
  const int jobs = jobs_in(arguments);
  const Combinations combinations = combinations_of(arguments);
  std::string case_name;
  const std::vector<SweptRun> runs = accepted_runs(combinations, case_name);
  if (combinations.swept.empty()) throw InputError("a sweep needs a list of values, as in theta=40,60,120");
  print_values(combinations.swept, runs, jobs);

  std::string command;
  for (const std::string& argument : arguments) command += argument + "\n";
  const Settings& settings = runs[0].settings;
  const fs::path out =
      settings.contains("out") ? fs::path(settings.word("out")) : default_folder(case_name, command);
  make_folder(out);
  const LockFile lock(out / ".sessile-lock");
  if (!lock.held()) throw InputError(text(out.string(), " is in use by another run"));
  if (!settings.contains("out")) replace_file(out / command_file, command);

  const std::vector<TableRow> rows = run_all(runs, out, jobs);
  if (interrupted() != 0) {
    std::cerr << "The sweep was interrupted. The same command goes on where it was\n";
    return 128 + interrupted();
  }
  replace_file(out / sweep_table, format_csv(rows));
  std::cout << format_for_screen(rows) << std::flush;
  const bool drawn = settings.says("plot", "yes") && draw(sweep_picture, out) == Plot::drawn;
  std::cout << "Results are in " << out.string() << ": " << sweep_table << (drawn ? ", sweep.png" : "")
            << ", and a folder for each run\n";
  if (std::ranges::none_of(rows, [](const TableRow& row) { return row.status > 128; })) return 0;
  throw RunError("some runs were ended from outside. The same command goes on with them");
}

}  // namespace sessile
