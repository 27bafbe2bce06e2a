// Drops that go on through jets, pockets of air and thin films.

#include <algorithm>
#include <csignal>
#include <utility>

#include "app/laws.h"
#include "errors.h"
#include "text/words.h"

namespace sessile::app_test {
namespace {

const std::string jet = of_water + "axisymmetric=yes diameter=2.45mm impact_speed=0.98 theta=160 h=0.3mm ";

}  // namespace

// Može and others measured 11.4 ms for such a drop.
TEST_CASE("water bounces through its jet, and books what it sheds") {
  const Sandbox sandbox;
  const Outcome run = sandbox.succeed(jet + "t_end=15ms out=a");
  const History history = sandbox.history("a");
  check_both_laws(history);
  CHECK(std::abs(sandbox.result("a", "contact_time") / 11.4e-3 - 1) < 0.1);
  CHECK(sum_of(history.at("V_shed")) > 0);
  CHECK(sum_of(history.at("W_liquid")) < 0);
  CHECK(std::abs(sandbox.result("a", "shed_volume") / sum_of(history.at("V_shed")) - 1) < 1e-12);
  for (const char* words : {"it shed", "of the piece that was kept", "broke up before"})
    CHECK(has(run.out, words));
  CHECK(has(sandbox.read("a/summary.json"), R"("kind": "shed")"));
  CHECK_FALSE(has(run.out, "flew by"));

  const Outcome stopped = sandbox.run(jet + "t_end=15ms breakup=stop out=b");
  CHECK(stopped.status == 3);
  CHECK(sum_of(sandbox.history("b").at("V_shed")) == 0);
}

TEST_CASE("a run that is resumed or started just before and after a cut ends as an unbroken one") {
  const Sandbox sandbox;
  const std::string drop = jet + "tau=25us snapshot_every=1 ";
  sandbox.succeed(drop + "t_end=14ms out=whole");
  const History whole = sandbox.history("whole");
  const std::vector<double>& shed = whole.at("V_shed");
  const auto cut = std::ranges::find_if(shed, [](double volume) { return volume > 0; }) - shed.begin();
  REQUIRE(cut < std::ssize(shed) - 1);
  sandbox.succeed(text(drop, "t_end=", exact(whole.at("t")[cut - 1]), " out=parts"));
  sandbox.succeed(text("resume parts t_end=", exact(whole.at("t")[cut])));
  sandbox.succeed(text("start=parts t_end=", exact(14e-3 - whole.at("t")[cut]), " out=started"));
  sandbox.succeed("resume parts t_end=14ms");
  CHECK(distance(whole, sandbox.history("parts")) < 1e-8);
  CHECK(std::abs(sandbox.result("parts", "shed_volume") / sandbox.result("whole", "shed_volume") - 1) < 1e-8);
  CHECK(std::abs(sandbox.result("started", "volume") / sandbox.result("whole", "volume") - 1) < 1e-3);
}

TEST_CASE("a bounce that is interrupted twice has the history of an unbroken one, to the last digit") {
  const Sandbox sandbox;
  sandbox.succeed(jet + "t_end=10ms out=whole");
  std::string line = jet + "t_end=10ms out=parts";
  for (const long rows : {60, 200}) {
    const pid_t child = sandbox.start(std::exchange(line, "resume parts"));
    sandbox.await_lines(child, "parts", rows);
    ::kill(child, SIGTERM);
    CHECK(sandbox.wait(child).status == 128 + SIGTERM);
  }
  sandbox.succeed(line);
  CHECK(sum_of(sandbox.history("whole").at("V_shed")) > 0);
  CHECK(sandbox.read("parts/history.csv") == sandbox.read("whole/history.csv"));
}

TEST_CASE("a flat drop that hovers over a wall that it never wets has not yet bounced") {
  const Sandbox sandbox;
  sandbox.succeed(replaced(jet, "theta=160", "theta=180") + "t_end=15ms out=a");
  check_both_laws(sandbox.history("a"));
  CHECK(std::abs(sandbox.result("a", "contact_time") / 11.4e-3 - 1) < 0.15);
}

TEST_CASE("a hanging drop that drips keeps the piece on the ceiling, if breakup is asked to continue") {
  const Sandbox sandbox;
  const std::string drop =
      "axisymmetric=yes tilt=180 g=4 Re=5 contact_law=pinned h=0.15 scheme=midpoint tau=0.02 t_end=6 ";
  CHECK(has(sandbox.run(drop).err, "pinches off"));
  sandbox.succeed(drop + "breakup=continue out=a");
  const History history = sandbox.history("a");
  check_both_laws(history);
  CHECK(history.at("x_max").back() == history.at("x_max").front());
  CHECK(history.at("volume").back() < 0.5 * history.at("volume").front());
}

}  // namespace sessile::app_test
