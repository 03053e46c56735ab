#include "base/turn.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <thread>

namespace plant_diffusion
{
Turn::Turn(const std::filesystem::path &file)
    : folder(file.parent_path() / ('.' + file.filename().string() + ".turn"))
{
  // A turn that lasts two seconds is that of a process that was killed.
  constexpr int max_waits = 400;
  constexpr std::chrono::milliseconds pause(5);
  for (int n = 0; mkdir(folder.c_str(), 0777) != 0 && errno == EEXIST && n < max_waits; ++n)
    std::this_thread::sleep_for(pause);
}

Turn::~Turn()
{
  rmdir(folder.c_str());
}
} // namespace plant_diffusion
