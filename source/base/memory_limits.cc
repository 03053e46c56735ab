#include "base/memory_limits.h"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

namespace plant_diffusion
{
namespace
{
namespace fs = std::filesystem;

/// A group is held to the limits of all above it. A container may show only the topmost.
void add_groups(const fs::path &mount, const fs::path &group, const char *file,
                std::vector<MemoryLimit> &limits)
{
  for (fs::path path = group.relative_path();; path = path.parent_path())
  {
    // A group without a limit has the word "max", or a number beyond any machine.
    if (double n_bytes = 0; std::ifstream(mount / path / file) >> n_bytes)
      limits.push_back({(mount / path).string(), "the job's control group", n_bytes});
    if (path.empty())
      return;
  }
}
} // namespace

std::vector<MemoryLimit> find_memory_limits(const fs::path &root)
{
  const double n_physical =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  std::vector<MemoryLimit> limits{{"machine", "the machine", n_physical}};

  // The lines are "NUMBER:CONTROLLERS:GROUP", without controllers in version 2.
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);)
    if (controllers.empty())
      add_groups(root / "sys/fs/cgroup", group, "memory.max", limits);
    else if (controllers.find("memory") != std::string::npos)
      add_groups(root / "sys/fs/cgroup" / controllers, group, "memory.limit_in_bytes", limits);

  if (rlimit own{}; getrlimit(RLIMIT_AS, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
    limits.push_back({"process " + std::to_string(getpid()), "the limit of ulimit -v",
                      static_cast<double>(own.rlim_cur)});
  return limits;
}
} // namespace plant_diffusion
