#include "models/contact_law.h"

#include <doctest/doctest.h>

#include "methods.h"
#include "run/stepper.h"
#include "samples.h"

namespace sessile {
namespace {

constexpr Physics water{.Re = 50, .We = 2, .theta = radians(70)};

/// The force at which a law holds for a sliding vertex.
double force_at(const ContactLaw& law, double speed) {
  const double far = std::copysign(1e3, speed);
  return far - law(speed, far).value;
}

double angle_at(const ContactLaw& law, double speed) {
  return std::acos(std::cos(water.theta) - force_at(law, speed));
}

TEST_CASE(
    "under Cox-Voinov and up to 135°, θ³ = θ₀³ + 9 Ca ln(L/λ), with θ₀ the advancing or the receding angle") {
  const ContactLaw plain = contact_law({ContactLawChoice::cox_voinov, 100, {}, {}}, water, 1);
  const ContactLaw sticky =
      contact_law({ContactLawChoice::cox_voinov, 100, radians(80), radians(65)}, water, 1);
  for (const double speed : {-0.8, -0.1, 0.01, 1.0, 6.0}) {
    const double bending = 9 * speed * water.We / water.Re * std::log(100);
    CHECK(std::abs(std::pow(angle_at(plain, speed), 3) - std::pow(water.theta, 3) - bending) < 1e-10);
    CHECK(std::abs(std::pow(angle_at(sticky, speed), 3) - std::pow(radians(speed > 0 ? 80 : 65), 3) -
                   bending) < 1e-10);
    CHECK_FALSE(plain(speed, 0).extrapolated);
  }
}

TEST_CASE("above 135° the angle follows Cox's integral") {
  const Physics repellent{.Re = 50, .We = 2, .theta = radians(163)};
  const ContactLaw law = contact_law({ContactLawChoice::cox_voinov, 100, {}, {}}, repellent, 1);
  for (const double speed : {-4.0, -0.1, 0.5, 10.0}) {
    const double theta = std::acos(std::cos(repellent.theta) - force_at(law, speed));
    constexpr int pieces = 20000;
    double integral = 0;
    for (int k = 0; k < pieces; ++k) {
      const double x = std::lerp(repellent.theta, theta, (k + 0.5) / pieces);
      integral += (x - std::sin(x) * std::cos(x)) / (2 * std::sin(x)) * (theta - repellent.theta) / pieces;
    }
    CHECK(std::abs(integral / (speed * repellent.We / repellent.Re * std::log(100)) - 1) < 1e-7);
    const double slope = (law(speed + 1e-5, 0).value - law(speed - 1e-5, 0).value) / 2e-5;
    CHECK(std::abs(law(speed, 0).by_speed / slope - 1) < 1e-6);
  }
}

TEST_CASE("past 0° and 180° the Cox-Voinov friction goes on rising, opposes the motion, and says so") {
  const ContactLaw law = contact_law({ContactLawChoice::cox_voinov, 100, {}, {}}, water, 1);
  for (int k = -100; k < 1000; ++k) {
    const double speed = (k + 0.5) / 20;
    REQUIRE(force_at(law, speed) * speed > 0);
    REQUIRE(force_at(law, speed + 0.05) > force_at(law, speed));
  }
  CHECK(law(-1.2, 0).extrapolated);
  CHECK(law(45, 0).extrapolated);
}

TEST_CASE("with hysteresis a vertex at rest obeys the law exactly when its angle is within the window") {
  for (const ContactLawChoice choice : {ContactLawChoice::ren_e, ContactLawChoice::cox_voinov}) {
    const ContactLaw law = contact_law({choice, 100, radians(80), radians(65)}, water, 1);
    for (const double angle : {30.0, 64.99, 65.01, 70.0, 79.99, 80.01, 120.0}) {
      CAPTURE(angle);
      const double force = std::cos(water.theta) - std::cos(radians(angle));
      CHECK((law(0, force).value == 0) == (65 < angle && angle < 80));
    }
  }
}

/// How far the contact vertices of a half ball, whose angle is 90°, move in five steps.
template <int d>
double line_motion(Scheme scheme, const ContactSettings& contact) {
  const Mesh<d> mesh = half_ellipsoid<d>(Vector<d>::Ones(), d == 2 ? 0.3 : 0.6);
  RunState<d> progress = start_from(mesh);
  Stepper<d> stepper({.theta = radians(70)}, method_of(scheme, Tangential::automatic, contact));
  for (int k = 1; k <= 5; ++k) {
    const Step<d> step = stepper.take(progress, 0.03);
    move_on(progress, step.next, step.motion, 0.03 * k);
  }
  REQUIRE((progress.state.mesh.x - mesh.x).norm() > 1e-3);
  return sum_over(mesh.line_vertices(),
                  [&](int v) { return (progress.state.mesh.x.col(v) - mesh.x.col(v)).norm(); });
}

TEST_CASE("a held line does not move by a single bit, and one outside its window does move") {
  in_2d_and_3d([]<int d>() {
    for (const Scheme scheme : {Scheme::consistent, Scheme::midpoint}) {
      CHECK(line_motion<d>(scheme, {ContactLawChoice::pinned, 1000, {}, {}}) == 0);
      CHECK(line_motion<d>(scheme, {ContactLawChoice::ren_e, 1000, radians(120), radians(60)}) == 0);
      CHECK(line_motion<d>(scheme, {ContactLawChoice::ren_e, 1000, radians(72), radians(60)}) > 1e-3);
    }
  });
}

TEST_CASE("a line that advances everywhere moves as if Young's angle were the advancing one") {
  in_2d_and_3d([]<int d>() {
    const RunState<d> start = start_from(half_ellipsoid<d>(Vector<d>::Ones(), 0.6));
    const auto moved = [&](double theta, const ContactSettings& contact) {
      // The direct scheme pulls along the old conormal, as a contact force does, so the two agree exactly.
      Stepper<d> stepper({.We = 2, .theta = radians(theta)},
                         method_of(Scheme::direct, Tangential::bgn, contact));
      return stepper.take(start, 0.05).next.mesh.x;
    };
    CHECK((moved(35, {ContactLawChoice::ren_e, 1000, radians(45), radians(30)}) - moved(45, {})).norm() <
          1e-13);
  });
}

}  // namespace
}  // namespace sessile
