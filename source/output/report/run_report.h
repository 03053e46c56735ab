#pragma once

#include "output/report/surface_sample.h"
#include <plant_diffusion/mesh/quality.h>

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace plant_diffusion
{
/// In balance, `root + source` equals `leaves + wall`.
struct ReportFluxes
{
  double root = 0, leaves = 0, wall = 0, source = 0;
};

/// What the page of one run shows. All text is plain; the writer escapes it.
struct RunReport
{
  std::string title;
  /// Why the run failed; empty if it did not.
  std::string error;
  /// Names and values for the table of the run: input files, vertices, iterations, seconds.
  std::vector<std::pair<std::string, std::string>> facts;
  QualityReport quality;
  /// All junctions and repairs, in any order; the page lists the worst and the largest.
  std::vector<JunctionSummary> junctions;
  std::vector<Repair> repairs;
  /// Where parts of the plant pass through each other, and were left so.
  std::vector<Repair> overlaps;
  std::optional<ReportFluxes> fluxes;
  SurfaceSample surface;
  /// The direction that the viewer shows upwards.
  Vector3 up = Vector3::UnitZ();
  /// Paths relative to the page, to link to: results, or the reports of growth stages.
  std::vector<std::string> files;
};

/// Writes one HTML file that needs no network.
void write_run_report(const std::filesystem::path &path, const RunReport &report);
} // namespace plant_diffusion
