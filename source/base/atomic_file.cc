#include "base/atomic_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

namespace plant_diffusion
{
namespace
{
/// Trades system calls against the memory of each open file.
constexpr std::size_t buffer_size = 1 << 18;

[[noreturn]] void refuse(const std::filesystem::path &path, const std::string &what,
                         int error_number)
{
  const std::string cause = what + ": " + std::generic_category().message(error_number);
  const char *make_room = "Make room on that disk, or set Output/Directory to a folder on another.";
  if (means_full_disk(error_number))
    throw FullDisk({path.string()}, "the disk is full; " + cause, make_room);
  throw InputError({path.string()}, cause,
                   error_number == EFBIG
                       ? "Raise the limit on a file's size, or choose a coarser mesh."
                       : "Set Output/Directory to a folder in which you may write.");
}

[[noreturn]] void refuse_folder(const std::filesystem::path &folder, int error_number)
{
  refuse(folder, "cannot write in this output folder", error_number);
}

/// Creates a file that nobody else has, also where other hosts share the folder. Returns its
/// descriptor, or -1 with `errno` set.
int create_temporary(const std::filesystem::path &path, std::filesystem::path &temporary)
{
  for (int attempt = 0;; ++attempt)
  {
    temporary = path.parent_path() /
                ('.' + path.filename().string() + '.' + std::to_string(attempt) + ".partial");
    const int descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor >= 0 || errno != EEXIST)
      return descriptor;
  }
}
} // namespace

AtomicFile::AtomicFile(std::filesystem::path path) : path(std::move(path))
{
  descriptor = create_temporary(this->path, temporary);
  if (descriptor < 0)
    refuse_writing(this->path, errno);
}

AtomicFile::~AtomicFile()
{
  if (descriptor >= 0)
    ::close(descriptor);
  if (!temporary.empty())
    ::unlink(temporary.c_str());
}

void AtomicFile::write(std::string_view bytes)
{
  if (buffer.size() + bytes.size() > buffer_size)
    flush();
  if (bytes.size() <= buffer_size)
  {
    buffer += bytes;
    return;
  }
  write_at(n_flushed, bytes);
  n_flushed += bytes.size();
}

void AtomicFile::write_at(std::uint64_t offset, std::string_view bytes)
{
  while (!bytes.empty())
  {
    const ssize_t n_written = ::pwrite(descriptor, bytes.data(), bytes.size(), off_t(offset));
    if (n_written < 0 && errno == EINTR)
      continue;
    if (n_written <= 0)
      refuse_writing(path, n_written < 0 ? errno : ENOSPC);
    offset += n_written;
    bytes.remove_prefix(n_written);
  }
}

void AtomicFile::commit()
{
  flush();
  // A network file system may report a full disk only on closing.
  if (::close(std::exchange(descriptor, -1)) != 0 || ::rename(temporary.c_str(), path.c_str()) != 0)
    refuse_writing(path, errno);
  temporary.clear();
}

void AtomicFile::flush()
{
  write_at(n_flushed, buffer);
  n_flushed += buffer.size();
  buffer.clear();
}

bool means_full_disk(int error_number)
{
  return error_number == ENOSPC || error_number == EDQUOT;
}

void refuse_writing(const std::filesystem::path &path, int error_number)
{
  refuse(path, "cannot write this file", error_number);
}

void write_file(const std::filesystem::path &path, std::string_view content)
{
  AtomicFile file(path);
  file.write(content);
  file.commit();
}

std::string content_of(const std::filesystem::path &path)
{
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

void create_output_folder(const std::filesystem::path &folder)
{
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    refuse_folder(folder, error.value());
  std::filesystem::path probe;
  const int descriptor = create_temporary(folder / "probe", probe);
  if (descriptor < 0)
    refuse_folder(folder, errno);
  ::close(descriptor);
  ::unlink(probe.c_str());
}

void look_again(const std::filesystem::path &folder)
{
  // Opening a folder checks it with the server, whereas looking up a path in it does not.
  std::error_code ignored;
  std::filesystem::path start;
  for (const std::filesystem::path &part : std::filesystem::absolute(folder, ignored))
    if (const int descriptor = ::open((start /= part).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        descriptor >= 0)
      ::close(descriptor);
}
} // namespace plant_diffusion
