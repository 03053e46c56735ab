#pragma once

#include "fidelity/fidelity.h"
#include "output/report/surface_sample.h"
#include <plant_diffusion/mesh/quality.h>

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace plant_diffusion
{
/// What the page of one run shows. All text is plain; the writer escapes it.
struct RunReport
{
  std::string title;
  /// Why the run failed; empty if it did not.
  std::string error;
  /// Names and values for the table of the run: input files, vertices, seconds.
  std::vector<std::pair<std::string, std::string>> facts;
  /// Names and values of what was solved for.
  std::vector<std::pair<std::string, std::string>> figures;
  QualityReport quality;
  /// All junctions and repairs, in any order; the page lists the worst and the largest.
  std::vector<JunctionSummary> junctions;
  std::vector<Repair> repairs;
  /// Where parts of the plant pass through each other, and were left so.
  std::vector<Repair> overlaps;
  /// Nothing for an invalid mesh.
  std::optional<fidelity::Fidelity> fidelity;
  SurfaceSample surface;
  /// One for each of `surface.fields`.
  std::vector<std::string> field_names;
  /// The direction that the viewer shows upwards.
  Vector3 up = Vector3::UnitZ();
  /// Paths relative to the page, to link to: results, or the reports of growth stages.
  std::vector<std::string> files;
};

/// Writes one HTML file that needs no network.
void write_run_report(const std::filesystem::path &path, const RunReport &report);
} // namespace plant_diffusion
