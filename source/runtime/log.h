#pragma once

#include <chrono>
#include <functional>
#include <string>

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
  void warning(const std::string &text);
  /// Is kept for the log file but not shown, since errors go to the standard error.
  void error(const std::string &message);
  /// To be called with the share of a step that is done; it logs that every few seconds.
  std::function<void(double)> progress(const std::string &name);

  const std::string &text() const { return lines; }
  /// Since the log was opened.
  double seconds() const { return watch.seconds(); }

private:
  bool shown;
  std::string lines;
  Stopwatch watch;
};

/// Such as "1 cell" and "2 cells".
std::string counted(std::size_t n, const std::string &noun);
} // namespace plant_diffusion
