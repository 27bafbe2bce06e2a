// The work of each surface term against the change of the quantity that it stands for. The motions are as
// large as the drop, and may turn cells inside out: the identities are algebra, and hold all the same.
#include <doctest/doctest.h>

#include "models/exact_tension.h"
#include "samples.h"
#include "scheme/contact_line.h"
#include "scheme/gravity.h"
#include "scheme/normal.h"
#include "scheme/surface_tension.h"

namespace sessile {
namespace {

template <int d>
struct LargeMotion {
  explicit LargeMotion(Samples random, double size = 1)
      : mesh(random.distorted_mesh<d>()), dx(random.displacement(mesh, size)), physics(random.physics()) {}

  [[nodiscard]] double change_of(double (*measure)(const Mesh<d>&)) const {
    return measure(mesh.moved_by(dx)) - measure(mesh);
  }

  [[nodiscard]] double work_of(FacetForce<d> (*force)(const FacetMotion<d>&, const Physics&)) const {
    return sum_over(mesh.surface(), [&](const Element<d - 1>& facet) {
      const FacetMotion<d> motion{mesh.corners(facet), gather<d>(dx, facet.vertices)};
      return force(motion, physics).value.cwiseProduct(motion.dx).sum();
    });
  }

  Mesh<d> mesh;
  Field<d> dx;
  Physics physics;
};

constexpr unsigned motions = 10;

TEST_CASE("the averaged normal sweeps exactly the change of volume; the old normal does not") {
  in_2d_and_3d([]<int d>() {
    for (unsigned seed = 0; seed < motions; ++seed) {
      const LargeMotion<d> large{Samples(seed)};
      double swept = 0;
      double swept_by_old = 0;
      for (const auto& facet : large.mesh.surface()) {
        const FacetMotion<d> motion{large.mesh.corners(facet), gather<d>(large.dx, facet.vertices)};
        swept += averaged_normal<d>(motion).value.dot(motion.dx.rowwise().mean());
        swept_by_old += area_vector<d>(motion.x).dot(motion.dx.rowwise().mean());
      }
      CHECK(std::abs(swept - large.change_of(volume<d>)) < 1e-14);
      CHECK(std::abs(swept_by_old - large.change_of(volume<d>)) > 1e-3);
    }
  });
}

TEST_CASE("the work against gravity is exactly the change of potential energy") {
  in_2d_and_3d([]<int d>() {
    for (unsigned seed = 0; seed < motions; ++seed) {
      const LargeMotion<d> large{Samples(seed)};
      const Vector<d> moment = first_moment(large.mesh.moved_by(large.dx)) - first_moment(large.mesh);
      const double tilt = large.physics.tilt;
      const double gain = large.physics.g * (moment(d - 1) * std::cos(tilt) - moment(0) * std::sin(tilt));
      CHECK(std::abs(large.work_of(gravity<d>) - gain) < 3e-14);
    }
  });
}

TEST_CASE("the work against wetting is exactly −cos θ / We times the change of the wetted area") {
  in_2d_and_3d([]<int d>() {
    for (unsigned seed = 0; seed < motions; ++seed) {
      const LargeMotion<d> large{Samples(seed)};
      const double work = sum_over(large.mesh.line(), [&](const LinePiece<d>& piece) {
        const LineMotion<d> motion{large.mesh.corners(piece), gather<d>(large.dx, piece.vertices)};
        return wetting<d>(piece, motion, large.physics).value.cwiseProduct(motion.dx).sum();
      });
      const double gain = large.change_of([](const Mesh<d>& mesh) {  // signed, as facets may turn over
        return -sum_over(mesh.wall(),
                         [&](auto& facet) { return area_vector<d>(mesh.corners(facet))(d - 1); });
      });
      CHECK(std::abs(work + std::cos(large.physics.theta) / large.physics.We * gain) < 1e-14);
    }
  });
}

TEST_CASE("the work against the paper's tension exceeds the gain in surface energy, at second order") {
  in_2d_and_3d([]<int d>() {
    for (unsigned seed = 0; seed < motions; ++seed) {
      const auto surplus = [&](double size) {
        const LargeMotion<d> large{Samples(seed), size};
        return large.work_of(surface_tension<d>) - large.change_of(surface_area<d>) / large.physics.We;
      };
      CHECK(surplus(1) > 0);
      CHECK(surplus(2e-4) / surplus(1e-4) == doctest::Approx(4).epsilon(0.01));
    }
  });
}

TEST_CASE("the work against the midpoint step's tension is exactly the gain in surface energy") {
  in_2d_and_3d([]<int d>() {
    for (unsigned seed = 0; seed < motions; ++seed) {
      const LargeMotion<d> large{Samples(seed)};
      const double gain = large.change_of(surface_area<d>) / large.physics.We;
      CHECK(std::abs(large.work_of(exact_tension<d>) / gain - 1) < 1e-14);
    }
  });
}

}  // namespace
}  // namespace sessile
