#pragma once

#include "app/settings/settings.h"
#include "runtime/team.h"

#include <cmath>
#include <string>

namespace plant_diffusion::app
{
/// The memory of all ranks together.
struct MemoryAllowance
{
  double n_bytes = 0;
  /// Such as "the machine".
  std::string giver;
  /// What the leader may take while the others wait, on its own machine.
  double n_leader_bytes = HUGE_VAL;
};

/// The ranks get equal shares of the work, so the one with the least memory decides. Collective.
MemoryAllowance find_allowance(const Team &world);

/// That of the settings if they give one.
MemoryAllowance allowance_for(const Settings &settings, const MemoryAllowance &found);

/// Of an unrefined mesh.
struct MeshSize
{
  double n_cells = 0, n_sections = 0;
};

MeshSize size_of(const PlantMesh &mesh);

/// Before meshing, without the closer sections of bends and junctions. Throws `InputError` for a
/// skeleton that cannot be meshed.
MeshSize estimate_mesh_size(const Skeleton &skeleton, const MeshOptions &options);

/// What a run will take at its largest, on all of its ranks together.
struct RunSize
{
  /// 0 if nothing is solved.
  double n_cells_to_solve = 0;
  double n_bytes = 0;
  /// The part of that which the leader takes alone.
  double n_export_bytes = 0;
};

/// A run whose size is to be judged.
struct PlannedRun
{
  const Settings &settings;
  bool mesh_only;
  MeshSize mesh;
  int n_ranks;

  RunSize size() const;
  /// For the log.
  std::string describe(const MemoryAllowance &allowed) const;
  /// Throws `InputError` if it has more cells than the settings allow, or needs more memory.
  void check(const MemoryAllowance &allowed) const;
};
} // namespace plant_diffusion::app
