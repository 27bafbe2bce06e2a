#include "app/children.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sched.h>
#include <sys/prctl.h>
#endif

#include <csignal>
#include <cstring>
#include <map>
#include <thread>

#include "app/invocation.h"
#include "app/signals.h"
#include "errors.h"
#include "results/folder.h"

namespace sessile {
namespace {

pid_t start_child(const Child& child) {
  make_folder(child.log.parent_path());
  const std::string program = own_program();
  std::vector<std::string> words = child.arguments;
  words.insert(words.begin(), program_name());
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  const int log = ::open(child.log.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  const pid_t pid = log < 0 ? -1 : ::fork();
  if (pid == 0) {
#ifdef __linux__
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);  // a sweep that is killed must not leave its folders locked
#endif
    ::dup2(log, STDOUT_FILENO);
    ::dup2(log, STDERR_FILENO);
    ::execv(program.c_str(), pointers.data());
    ::_exit(127);
  }
  const int error = errno;
  ::close(log);
  if (pid < 0)
    throw RunError(
        text("cannot start the run in ", child.log.parent_path().string(), ": ", std::strerror(error)));
  return pid;
}

}  // namespace

int available_cores() {
  int cores = static_cast<int>(std::thread::hardware_concurrency());
#ifdef __linux__
  if (cpu_set_t allowed; ::sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  return std::max(cores, 1);
}

void run_children(const std::vector<Child>& children, int at_a_time,
                  const std::function<void(std::size_t, int)>& ended) {
  // Cores that no run of its own can use go to the others' threads, unless the user has said how many.
  const int running_at_once = std::clamp(static_cast<int>(children.size()), 1, at_a_time);
  ::setenv("OMP_NUM_THREADS", text(std::max(1, available_cores() / running_at_once)).c_str(), 0);
  catch_signals();
  std::map<pid_t, std::size_t> running;
  for (std::size_t next = 0;;) {
    for (; interrupted() == 0 && next < children.size() && std::ssize(running) < at_a_time; ++next)
      running[start_child(children[next])] = next;
    if (running.empty()) return;
    int status = 0;
    if (const pid_t pid = ::waitpid(-1, &status, WNOHANG); running.contains(pid)) {
      ended(running.extract(pid).mapped(), WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
      continue;
    }
    if (interrupted() != 0) {
      for (const auto& [pid, number] : running) ::kill(pid, SIGTERM);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

}  // namespace sessile
