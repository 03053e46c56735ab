#pragma once

#include "model/section_layout.h"

namespace plant_diffusion::model
{
/// Throws `InputError` for a node that cannot be meshed, or a mesh that would be too large.
/// Returns the slices that it expects, without those that bends and junctions add.
double check_skeleton(const Skeleton &skeleton, const MeshOptions &options,
                      const SectionLayout &layout);

/// Of a plain tube.
double n_cells_of_slice(const SectionLayout &layout);

/// Throws `InputError` if that many cells are more than the options allow.
void check_cell_count(double n_cells, const Skeleton &skeleton, const MeshOptions &options);
} // namespace plant_diffusion::model
