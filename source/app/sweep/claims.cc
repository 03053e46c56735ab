#include "app/sweep/claims.h"

#include "base/atomic_file.h"

#include <sys/stat.h>

#include <cerrno>
#include <chrono>
#include <thread>

namespace plant_diffusion::app
{
namespace fs = std::filesystem;

void Claims::open() const
{
  create_output_folder(folder / "open");
}

Claims::Answer Claims::claim(const std::string &name) const
{
  look_again(folder);
  if (std::error_code ignored; !fs::exists(folder / "open", ignored))
    return Answer::closed;
  if (mkdir((folder / name).c_str(), 0777) == 0)
    return Answer::ours;
  return errno == EEXIST ? Answer::taken : Answer::unknown;
}

void Claims::wait_for(const std::string &name) const
{
  constexpr std::chrono::milliseconds pause(200);
  std::error_code ignored;
  for (look_again(folder);
       fs::exists(folder / "open", ignored) && !fs::exists(folder / name, ignored);
       look_again(folder))
    std::this_thread::sleep_for(pause);
}

void Claims::close() const
{
  std::error_code ignored;
  fs::remove(folder / "open", ignored);
}
} // namespace plant_diffusion::app
