#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

#include <filesystem>

namespace plant_diffusion::exports
{
/// The B-spline volumes with their sections and gluing, as JSON. Points are less `origin`.
void write_splines(const std::filesystem::path &path, const PlantMesh &mesh, const Vector3 &origin);
} // namespace plant_diffusion::exports
