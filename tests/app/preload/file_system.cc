// Stands in for the file systems of clusters, when it is preloaded into the program.
//
//   FLOCK=missing   There are no locks. With "local" each lock succeeds, as on another machine.
//   FULL_AT=TEXT    The disk is full for the files that have this in their paths.
//   OPENED=FILE     Gets the path of each skeleton that is opened.

#include <dlfcn.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace
{
std::string setting(const char *name)
{
  const char *value = std::getenv(name);
  return value ? value : "";
}

template <typename Function>
Function *original(const char *name)
{
  return reinterpret_cast<Function *>(dlsym(RTLD_NEXT, name));
}

bool is_full(int descriptor)
{
  std::array<char, 4096> path{};
  const std::string link = "/proc/self/fd/" + std::to_string(descriptor);
  const std::string full = setting("FULL_AT");
  return !full.empty() && readlink(link.c_str(), path.data(), path.size() - 1) > 0 &&
         std::string(path.data()).find(full) != std::string::npos;
}
} // namespace

extern "C"
{
  int flock(int descriptor, int operation)
  {
    if (setting("FLOCK").empty())
      return original<int(int, int)>("flock")(descriptor, operation);
    errno = ENOSYS;
    return setting("FLOCK") == "local" ? 0 : -1;
  }

  ssize_t pwrite(int descriptor, const void *bytes, size_t n_bytes, off_t offset)
  {
    if (!is_full(descriptor))
      return original<decltype(pwrite)>("pwrite")(descriptor, bytes, n_bytes, offset);
    errno = ENOSPC;
    return -1;
  }

  // The streams of C++ open their files through this.
  FILE *fopen64(const char *path, const char *mode)
  {
    const auto open_stream = original<FILE *(const char *, const char *)>("fopen64");
    if (std::string(path).find(".swc") != std::string::npos && !setting("OPENED").empty())
      if (FILE *list = open_stream(setting("OPENED").c_str(), "a"))
      {
        std::fprintf(list, "%s\n", path);
        std::fclose(list);
      }
    return open_stream(path, mode);
  }
}
