#include "runtime/log.h"

#include "base/escape.h"
#include "base/turn.h"

#include <algorithm>
#include <cstdio>
#include <fstream>

namespace plant_diffusion
{
namespace
{
/// The columns of a step's line. Details start below its result.
constexpr int name_width = 9, seconds_width = 8;
constexpr std::string_view after_seconds = " s  ";

/// On NFS, two machines that append at once overwrite each other, so each closes the file within
/// its turn. A disk that takes no more is reported when the results are written.
void append(const std::string &path, const std::string &text)
{
  if (path.empty() || text.empty())
    return;
  const Turn turn(path);
  std::ofstream(path, std::ios::app | std::ios::binary) << text;
}
} // namespace

void Log::line(const std::string &text)
{
  const std::string whole = single_line(text) + '\n';
  keep(whole);
  if (!shown)
    return;
  std::fputs(whole.c_str(), stdout);
  std::fflush(stdout);
}

void Log::step(const std::string &name, double seconds, const std::string &result)
{
  char start[64];
  std::snprintf(start, sizeof(start), "%-*s%*.2f", name_width, name.c_str(), seconds_width,
                seconds);
  line(start + std::string(after_seconds) + result);
}

void Log::detail(const std::string &text)
{
  line(std::string(name_width + seconds_width + after_seconds.size(), ' ') + text);
}

void Log::warning(const std::string &text)
{
  if (std::count(all_warnings.begin(), all_warnings.end(), text) > 0)
    return;
  all_warnings.push_back(text);
  line("warning: " + text);
}

void Log::error(const std::string &message)
{
  keep(message + '\n');
}

void Log::copy_to(const std::string &path)
{
  file = path;
  append(file, lines);
}

void Log::keep(const std::string &text)
{
  lines += text;
  append(file, text);
}

std::function<void(double)> Log::progress(const std::string &name)
{
  // Often enough to show life, and seldom enough to keep a batch log short.
  constexpr double seconds_between_lines = 5;
  return [this, name, start = seconds(), last = seconds()](double share) mutable
  {
    if (seconds() < last + seconds_between_lines)
      return;
    last = seconds();
    step(name, last - start, std::to_string(static_cast<int>(100 * share)) + "% done");
  };
}
} // namespace plant_diffusion
