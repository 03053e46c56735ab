#pragma once

#include "base/counted.h"

#include <chrono>
#include <functional>
#include <string>
#include <vector>

namespace plant_diffusion
{
class Stopwatch
{
public:
  double seconds() const
  {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

private:
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

/// Whole lines without control characters, which read the same on a terminal and in a batch log.
class Log
{
public:
  /// With `shown`, lines also go to the standard output.
  explicit Log(bool shown) : shown(shown) {}

  void line(const std::string &text);
  /// A line for a step that has ended.
  void step(const std::string &name, double seconds, const std::string &result);
  /// A line below or within a step.
  void detail(const std::string &text);
  /// A warning that the log already has is not repeated.
  void warning(const std::string &text);
  /// Is kept for the log file but not shown, since errors go to the standard error.
  void error(const std::string &message);
  /// To be called with the share of a step that is done; it logs that every few seconds.
  std::function<void(double)> progress(const std::string &name);

  /// Appends the lines so far to a file, and each later line as it comes, so that they can be read
  /// during a run and after one that was killed. An empty path ends that.
  void copy_to(const std::string &path);

  const std::string &text() const { return lines; }
  const std::vector<std::string> &warnings() const { return all_warnings; }
  /// Since the log was opened.
  double seconds() const { return watch.seconds(); }

private:
  void keep(const std::string &text);

  bool shown;
  std::string lines, file;
  std::vector<std::string> all_warnings;
  Stopwatch watch;
};
} // namespace plant_diffusion
