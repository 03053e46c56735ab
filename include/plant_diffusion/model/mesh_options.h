#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

#include <cstdint>
#include <optional>

namespace plant_diffusion
{
enum class Strategy
{
  /// Each branch is pruned at its junctions and fitted alone.
  global,
  /// A stem is fitted through its junctions and then split by knot insertion.
  hierarchical
};

enum class FitMethod
{
  least_squares,
  adam
};

struct CenterlineOptions
{
  Strategy strategy = Strategy::global;
  FitMethod fit = FitMethod::least_squares;
  /// 2 to 5.
  int degree = 3;
  /// The largest distance between the points that are fitted; 0 chooses it from the radius.
  double sample_spacing = 0;
  /// Global strategy: with 1 or more, branches are sorted by length into this many quantile bins,
  /// which get from `min_control_points` to `max_control_points`. With 0 the count follows radius
  /// and curvature.
  int n_length_bins = 0;
  int min_control_points = 4, max_control_points = 20;
  /// Hierarchical strategy: the tip of the main axis; by default that of the longest path.
  std::optional<NodeId> main_stem_tip;
  /// Fits free branches in short pieces and decides each junction from its surroundings alone, so
  /// that `PlantMesh::update` stays local. For the global strategy without length bins.
  bool for_growth = false;
};

struct VolumeOptions
{
  /// The inner radius over the outer, from 0 to 0.95; 0 gives solid stems.
  double inner_radius_ratio = 0.5;
  /// 1 to 5 and 2 to 5.
  int radial_degree = 3, circumferential_degree = 3;
  /// More than `radial_degree`.
  int n_radial_control_points = 4;
  /// Even and at least 8; 0 chooses a divisor of the number of circumferential vertices.
  int n_circumferential_control_points = 0;
};

struct GridOptions
{
  /// Even and at least 8; a multiple of 8 for solid stems.
  int n_circumferential_vertices = 16;
  /// Across the wall, or the rind of a solid stem; at least 2.
  int n_radial_vertices = 3;
  /// The distance between sections; 0 chooses it from radius and curvature. Bends and junctions
  /// get closer sections where they need them.
  double axial_spacing = 0;
  /// The fewest sections of a tube; at least 2.
  int min_axial_vertices = 2;
  /// Junctions with a scaled Jacobian below this are optimised or built another way; 0 to 0.6.
  double target_quality = 0.5;
  /// Settings that would give more cells are refused before anything is built.
  std::uint64_t max_cells = 2'000'000'000;
};

struct MeshOptions
{
  CenterlineOptions centerline;
  VolumeOptions volume;
  GridOptions grid;
};

/// A setting of `MeshOptions` that is out of range or does not suit another.
struct OptionFault
{
  /// As in a parameter file, such as "Mesh/Circumferential vertices".
  std::string key;
  std::string cause, remedy;
};

std::optional<OptionFault> find_fault(const MeshOptions &options);
} // namespace plant_diffusion
