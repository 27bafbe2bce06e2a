// A drop that leaves a stain, as a user runs it.

#include <doctest/doctest.h>

#include <numbers>

#include "app/program.h"
#include "errors.h"
#include "samples.h"

namespace sessile::app_test {
namespace {

const std::string ring_of_ink = project_file("data/cases/coffee_ring.ini") + " overwrite=yes ";

/// The largest error of the solute's balance, over the volume with which it began.
double solute_imbalance(const History& history, double first) {
  std::vector<double> totals;
  for (std::size_t k = 0; k < history.at("t").size(); ++k) {
    totals.push_back(history.at("solute_suspended")[k] + history.at("solute_deposited")[k] -
                     history.at("solute_exchanged")[k]);
  }
  return distance(totals, std::vector(totals.size(), first)) / first;
}

/// The integral of the thickness in deposit.csv.
double volume_of_stain(const fs::path& folder) {
  const History rows = read_history(folder / "deposit.csv");
  const std::vector<double>& x = rows.at(rows.contains("r") ? "r" : "x");
  const double spacing = x[1] - x[0];
  double sum = 0;
  for (std::size_t k = 0; k < x.size(); ++k)
    sum += rows.at("thickness")[k] * spacing * (rows.contains("r") ? 2 * std::numbers::pi * x[k] : spacing);
  return sum;
}

}  // namespace

// By Deegan's solution, 0.92 of the solute lies beyond 0.9 of the radius when 2.6% of the volume is left.
TEST_CASE("a pinned drop leaves a ring, which a 3D run takes over, and one that recedes a spot") {
  const Sandbox sandbox;
  const Outcome run = sandbox.succeed(ring_of_ink + "out=a");
  CHECK(has(run.out, "ring_fraction"));
  CHECK(has(run.out, "The mesh sets the ring's width"));
  CHECK_FALSE(has(run.err, "warning"));
  CHECK(std::abs(sandbox.result("a", "ring_fraction") - 0.92) < 0.03);
  CHECK(sandbox.history("a").at("volume").back() < 0.05e-9);
  CHECK(std::abs(volume_of_stain(sandbox / "a") / 1e-11 - 1) < 1e-4);

  sandbox.succeed(ring_of_ink + "out=early t_end=400s");
  CHECK(std::isnan(sandbox.result("early", "ring_fraction")));
  sandbox.succeed(
      "start=early axisymmetric=no h=0.4mm t_end=dry theta_advancing=40 theta_receding=15 contact_law=ren-e "
      "step_tolerance=1e-2 out=solid");
  CHECK(sandbox.history("solid").at("solute_deposited")[0] ==
        doctest::Approx(sandbox.history("early").at("solute_deposited").back()).scale(0));
  CHECK(solute_imbalance(sandbox.history("solid"), 1e-11) < 1e-12);
  CHECK(std::abs(volume_of_stain(sandbox / "solid") / 1e-11 - 1) < 1e-9);

  sandbox.succeed(ring_of_ink + "out=a contact_law=ren-e");
  CHECK(sandbox.result("a", "ring_fraction") < 0.1);
  const std::vector<double> thickness = read_history(sandbox / "a/deposit.csv").at("thickness");
  CHECK(thickness[10] > 5 * thickness[95]);
}

TEST_CASE("a flat 3D drop is not mixed by its cells, and warns if they are too large for its ring") {
  const Sandbox sandbox;
  CHECK(has(sandbox.succeed(ring_of_ink + "axisymmetric=no h=0.3mm out=a").out, "ring_fraction is too low"));
  CHECK(sandbox.result("a", "ring_fraction") > 0.78);
  CHECK(sandbox.history("a").at("cells").back() == sandbox.history("a").at("cells")[0]);
}

TEST_CASE("Marangoni flow weakens the ring, and the run warns that the mesh bears on it") {
  const Sandbox sandbox;
  const std::string ethanol = ring_of_ink + "liquid=ethanol humidity=0 substrate=aluminium ";
  CHECK(has(sandbox.succeed(ethanol + "out=a").out, "ring_fraction converges slowly"));
  CHECK(!has(sandbox.succeed(ethanol + "out=b marangoni=no").out, "converges slowly"));
  CHECK(sandbox.result("a", "ring_fraction") < sandbox.result("b", "ring_fraction") - 0.2);
}

TEST_CASE("the solute is kept through remeshing, a feed, a drain, cuts, resume and start") {
  Samples random(37);
  const std::vector<std::string> drops{
      "volume=1uL theta_advancing=90 theta_receding=50 flow_rate=0.5nL/s t_end=300s",
      "volume=1uL theta=70 substrate=glass marangoni=yes flow_rate=-1nL/s t_end=100s",
      "volume=1uL theta=if(r<0.7mm,40,90) t_end=400s",
      "diameter=2mm theta=70 impact_speed=1.3 h=0.25mm substrate=glass t_end=12ms"};
  for (const std::string& drop : drops) {
    const Sandbox sandbox;
    const std::string line = text(
        "axisymmetric=yes liquid=water humidity=40% ", drop, " concentration=", random.log_uniform(1e-3, 0.1),
        " saturation=", random.uniform(0.11, 0.3), " solute_diffusivity=", random.log_uniform(1e-14, 1e-10));
    INFO(line);
    const bool is_impact = has(drop, "impact");
    sandbox.succeed(line + " out=a");
    sandbox.succeed(text("resume a t_end=", is_impact ? "30ms" : "450s"));
    sandbox.succeed(text("start=a out=b h=0.12mm t_end=", is_impact ? "0.2ms" : "20s"));
    const History history = sandbox.history("a");
    CHECK(solute_imbalance(history, history.at("solute_suspended")[0]) < 1e-12);
    CHECK(solute_imbalance(sandbox.history("b"), history.at("solute_suspended")[0]) < 1e-12);
    CHECK((history.at("solute_exchanged").back() != 0) == (is_impact || has(drop, "flow_rate")));
  }
}

TEST_CASE("the keys of a solute say what is wrong, and what is left out") {
  const Sandbox sandbox;
  const std::string brief = ring_of_ink + "t_end=0 out=a ";
  CHECK(has(sandbox.succeed(brief + "particle_diameter=100nm").err, "4.288e-12"));
  CHECK(has(sandbox.succeed(brief + "concentration=2% solute_diffusivity=1.5e-9 saturation=14%").err,
            "vapour pressure"));
  CHECK(has(sandbox.succeed(brief + "concentration=20%").err, "viscosity and pins"));
  sandbox.refuse(brief + "scheme=quasistatic", {"scheme", "no flow"});
  sandbox.refuse(brief + "concentration=1", {"concentration", "saturation", "%"});
  sandbox.refuse("liquid=water volume=1uL saturation=30%", {"saturation", "concentration"});
  sandbox.refuse("liquid=water dimension=2 diameter=1mm concentration=1%", {"concentration", "plane"});
}

}  // namespace sessile::app_test
