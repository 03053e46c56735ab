#pragma once

#include "output/exports/exports.h"
#include "output/surface.h"

#include <array>
#include <filesystem>
#include <string>

namespace plant_diffusion
{
template <typename Kind>
struct NamedSet
{
  Kind kind;
  const char *name;
};

inline constexpr std::array<NamedSet<Boundary>, 4> boundary_sets{
    {{Boundary::root, "root"},
     {Boundary::leaves, "leaves"},
     {Boundary::inner_wall, "inner_wall"},
     {Boundary::outer_wall, "outer_wall"}}};

inline constexpr std::array<NamedSet<Material>, 2> material_sets{
    {{Material::rind, "rind"}, {Material::pith, "pith"}}};

/// The number of a set. It is never 0, which Gmsh reads as no group.
constexpr int tag_of(Boundary boundary)
{
  return boundary == Boundary::outer_wall ? 4 : static_cast<int>(boundary);
}

constexpr int tag_of(Material material)
{
  return static_cast<int>(material) + 1;
}

/// A whole mesh, so that positions in it are the numbers of its vertices and cells.
struct WholeMesh : MeshPiece
{
  std::vector<BoundaryFace> faces;
};

// `title` is one short line for a comment.

void write_gmsh(const std::filesystem::path &path, const WholeMesh &mesh, GmshVersion version);
void write_abaqus(const std::filesystem::path &path, const WholeMesh &mesh,
                  const std::string &title);
/// Writes the files of `export_file_names(ExportFormat::xdmf)`.
void write_xdmf(const std::filesystem::path &folder, const WholeMesh &mesh);
void write_ply(const std::filesystem::path &path, const Surface &surface, const std::string &title);
void write_splines(const std::filesystem::path &path, const PlantMesh &mesh);
} // namespace plant_diffusion
