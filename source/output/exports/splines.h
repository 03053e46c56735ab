#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

#include <filesystem>

namespace plant_diffusion::exports
{
/// The B-spline volumes with their sections and gluing, as JSON.
void write_splines(const std::filesystem::path &path, const PlantMesh &mesh);
} // namespace plant_diffusion::exports
