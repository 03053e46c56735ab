#include "formats/containers/read_bytes.h"

#include <cerrno>
#include <cstdio>
#include <memory>
#include <sys/stat.h>
#include <system_error>

namespace plant_diffusion
{
void check_limit(const Place &place, std::size_t value, std::size_t limit, const char *unit,
                 const char *setting)
{
  if (value > limit)
    throw InputError(place,
                     std::to_string(value) + ' ' + unit + " are more than the limit of " +
                         std::to_string(limit),
                     std::string("If the file is sound, raise Limits/") + setting + '.');
}

std::string read_bytes(const std::string &path, const ReadLimits &limits)
{
  const auto unreadable = [&]
  {
    return InputError({path}, "cannot read the file: " + std::generic_category().message(errno),
                      "Check the path and the file's permissions.");
  };
  struct stat status = {};
  if (stat(path.c_str(), &status) != 0)
    throw unreadable();
  // Opening a pipe could wait for ever, and a device has no end.
  if (!S_ISREG(status.st_mode))
    throw InputError({path},
                     S_ISDIR(status.st_mode) ? "this is a folder, not a file"
                                             : "this is not a regular file",
                     "Give the path of a file.");
  check_limit({path}, status.st_size, limits.file_bytes, "bytes", "File size");

  const std::unique_ptr<std::FILE, int (*)(std::FILE *)> stream(std::fopen(path.c_str(), "rb"),
                                                                std::fclose);
  if (!stream)
    throw unreadable();
  std::string bytes(status.st_size, '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), stream.get()));
  if (std::ferror(stream.get()))
    throw unreadable();
  return bytes;
}
} // namespace plant_diffusion
