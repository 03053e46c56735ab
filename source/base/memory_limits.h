#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace plant_diffusion
{
/// Memory that this process may share with others on its machine.
struct MemoryLimit
{
  /// The same for the processes of a machine that share it.
  std::string pool;
  /// For messages, such as "the machine".
  std::string giver;
  double n_bytes = 0;
};

/// Those of the machine, of each control group that holds this process, and of the process itself.
/// Swap does not count, since a solve that needs it all but stands still. `root` holds /proc and
/// /sys.
std::vector<MemoryLimit> find_memory_limits(const std::filesystem::path &root = "/");
} // namespace plant_diffusion
