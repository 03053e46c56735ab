#pragma once

#include "model/plan/fork_plan.h"
#include "spline/frame.h"

#include <vector>

namespace plant_diffusion::model
{
/// A circular section at which two parts meet. It follows from the nearby skeleton alone, so each
/// part can be built without the other.
struct Joint
{
  Vector3 position;
  spline::Frame frame;
  double radius;
};

/// A joint and its arc length on an axis.
struct Cut
{
  double s;
  Joint joint;
};

/// The joints of each axis, in order along it, clear of its junctions. A joint whose position is
/// `banned` is left out.
std::vector<std::vector<Cut>> place_joints(const std::vector<Axis> &axes,
                                           const std::vector<std::vector<Fork>> &forks,
                                           const CenterlineOptions &options,
                                           const std::vector<Vector3> &banned);
} // namespace plant_diffusion::model
