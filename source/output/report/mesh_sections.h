#pragma once

#include "fidelity/fidelity.h"
#include "output/report/places.h"
#include <plant_diffusion/mesh/quality.h>

#include <string>
#include <vector>

// The sections of a run's page that tell how the mesh came out. Each adds to `places` what its
// buttons show in the view.
namespace plant_diffusion::html
{
std::string repair_section(const std::vector<Repair> &repairs, Places &places);
std::string overlap_section(const std::vector<Repair> &overlaps, Places &places);
std::string fidelity_section(const fidelity::Fidelity &found, Places &places);
std::string invalid_section(const QualityReport &quality, const std::vector<Vector3> &positions,
                            Places &places);
std::string quality_section(const QualityReport &quality);
/// Empty without junctions.
std::string junction_section(const std::vector<JunctionSummary> &junctions, Places &places);
} // namespace plant_diffusion::html
