#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace plant_diffusion
{
struct SweepReportCase
{
  std::string name;
  /// The case's own report, or else its log or folder, relative to the page; may be empty.
  std::string link;
  /// One for each of `SweepReport::keys`.
  std::vector<std::string> values;
  /// A word for the outcome. A case with an `error` is shown as failed.
  std::string status, error;
  /// One for each of `SweepReport::figures`; NaN or left off the end where the case has none.
  std::vector<double> figures;
};

struct SweepReport
{
  std::string title;
  /// The settings that vary.
  std::vector<std::string> keys;
  /// The names of the numbers to compare, such as "cells" and "root flux".
  std::vector<std::string> figures;
  std::vector<SweepReportCase> cases;
};

void write_sweep_report(const std::filesystem::path &path, const SweepReport &report);
} // namespace plant_diffusion
