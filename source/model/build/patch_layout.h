#pragma once

#include "model/section_layout.h"

#include <vector>

namespace plant_diffusion::model
{
/// Where a lateral would like its patch on a host's wall. Lengths are in the host's parameter, and
/// for `lay_out_patches` in its radii.
struct PatchRequest
{
  double u, theta;
  double length, least_length;
  double host_radius, lateral_radius;
};

/// The grades of the host's sections at a patch, and of the lateral's collar.
struct PatchGrades
{
  int host = 0, lateral = 0;
};

/// As many columns and slices of a host's wall as the lateral's layout is wide and high.
struct Patch
{
  int column;
  /// An index into `PatchLayout::rows`.
  int first_row;
  PatchGrades grades;
};

struct PatchLayout
{
  /// The parameters of the host's sections that patches and transitions need, increasing.
  std::vector<double> rows;
  /// That of each row.
  std::vector<int> grades;
  /// Whether a patch or a transition spans to each row from the one before, or from the tube's
  /// start, so that no section may come between.
  std::vector<bool> spanned;
  /// One for each request.
  std::vector<Patch> patches;
  /// Whether patches are shorter than their least length, for lack of room.
  bool squeezed = false;
  /// Whether they are, or at least those of thin laterals may be too short for good cells.
  bool cramped = false;
};

/// The tube that patches lie on.
struct HostSpan
{
  /// In its radii.
  double length;
  /// At its end the grade is 0.
  int start_grade;
  /// Whether a crowd may give it more lines around.
  bool may_be_refined = true;
};

/// Packs patches that do not overlap on a tube, each as near its request as it can be. Patches side
/// by side share sections; crowded ones are turned, staggered and shortened. There are grades for
/// each request, and transitions lead from one host's grade to the next.
PatchLayout lay_out_patches(const std::vector<PatchRequest> &requests,
                            const std::vector<PatchGrades> &grades, const HostSpan &span,
                            const SectionLayout &layout);
} // namespace plant_diffusion::model
