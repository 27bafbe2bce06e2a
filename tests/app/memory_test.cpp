#include "app/memory.h"

#include <doctest/doctest.h>

#include <cmath>

#include "app/program.h"

namespace sessile::app_test {

TEST_CASE("the limit of a control group is found whatever its path holds, in both layouts") {
  const Sandbox sandbox;
  sandbox.write("groups/pods.slice/pod:cri:1/memory.max", "3000\n");
  sandbox.write("groups/pods.slice/pod:cri:1/job/memory.max", "max\n");
  sandbox.write("groups/memory/job:7/memory.limit_in_bytes", "2000\n");
  sandbox.write("groups/cpu,memory/job/memory.limit_in_bytes", "1000\n");
  const auto limit = [&](const std::string& list) {
    sandbox.write("list", list);
    return control_group_limit(sandbox / "list", sandbox / "groups");
  };
  CHECK(limit("0::/pods.slice/pod:cri:1/job\n") == 3000);
  CHECK(limit("5:pids:/\n4:memory:/job:7\n0::/\n") == 2000);
  CHECK(limit("4:cpu,memory:/job\n") == 1000);
  CHECK(std::isinf(limit("3:cpu:/a:memory:/job:7\nnonsense\n")));
}

}  // namespace sessile::app_test
