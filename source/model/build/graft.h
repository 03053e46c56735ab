#pragma once

#include "model/build/centerline.h"
#include "model/build/fallback.h"
#include "model/build/patch_layout.h"
#include "model/plan/plan.h"

#include <vector>

namespace plant_diffusion::model
{
/// The sections that lead from the rim of a patch to a lateral's first circular section.
struct Collar
{
  /// The layout's points for each. The first is the rim.
  std::vector<std::vector<Vector3>> sections;
  /// The circle that follows the last of them.
  Joint top;
  /// The arc length on the lateral's polyline at which it leads out.
  double exit;
  /// How far the base is from where the skeleton has it.
  double shift;
};

/// A lateral that grows from a patch of its host's wall. The host stays whole.
class Graft
{
public:
  /// The patch has `layout.width` of the host's `host_layout.n_around` columns.
  Graft(const Centerline &host_centerline, const spline::SplineVolume &host_volume,
        const PartAxis &lateral, const GraftStyle &style, const SectionLayout &layout,
        const SectionLayout &host_layout);

  const PatchRequest &request() const { return requested; }
  Collar make_collar(const Patch &patch, const PatchLayout &patches) const;

private:
  struct Site;
  struct Base;

  Site site_at(double u, double theta) const;
  double margin(double radius, double host_radius) const;
  Base fit_base(double u_first, double u_last, double theta_middle) const;
  Vector3 below(double u, double theta, double share) const;

  const Centerline &centerline;
  const spline::SplineVolume &volume;
  const PartAxis &lateral;
  GraftStyle style;
  const SectionLayout &layout, &host_layout;
  /// Half the angle that a patch spans.
  double half_angle;
  PatchRequest requested{};
  /// The semi-axes that the base asks for, around and along the host.
  double base_width = 0, base_length = 0;
  double exit = 0;
};

/// The samples of a lateral up to arc length `to`, led from the top of its collar back to its
/// polyline.
std::vector<spline::CenterlineSample>
samples_from_collar(const PartAxis &lateral, const Collar &collar, double to, double bend);
} // namespace plant_diffusion::model
