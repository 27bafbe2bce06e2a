#include "app/converge.h"

#include <iostream>

#include "app/commands.h"
#include "app/convergence_report.h"
#include "app/job.h"
#include "app/signals.h"

namespace sessile {
namespace {

namespace fs = std::filesystem;

constexpr const char* convergence_file = "convergence.csv";

/// While this lives, the summaries of the runs go with their progress, and leave standard output to the
/// table.
class OutputAsProgress {
 public:
  OutputAsProgress() = default;
  OutputAsProgress(const OutputAsProgress&) = delete;
  OutputAsProgress& operator=(const OutputAsProgress&) = delete;
  ~OutputAsProgress() { std::cout.rdbuf(output_); }

 private:
  std::streambuf* output_ = std::cout.rdbuf(std::cerr.rdbuf());
};

/// All three jobs are accepted before the first runs, so that a lack of memory is told at once.
std::vector<Job> jobs_for(const std::array<Level, 3>& levels) {
  std::vector<Job> jobs;
  for (int k = 0; k < 3; ++k) {
    Settings settings = levels[k].given;
    if (settings.contains("out")) settings.at("out").word = fs::path(settings.word("out")) / level_names[k];
    if (k < 2) settings["plot"].word = "no";
    jobs.push_back(job_for(settings, levels[k].settings));
  }
  return jobs;
}

fs::path folder_for(const Job& own) {
  const Settings& settings = own.drop.settings;
  if (!settings.contains("out")) return next_free_folder(fs::path("results") / (own.name + "-converge"));
  fs::path folder = settings.word("out");
  std::error_code error;
  for (const char* name :
       {convergence_file, "checkpoint", "coarse/checkpoint", "medium/checkpoint", "fine/checkpoint"}) {
    if (settings.says("overwrite", "no") && fs::exists(folder / name, error))
      throw InputError(text(
          folder.string(), " already holds results. Choose another out, or replace them with overwrite=yes"));
  }
  make_folder(folder);
  return folder;
}

/// Locks the folders of all runs, and only then removes the conclusions of earlier ones.
void claim_folders(std::vector<Job>& jobs, const fs::path& folder) {
  for (int k = 0; k < 3; ++k) {
    jobs[k].drop.settings["out"].word = folder / level_names[k];
    claim_folder(jobs[k]);
  }
  std::error_code error;
  fs::remove(folder / convergence_file, error);
  if (error)
    throw InputError(text("cannot remove ", (folder / convergence_file).string(), ": ", error.message()));
}

/// Returns the exit status of the first run that does not finish, or 0.
int run_levels(std::vector<Job>& jobs) {
  const OutputAsProgress redirected;
  for (int k = 0; k < 3; ++k) {
    std::cerr << (k > 0 ? "\n" : "") << "Run " << k + 1 << " of 3, the " << level_names[k] << " one\n";
    try {
      if (const int status = run_job(jobs[k]); status != 0) return status;
    } catch (const RunError& error) {
      throw RunError(text("the ", level_names[k], " run stopped, so there is no ", convergence_file, ": ",
                          error.what()));
    }
    if (k < 2 && interrupted() != 0) return 128 + interrupted();
  }
  std::cerr << "\n";
  return 0;
}

}  // namespace

int converge(const std::vector<std::string>& arguments) {
  const Job own = new_job(arguments);
  const std::array<Level, 3> levels = refinement_levels(own.drop);
  std::vector<Job> jobs = jobs_for(levels);
  const fs::path folder = folder_for(own);
  claim_folders(jobs, folder);
  if (const int status = run_levels(jobs); status != 0) {
    std::cerr << "converge was interrupted, and wrote no " << convergence_file << ". Its runs so far are in "
              << folder.string() << "\n";
    return status;
  }
  const ConvergenceReport report = convergence_report(folder, levels, jobs);
  std::cout << report.table;
  replace_file(folder / convergence_file, report.csv);
  std::cout << "Results are in " << folder.string() << ": " << convergence_file
            << ", and the runs coarse, medium and fine\n";
  return 0;
}

}  // namespace sessile
