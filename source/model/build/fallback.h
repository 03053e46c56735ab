#pragma once

namespace plant_diffusion::model
{
/// Each axis is built with a fallback level. At `as_fork` it joins its planned fork; from 0 on it
/// is grafted, and the higher the fallback level the more upright its base and the wider its bends.
inline constexpr int as_fork = -1, max_fallback_level = 4;

/// How closely a graft follows its skeleton, against how safe its cells are.
struct GraftStyle
{
  /// The tangent of the largest angle between the lateral's base and the normal of the wall.
  double max_tilt;
  /// A factor on the radius of the base.
  double narrowing;
};

/// How an axis is built at one fallback level.
struct Style
{
  GraftStyle graft;
  /// The largest bend on the axis, and on its host around its patch, where a bend would squeeze or
  /// stretch the collar. Both leave room for the fit's error below 1, at which a tube folds.
  double bend, host_bend;
};

const Style &style_of(int level);

/// Whether there is a next level that is worth its neck to an axis whose cells have this quality.
bool may_fall_back(int level, double quality, double target_quality);
} // namespace plant_diffusion::model
