#pragma once

#include <plant_diffusion/base/error.h>

#include <filesystem>
#include <future>
#include <thread>

namespace plant_diffusion::app
{
/// Another run is writing to a folder.
class BusyFolder : public InputError
{
public:
  explicit BusyFolder(const std::filesystem::path &folder);
};

/// Keeps other runs out of a folder, on any machine that shares it.
///
/// `flock` answers at once and ends with its process, but on a cluster it may be missing or reach
/// only one machine. So the holder also keeps a file, which it rewrites every few seconds. The file
/// of a process that is gone, or one that has not changed for long, is taken over.
class FolderLock
{
public:
  /// The folder must exist. Throws `BusyFolder` or another `InputError`.
  explicit FolderLock(const std::filesystem::path &folder);
  ~FolderLock();
  FolderLock(const FolderLock &) = delete;
  FolderLock &operator=(const FolderLock &) = delete;

  /// False if this process stood still for so long that another has taken the folder.
  bool is_held() const;

  /// The file for `flock`, which stays when the lock ends.
  static constexpr const char *file_name = ".lock";

private:
  struct File
  {
    int descriptor = -1;
    ~File();
  };

  std::filesystem::path owner_path;
  File locked, owner;
  std::promise<void> release;
  std::thread signs_of_life;
};
} // namespace plant_diffusion::app
