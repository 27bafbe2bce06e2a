#include "app/memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <string>

#include "app/control_groups.h"
#include "errors.h"
#include "mesh/measures.h"
#include "models/mirror.h"
#include "text/words.h"

namespace sessile {
namespace {

double page_size() { return static_cast<double>(::sysconf(_SC_PAGESIZE)); }

/// Under `ulimit -v` and `ulimit -d`. OpenBLAS maps large buffers that it hardly touches, and never returns
/// if it cannot.
double address_space_left() {
  constexpr double blas_buffers = 2.7e8;
  std::array<double, 6> pages{};  // the first count is of all pages, the last of those that hold data
  std::ifstream counts("/proc/self/statm");
  for (double& count : pages) counts >> count;
  const auto left_under = [](auto resource, double pages_used) {
    rlimit limit{};
    if (::getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
    return std::max(0.0, static_cast<double>(limit.rlim_cur) - pages_used * page_size() - blas_buffers);
  };
  return std::min(left_under(RLIMIT_AS, pages.front()), left_under(RLIMIT_DATA, pages.back()));
}

std::string gigabytes(double bytes) { return rounded(bytes / 1e9, 3) + " GB"; }

/// The mesher stretches a half ball, so its counts follow the mean semi-axis and not the volume.
double mean_axis(const Case& drop) {
  double mean = 0;
  for (const double axis : drop.first.semi_axes) mean += axis / drop.dimension;
  return mean;
}

/// What grading toward a contact line in 3D adds to a count, over a constant factor.
double grading(const Case& drop) {
  const Resolution& resolution = drop.method.resolution;
  return drop.mesh_dimension() == 3 && resolution.is_graded()
             ? mean_axis(drop) / resolution.h_line / mirrored(drop.mirrors).constant
             : 0;
}

/// About how many cells the built-in mesher makes.
double built_in_cells(const Case& drop) {
  const int d = drop.mesh_dimension();
  const double uniform = (d == 2 ? 4 : 20) * std::pow(mean_axis(drop) / drop.method.resolution.h, d);
  return uniform / mirrored(drop.mirrors).constant + 400 * grading(drop);
}

void require_room(const Case& drop, double cells, const std::string& key, const char* cure) {
  const double needed = expected_memory(drop, cells);
  const double available = available_memory();
  if (needed <= available) return;
  const char* const other_cure =
      address_space_left() < needed
          ? ", or raise the limit of ulimit -v or -d. OPENBLAS_NUM_THREADS=1 leaves more of it free"
          : "";
  drop.settings.refuse(
      key, text("about ", rounded(cells, 2), " cells would need about ", gigabytes(needed),
                " of memory, and there are ", gigabytes(available), ". Choose ", cure, other_cure));
}

}  // namespace

double available_memory() {
  const double installed = static_cast<double>(::sysconf(_SC_PHYS_PAGES)) * page_size();
  return std::min({installed, address_space_left(), memory_limit()});
}

// A fit to the peak of the first step, measured up to 40,000 cells in 2D and 54,000 in 3D (5,500 with `lu`).
// Sparse factors grow like n log n in 2D and like n^(4/3) in 3D. Boundary elements are few in 2D.
double expected_memory(const Case& drop, double cells) {
  const bool flat = drop.mesh_dimension() == 2;
  const double factors = std::pow(cells, flat ? 1.1 : 4.0 / 3);
  const double fast = flat ? 4e3 * cells + 500 * factors : 1e4 * cells + 80 * factors;
  const double solver = drop.method.solver == SolverChoice::lu ? (flat ? 9e3 : 7e3) * factors : fast;
  const double projection = drop.method.scheme == Scheme::midpoint ? 0.6 * solver : 0;
  const double panels = flat ? 0 : 4 * std::pow(cells, 2.0 / 3) + 70 * grading(drop);
  constexpr double margin = 1.2;  // for harder steps, and for remeshing
  return 2e7 + margin * (solver + projection + drop.demands.dense_bytes * panels * panels);
}

void require_room_to_refine(const Settings& settings, std::size_t cells, int d) {
  const double times = settings.optional_number("refine").value_or(0);
  if (times == 0) return;
  Case least;
  least.settings = settings;
  least.dimension = d;
  require_room(least, static_cast<double>(cells) * std::exp2(d * times), "refine",
               "a smaller refine or a coarser mesh");
}

void require_memory(const Case& drop, const std::optional<AnyMesh>& mesh) {
  if (!mesh) {
    require_room(drop, built_in_cells(drop), "h",
                 drop.method.resolution.is_graded() ? "a larger h or h_line" : "a larger h");
    return;
  }
  std::visit(
      [&](const auto& given) {
        const auto cells = static_cast<double>(given.cells().size());
        require_room(drop, cells, drop.settings.contains("mesh") ? "mesh" : "h", "a coarser mesh");
        if (drop.method.remesh == Remesh::off) return;
        const double scale =
            drop.first.volume ? std::pow(*drop.first.volume / volume(given), 1.0 / drop.dimension) : 1;
        const double finer =
            std::pow(scale * mean_edge(given) / drop.method.resolution.h, drop.mesh_dimension());
        require_room(drop, cells * finer, "h", "a larger h: remeshing would refine the mesh to it");
      },
      *mesh);
}

}  // namespace sessile
