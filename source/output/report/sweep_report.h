#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace plant_diffusion
{
struct SweepReportCase
{
  std::string name;
  /// The name of its exit status, or "pending". A case with an `error` has failed.
  std::string status, error;
  std::vector<std::string> warnings;
  /// The case's own report, or else its log, relative to the page; may be empty.
  std::string link;
  /// Its thumbnail as the bytes of a PNG, or else as a path relative to the page. Both may be
  /// empty.
  std::string picture, picture_path;

  bool is_pending() const { return status == "pending"; }
};

/// What a column tells of, in the order in which the page shows them.
enum class Topic
{
  label,
  setting,
  result,
  plant,
  mesh,
  run,
  path
};

struct SweepReportColumn
{
  std::string heading;
  Topic topic = Topic::result;
  /// One of these has an entry for each case. A number is NaN where the case has none.
  std::vector<std::string> texts;
  std::vector<double> numbers;
  /// What an empty text stands for: the default of a key.
  std::string when_empty = {};
};

/// All text is plain; the writer escapes it.
struct SweepReport
{
  std::string title;
  /// Those about the whole sweep.
  std::vector<std::string> warnings;
  std::vector<SweepReportCase> cases;
  std::vector<SweepReportColumn> columns;
};

void write_sweep_report(const std::filesystem::path &path, const SweepReport &report);
} // namespace plant_diffusion
