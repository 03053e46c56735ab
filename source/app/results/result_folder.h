#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// An output folder that holds the results of one run at a time. A run writes into a hidden folder
/// inside it, so that the earlier results stay whole until all of the new ones exist. Files that no
/// run wrote are left alone. One process uses it; every failure throws `InputError`.
class ResultFolder
{
public:
  enum class IfBusy
  {
    refuse,
    wait
  };

  /// Creates the folder and locks it against other runs.
  explicit ResultFolder(std::filesystem::path folder, IfBusy if_busy = IfBusy::refuse);
  /// Discards what was not published.
  ~ResultFolder();
  ResultFolder(const ResultFolder &) = delete;
  ResultFolder &operator=(const ResultFolder &) = delete;

  /// Removes the earlier results, summary.json first, and moves the new ones in, summary.json
  /// last. It never removes or replaces one of `inputs`.
  void publish(const std::vector<std::string> &inputs = {});

private:
  std::filesystem::path folder;
  bool is_new = false;
  int lock = -1;
};

/// Where a run writes until it publishes. It exists while a run lasts, and after a killed one.
std::filesystem::path draft_folder(const std::filesystem::path &folder);

/// Whether every file that was published in a folder is still there, at its size.
bool holds_whole_results(const std::filesystem::path &folder);

/// Empty for a file that cannot be read.
std::string content_of(const std::filesystem::path &path);

/// The paths of all files below a folder, relative to it and sorted.
std::vector<std::string> files_below(const std::filesystem::path &folder);
} // namespace plant_diffusion::app
