// What a user sees of the commands: the output, the files, the messages and the exit status.

#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>

#include "app/memory.h"
#include "app/program.h"
#include "case/keys.h"
#include "errors.h"
#include "results/old_formats.h"
#include "text/files.h"
#include "text/words.h"

namespace sessile::app_test {

TEST_CASE("a run reports its progress on standard error and its summary on standard output") {
  const Outcome run = Sandbox().succeed("h=0.3 t_end=0.1");
  for (const char* piece : {"Reynolds 20, Weber 1, Bond 1, ", "Ohnesorge 0.05", "50%", "s left"}) {
    CHECK_MESSAGE(has(run.err, piece), piece);
  }
  for (const char* piece :
       {"Finished at step 10", "final shape", "worst volume error", "worst energy defect", "results/drop"}) {
    CHECK_MESSAGE(has(run.out, piece), piece);
  }
  CHECK(!has(run.out, "left"));
  CHECK(!has(run.err, "warning"));
}

TEST_CASE("a results folder holds a row for each step and a snapshot for each interval") {
  const Sandbox sandbox;
  for (const int d : {2, 3}) {
    sandbox.succeed(text("h=0.6 t_end=0.05 snapshot_every=0.02 out=a overwrite=yes dimension=", d));
    CHECK(sandbox.read("a/history.csv")
              .starts_with(
                  text("step,t,volume,volume_error,E,E_kin,E_fs,E_wall,E_pot,D_viscous,D_slip,D_line,D_"
                       "inertia,D_surface,D_remesh,"
                       "energy_defect,x_centroid,z_centroid,height,wetted,x_min,x_max,angle,angle_front,"
                       "angle_rear,newton,cells,quality,D_contact,width,gap,z_velocity,line_speed,"
                       "x_velocity,force,force_x,V_fed,V_evaporated,V_shed,W_liquid,W_gravity,W_wall",
                       d == 3 ? ",y_centroid,y_velocity,y_min,y_max\n" : "\n")));
    const History history = sandbox.history("a");
    CHECK(distance(history.at("step"), {0, 1, 2, 3, 4, 5}) == 0);
    CHECK(distance(history.at("t"), history.at("step"), 0.01) < 1e-16);
    CHECK(distance(history.at("volume_error"), std::vector<double>(6)) < 1e-13);
    CHECK(distance(history.at("energy_defect"), std::vector<double>(6)) < 1e-12);
    CHECK(history.at("angle")[0] == doctest::Approx(90).epsilon(1e-6));
    Words names;
    for (const auto& [name, bytes] : sandbox.contents("a")) names.push_back(name);
    CHECK(names == words(text("case.ini checkpoint drop.pvd drop_00000.vtu drop_00001.vtu drop_00002.vtu "
                              "drop_00003.vtu history.csv ",
                              d == 2 ? "profile.csv " : "", "summary.json")));
  }
}

TEST_CASE("--help lists every key with its default, and --version gives the release") {
  const Sandbox sandbox;
  const Words lines = split(sandbox.succeed("--help").out, "\n");
  for (const Key& key : keys()) {
    const auto lists_it = [&](const std::string& line) {
      return line.starts_with("  " + key.name + " ") && has(line, key.fallback);
    };
    CHECK_MESSAGE(std::count_if(lines.begin(), lines.end(), lists_it) == 1, key.name);
  }
  CHECK(sandbox.succeed("--version").out.starts_with("sessile 1."));
}

TEST_CASE("the manual names every key and every column") {
  const std::string manual = read_file("data/manual/keys.md") + read_file("data/manual/results.md");
  Words names = split(released_columns, ",");
  for (const Key& key : keys()) names.push_back(key.name);
  for (const std::string& name : names) CHECK_MESSAGE(has(manual, "`" + name + "`"), name);
}

TEST_CASE("bad input gives one message and status 2, and writes nothing") {
  const Sandbox sandbox;
  sandbox.refuse("thetta=30", {"thetta", "did you mean 'theta'"});
  sandbox.refuse("theta=181", {"theta = 181", "from 0 to 180"});
  sandbox.refuse("theta=30 Theta=40", {"duplicate"});
  sandbox.refuse("semi_axes=2 1", {"'1' is not KEY=VALUE"});
  sandbox.refuse("--theta 30", {"unknown option"});
  sandbox.refuse("missing.ini", {"missing.ini", "No such file"});
  sandbox.refuse("mesh=missing.msh", {"missing.msh", "No such file"});
  sandbox.refuse("mesh=" + project_file("data/meshes/fixtures/bad_quadrilaterals.msh"), {"uadrilateral"});
  sandbox.refuse("theta=90 theta_advancing=80 theta_receding=40", {"theta = 90", "between"});
  sandbox.refuse("scheme=midpoint tangential=bgn", {"tangential = bgn", "drift-free"});
  sandbox.refuse("theta = 30", {"'theta' is not a case file", "no space"});
  sandbox.refuse("resum a", {"resum", "resume, plot or mesh"});
  sandbox.refuse("resume", {"usage"});
  sandbox.refuse("resume nowhere", {"nowhere", "not a results folder"});
  sandbox.refuse("plot nowhere", {"nowhere", "not a results folder"});
  sandbox.refuse(".", {"is a folder"});
  CHECK(fs::is_empty(sandbox / ""));
}

TEST_CASE("a case too large for the memory is refused with the estimate, before any is taken") {
  const Sandbox sandbox;
  for (const char* line : {"h=1e-5", "h=1e-3 dimension=3", "h=1e-60", "semi_axes=1e9,1e-9"}) {
    sandbox.refuse(line, {"cells would need about", "GB of memory", "larger h"});
    CHECK(sandbox.run(line).peak_bytes < 2e8);
  }
  sandbox.refuse("h=1e-5 mesh=" + project_file("data/meshes/fixtures/cap.msh"),
                 {"GB of memory", "remeshing would refine"});
}

TEST_CASE("a limit on the address space counts as the machine's memory") {
  Sandbox sandbox;
  sandbox.environment["OPENBLAS_NUM_THREADS"] = "1";
  sandbox.limits[RLIMIT_AS] = 200'000'000;
  sandbox.refuse("h=0.2 dimension=3 t_end=0.01", {"GB of memory"});
  sandbox.limits[RLIMIT_AS] = 1'000'000'000;
  sandbox.succeed("h=0.2 dimension=3 t_end=0.01");
}

TEST_CASE("the estimate of a run's memory is within a factor of 2 of its peak") {
  for (const char* line : {"h=0.02", "h=0.15 dimension=3", "h=0.15 dimension=3 scheme=midpoint",
                           "liquid=water volume=4uL theta=70 dimension=3 humidity=40% substrate=glass "
                           "h=0.3mm h_line=0.04mm plot=no"}) {
    const Sandbox sandbox;
    const double peak = sandbox.succeed(text(line, " tau=0.002 t_end=0.002 out=a")).peak_bytes;
    const Case drop = resolve(parse_arguments(words(line)));
    const double ratio = expected_memory(drop, sandbox.history("a").at("cells").back()) / peak;
    CHECK_MESSAGE((ratio > 0.5 && ratio < 2), std::string(line), ": ", ratio);
  }
}

TEST_CASE("a step that fails gives status 3 and its cause, and all steps before it are kept") {
  const Sandbox sandbox;
  const Outcome run = sandbox.run("h=0.3 theta=10 g=100 Re=1000 tau=0.02 remesh=off out=a");
  CHECK(run.status == 3);
  const std::string last_line = split(run.err, "\n").back();
  CHECK(last_line.starts_with("error: "));
  CHECK(has(last_line, "smaller tau"));
  const double steps = sandbox.history("a").at("step").back();
  CHECK(steps > 0);
  CHECK(has(run.out, text("Stopped at step ", steps)));
  CHECK(has(sandbox.run("resume a").err, text("Resuming from step ", steps)));
}

TEST_CASE("a drop that drips from a ceiling stops with status 3, the cause, and the place in known units") {
  const Outcome si = Sandbox().run(
      "semi_axes=1~1~mm density=1000 viscosity=0.1 surface_tension=0.07 gravity=1000 "
      "h=0.5mm tau=0.3ms t_end=0.05 tilt=180 contact_law=pinned");
  CHECK(si.status == 3);
  CHECK(has(si.err, "pinches off"));
  CHECK_MESSAGE(has(si.err, " m, 0.00"), si.err);
}

TEST_CASE("a contact line too fast for the Cox-Voinov law is reported at once, and in the summary") {
  const Sandbox sandbox;
  const std::string line = "h=0.4 t_end=0.03 contact_law=cox-voinov Re=1 ";
  const Outcome fast = sandbox.succeed(line + "g=100 theta=30 initial_theta=20 tilt=80");
  CHECK(has(fast.err, "too fast for the Cox-Voinov law"));
  CHECK(has(fast.out, "too fast for the Cox-Voinov law"));
  const Outcome slow = sandbox.succeed(line + "theta=85");
  CHECK(!has(slow.err + slow.out, "Cox-Voinov"));
}

TEST_CASE("the summary counts the remeshings and adds up D_remesh") {
  const Sandbox sandbox;
  const Outcome run = sandbox.succeed("h=0.3 Re=1 g=10 theta=20 tau=0.1 t_end=4 out=a");
  const History history = sandbox.history("a");
  double sum = 0;
  for (const double change : history.at("D_remesh")) sum += std::abs(change);
  CHECK(sum > 0);
  CHECK(has(run.out, text("sum of |D_remesh|    ", rounded(sum), ", ")));
  CHECK(!has(run.out, "no remeshings"));
}

TEST_CASE("the command line wins over the file, whose paths are relative to it") {
  const Sandbox sandbox;
  sandbox.write("my cases/cap.msh", read_file("data/meshes/fixtures/cap.msh"));
  sandbox.write("my cases/theta=30.ini", "mesh = cap.msh\ntheta = 30\nRe = 5\nt_end = 0.02\nout = here\n");
  sandbox.succeed("my~cases/theta=30.ini Re=7");
  CHECK(has(sandbox.read("my cases/here/case.ini"), "\nRe = 7\n"));
  CHECK(has(sandbox.read("my cases/here/case.ini"), "\ntheta = 30\n"));
}

TEST_CASE("a folder's case.ini repeats its run, digit for digit, with no file from outside") {
  const Sandbox sandbox;
  const std::string water = "density=997 viscosity=0.89cP surface_tension=72mN/m ";
  for (const std::string& line : {std::string("mesh=cap.msh theta_advancing=80 theta_receding=33 t_end=0.03"),
                                  water + "mesh=cap.msh mesh_unit=0.7mm t_end=0.1ms",
                                  water + "volume=3uL semi_axes=3,2,2 h=1mm t_end=0.1ms",
                                  std::string("semi_axes=30,20 initial_theta=70 h=9 t_end=0.03")}) {
    sandbox.write("cap.msh", read_file("data/meshes/fixtures/cap.msh"));
    sandbox.succeed(line + " out=a overwrite=yes");
    fs::remove(sandbox / "cap.msh");
    sandbox.succeed("a/case.ini out=b overwrite=yes");
    CHECK(sandbox.read("a/history.csv") == sandbox.read("b/history.csv"));
    CHECK(sandbox.read("a/case.ini") == sandbox.read("b/case.ini"));
  }
}

TEST_CASE("results are replaced only on request, and other files never") {
  const Sandbox sandbox;
  sandbox.write("a/notes.txt", "mine");
  sandbox.succeed("h=0.5 t_end=0.05 out=a");
  const auto before = sandbox.contents("a");
  sandbox.refuse("h=0.5 t_end=0 out=a", {"already holds results", "overwrite=yes"});
  sandbox.refuse("h=0.5 Re=-1 out=a overwrite=yes", {"Re = -1"});
  CHECK(sandbox.contents("a") == before);

  sandbox.succeed("h=0.5 t_end=0 out=a overwrite=yes");
  CHECK(sandbox.history("a").at("step").size() == 1);
  CHECK(!fs::exists(sandbox / "a/drop_00001.vtu"));
  CHECK(sandbox.read("a/notes.txt") == "mine");

  sandbox.write("b/case.ini", "h = 0.5  # my own comment\n");
  sandbox.refuse("b/case.ini out=b overwrite=yes", {"case.ini", "no run wrote"});
  CHECK(sandbox.contents("b").size() == 1);
}

TEST_CASE("two runs never share a folder") {
  const Sandbox sandbox;
  std::vector<pid_t> children;
  for (int i = 0; i < 4; ++i) children.push_back(sandbox.start(text("h=0.5 t_end=0.02 theta=", 50 + i)));
  for (const pid_t child : children) CHECK(sandbox.wait(child).status == 0);
  for (const char* name : {"drop", "drop-2", "drop-3", "drop-4"}) {
    CHECK(sandbox.history(text("results/", name)).at("step").size() == 3);
  }

  const pid_t first = sandbox.start("h=0.5 t_end=1e6 out=a");
  sandbox.await_lines(first, "a", 3);
  ::kill(first, SIGSTOP);
  sandbox.refuse("h=0.5 out=a overwrite=yes", {"in use by another run"});
  sandbox.refuse("resume a", {"in use by another run"});
  ::kill(first, SIGKILL);
  CHECK(sandbox.wait(first).status == -SIGKILL);
}

TEST_CASE("`mesh` describes a drop, and gives status 2 for a mesh that cannot be one") {
  const Sandbox sandbox;
  CHECK(has(sandbox.succeed("mesh " + project_file("data/meshes/fixtures/dome.msh")).out, "tetrahedra"));
  CHECK(sandbox.run("mesh " + project_file("data/meshes/fixtures/bad_two_drops.msh")).status == 2);
}

TEST_CASE("without matplotlib a run says so and succeeds") {
  const Sandbox sandbox;
  const Outcome run = sandbox.succeed("h=0.5 t_end=0.03 out=it's~a~\"drop\"~&~$(x)");
  CHECK(has(run.err, "no Python with matplotlib"));
  CHECK(has(run.err, R"(plot 'it'\''s a "drop" & $(x)')"));
  CHECK(!has(run.out, "summary.png"));
}

}  // namespace sessile::app_test
