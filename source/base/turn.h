#pragma once

#include <filesystem>

namespace plant_diffusion
{
/// Lets the processes of all machines change a file one after another, each for a moment. It holds
/// a hidden folder beside the file, which only one can create, and so needs no file locks.
class Turn
{
public:
  /// Waits for the turn. It takes that of a process that was killed, and goes on without one where
  /// no folder can be made.
  explicit Turn(const std::filesystem::path &file);
  ~Turn();
  Turn(const Turn &) = delete;
  Turn &operator=(const Turn &) = delete;

private:
  std::filesystem::path folder;
};
} // namespace plant_diffusion
