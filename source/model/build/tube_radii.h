#pragma once

#include "model/build/centerline.h"

#include <vector>

namespace plant_diffusion::model
{
/// The largest bend of a tube. It folds at 1, and the bend is measured only at points.
inline constexpr double max_bend = 0.92;

/// Gives a centerline the radii of the samples, as far as a tube around its curve can have them,
/// and the knots that such a tube needs. The curve keeps its shape.
void fit_radii(Centerline &centerline, const std::vector<spline::CenterlineSample> &samples,
               const spline::EndTangents &ends);
} // namespace plant_diffusion::model
