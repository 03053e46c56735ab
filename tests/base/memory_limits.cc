#include "base/memory_limits.h"
#include "folder.h"

#include <gtest/gtest.h>

#include <map>

namespace plant_diffusion
{
namespace
{
class MemoryLimits : public InFolder
{
protected:
  void write(const std::string &name, const std::string &text) const
  {
    create_output_folder((folder / name).parent_path());
    write_file(folder / name, text);
  }

  /// By the last part of their paths.
  std::map<std::string, double> groups() const
  {
    std::map<std::string, double> found;
    for (const MemoryLimit &limit : find_memory_limits(folder))
      if (limit.giver == "the job's control group")
        found[std::filesystem::path(limit.pool).filename().string()] = limit.n_bytes;
    return found;
  }
};

TEST_F(MemoryLimits, ATaskIsHeldToTheLimitOfItsJob)
{
  write("proc/self/cgroup", "0::/slurm/job_7/task_0\n");
  write("sys/fs/cgroup/slurm/job_7/task_0/memory.max", "max\n");
  write("sys/fs/cgroup/slurm/job_7/memory.max", "2147483648\n");
  EXPECT_EQ(groups(), (std::map<std::string, double>{{"job_7", 2147483648}}));
}

TEST_F(MemoryLimits, AContainerOfVersion1ShowsOnlyItsOwnGroup)
{
  write("proc/self/cgroup", "5:cpu,cpuacct:/docker/a1\n4:memory:/docker/a1\n0::/\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "1000000\n");
  EXPECT_EQ(groups(), (std::map<std::string, double>{{"", 1000000}}));
}

TEST_F(MemoryLimits, WithoutGroupsTheMachineDecides)
{
  EXPECT_TRUE(groups().empty());
  EXPECT_GT(find_memory_limits(folder).front().n_bytes, 1e8);
}
} // namespace
} // namespace plant_diffusion
