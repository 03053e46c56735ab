#pragma once

#include <plant_diffusion/base/vector.h>

namespace plant_diffusion
{
/// The unit vector along `tangent` x `up`, for a unit `tangent`. A coordinate axis stands in for an
/// `up` that is nearly parallel to it.
Vector3 perpendicular(const Vector3 &tangent, const Vector3 &up);
} // namespace plant_diffusion
