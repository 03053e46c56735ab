#pragma once

#include "model/section_layout.h"

#include <vector>

namespace plant_diffusion::model
{
/// Where a lateral would like its patch on a host's wall. Lengths are in the host's parameter.
struct PatchRequest
{
  double u, theta;
  double length, least_length;
  double host_radius, lateral_radius;
};

/// `SectionLayout::width` columns by `SectionLayout::height` slices of a host's wall.
struct Patch
{
  int column;
  /// An index into `PatchLayout::rows`.
  int first_row;
};

struct PatchLayout
{
  /// The parameters of the host's sections that patches need, increasing.
  std::vector<double> rows;
  /// Whether a patch spans from each row to the next, so that no section may come between.
  std::vector<bool> spanned;
  /// One for each request.
  std::vector<Patch> patches;
  /// Whether patches are shorter than their least length, for lack of room.
  bool squeezed = false;
};

/// Packs patches that do not overlap between two parameters, each as near its request as it can be.
/// Patches side by side share sections; crowded ones are turned, staggered and shortened.
PatchLayout lay_out_patches(const std::vector<PatchRequest> &requests, double from, double to,
                            const SectionLayout &layout);
} // namespace plant_diffusion::model
