#pragma once

#include <filesystem>
#include <string>

namespace plant_diffusion::app
{
/// How the teams of a sweep tell each other what they do: by creating a folder, which only one can.
/// Unlike a counter on one rank, that needs no answer from a rank that is busy with its own case,
/// and unlike a lock it works on every file system.
class Claims
{
public:
  enum class Answer
  {
    ours,
    taken,
    /// The sweep is stopped.
    closed,
    /// The folder cannot be written.
    unknown
  };

  explicit Claims(std::filesystem::path folder) : folder(std::move(folder)) {}

  /// One rank calls this before any claims. Throws `InputError`.
  void open() const;
  Answer claim(const std::string &name) const;
  /// Returns when the name is claimed, or the sweep is stopped.
  void wait_for(const std::string &name) const;
  /// Stops the sweep, which takes no room on the disk.
  void close() const;

private:
  std::filesystem::path folder;
};
} // namespace plant_diffusion::app
