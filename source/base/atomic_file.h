#pragma once

#include <plant_diffusion/base/error.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace plant_diffusion
{
/// The disk, or the user's quota on it, has no room left.
class FullDisk : public InputError
{
public:
  using InputError::InputError;
};

bool means_full_disk(int error_number);

/// Throws `FullDisk` or `InputError` for a call that set `errno` to this number.
[[noreturn]] void refuse_writing(const std::filesystem::path &path, int error_number);

/// A result that is written under a hidden temporary name and takes its own name in `commit`.
/// Until then an earlier file of that name stays whole. Every failure throws `InputError`.
class AtomicFile
{
public:
  explicit AtomicFile(std::filesystem::path path);
  /// Removes the temporary file unless it was committed.
  ~AtomicFile();
  AtomicFile(const AtomicFile &) = delete;
  AtomicFile &operator=(const AtomicFile &) = delete;

  /// Appends to what `write` has written so far, through a buffer.
  void write(std::string_view bytes);
  /// Writes at a position, unbuffered, without moving the end at which `write` appends.
  void write_at(std::uint64_t offset, std::string_view bytes);
  void commit();

private:
  void flush();

  std::filesystem::path path, temporary;
  int descriptor = -1;
  std::string buffer;
  std::uint64_t n_flushed = 0;
};

/// Writes a whole file through an `AtomicFile`.
void write_file(const std::filesystem::path &path, std::string_view content);

/// Empty for a file that cannot be read.
std::string content_of(const std::filesystem::path &path);

/// Creates a folder and its parents, and throws `InputError` unless files can be written in it.
void create_output_folder(const std::filesystem::path &folder);

/// NFS remembers for up to a minute what a machine has seen in a folder, and what was not there.
/// This makes it ask again, for the folder and for those above it.
void look_again(const std::filesystem::path &folder);

/// The memory of `n` values, for binary files.
template <typename T>
std::string_view bytes_of(const T *values, std::size_t n)
{
  return {reinterpret_cast<const char *>(values), n * sizeof(T)};
}
} // namespace plant_diffusion
