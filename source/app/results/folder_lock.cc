#include "app/results/folder_lock.h"

#include "base/atomic_file.h"
#include "base/turn.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <sstream>
#include <utility>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr auto between_signs = 2s;
/// A holder that gives no sign for so long is gone. It allows for a busy file server.
constexpr auto longest_silence = 30s;
/// A file this old needs no watching. It allows for clocks that differ between machines.
constexpr auto surely_stale = 10min;

/// A line that is the same for the processes that know each other by their numbers.
std::string process_space()
{
  std::error_code ignored;
  const std::string boot = content_of("/proc/sys/kernel/random/boot_id");
  return boot.substr(0, boot.find('\n')) + fs::read_symlink("/proc/self/ns/pid", ignored).string();
}

/// The first two lines of the owner's file. A count of its signs follows.
std::string own_name()
{
  return process_space() + '\n' + std::to_string(getpid()) + '\n';
}

bool has_ended(const std::string &owner)
{
  std::istringstream in(owner);
  std::string space;
  pid_t process = 0;
  return std::getline(in, space) && in >> process && !space.empty() && space == process_space() &&
         kill(process, 0) != 0 && errno == ESRCH;
}

/// `first` is what the file held just now.
bool is_in_use(const fs::path &path, const std::string &first)
{
  std::error_code is_gone;
  const fs::file_time_type written = fs::last_write_time(path, is_gone);
  if (is_gone || has_ended(first) || fs::file_time_type::clock::now() - written > surely_stale)
    return false;
  for (const auto end = std::chrono::steady_clock::now() + longest_silence;
       std::chrono::steady_clock::now() < end; std::this_thread::sleep_for(100ms))
    if (const std::string now = content_of(path); now != first)
      return !now.empty();
  return false;
}

void give_sign(int descriptor, const std::string &text)
{
  // NFS sends what was written when any descriptor of the file is closed. A full disk shows
  // when the results are written.
  if (pwrite(descriptor, text.data(), text.size(), 0) > 0)
    close(dup(descriptor));
}
} // namespace

BusyFolder::BusyFolder(const fs::path &folder)
    : InputError({folder.string()}, "another run is writing to this output folder",
                 "Wait until it ends, or choose another Output/Directory.")
{
}

FolderLock::File::~File()
{
  if (descriptor >= 0)
    close(descriptor);
}

FolderLock::FolderLock(const fs::path &folder) : owner_path(folder / ".owner")
{
  locked.descriptor = open((folder / file_name).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (flock(locked.descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw BusyFolder(folder);

  const std::string earlier = content_of(owner_path);
  if (is_in_use(owner_path, earlier))
    throw BusyFolder(folder);

  // Another run may have found the same, and be the owner by now.
  const Turn turn(owner_path);
  if (content_of(owner_path) == earlier)
    unlink(owner_path.c_str());
  owner.descriptor = open(owner_path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (owner.descriptor < 0 && errno == EEXIST)
    throw BusyFolder(folder);
  if (owner.descriptor < 0)
    refuse_writing(owner_path, errno);

  const std::string name = own_name();
  if (write(owner.descriptor, name.data(), name.size()) < 0 || close(dup(owner.descriptor)) != 0)
  {
    const int error_number = errno;
    unlink(owner_path.c_str());
    refuse_writing(owner_path, error_number);
  }
  signs_of_life = std::thread(
      [name, descriptor = owner.descriptor, released = release.get_future()]
      {
        for (long n = 0; released.wait_for(between_signs) == std::future_status::timeout; ++n)
          give_sign(descriptor, name + std::to_string(n));
      });
}

FolderLock::~FolderLock()
{
  release.set_value();
  signs_of_life.join();
  // NFS would keep a file that is still open, under another name.
  close(std::exchange(owner.descriptor, -1));
  if (is_held())
    unlink(owner_path.c_str());
}

bool FolderLock::is_held() const
{
  return content_of(owner_path).rfind(own_name(), 0) == 0;
}
} // namespace plant_diffusion::app
