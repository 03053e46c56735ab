#include "fidelity/sizes.h"

#include "model/plan/emergence.h"

#include <cmath>
#include <utility>

namespace plant_diffusion::fidelity
{
using cloud::Cone;

namespace
{
/// In radii: the least step in the search for where an axis comes out, and so its error.
constexpr double least_step = 0.25;
/// The most steps on one edge, which bounds the time for a twin that is thin and long.
constexpr double max_steps = 200;
/// In sums of the radii of a lateral and what hides it. Only so much counts of the length on which
/// it is partly hidden: enough for a narrow fork, whereas a companion and its host are one tube.
constexpr double max_base_length = 3;
/// In radii: an axis is measured by chords at least this long.
constexpr double least_chord = 1;

double volume_of(double length, double start_radius, double end_radius)
{
  return pi / 3 * length *
         (start_radius * start_radius + start_radius * end_radius + end_radius * end_radius);
}

/// For each node, the first branch of its edge's axis.
std::vector<int> axes_of_nodes(const BranchGraph &graph)
{
  std::vector<int> axis_of_branch;
  // Twins have the same order, and only the first of them carries the axis on.
  std::vector<bool> is_continued(graph.branches.size(), false);
  for (const Branch &branch : graph.branches)
  {
    const bool goes_on = branch.parent >= 0 && !is_continued[branch.parent] &&
                         graph.branches[branch.parent].order == branch.order;
    if (goes_on)
      is_continued[branch.parent] = true;
    axis_of_branch.push_back(goes_on ? axis_of_branch[branch.parent]
                                     : static_cast<int>(axis_of_branch.size()));
  }
  std::vector<int> axes;
  axes.reserve(graph.branch_of_node.size());
  for (const int branch : graph.branch_of_node)
    axes.push_back(branch < 0 ? -1 : axis_of_branch[branch]);
  return axes;
}

/// The share of a disc that lies outside another, whose center is at this distance.
double share_outside(double radius, double other, double distance)
{
  if (distance >= radius + other)
    return 1;
  if (distance <= std::abs(radius - other))
    return std::max(1 - other * other / (radius * radius), 0.0);
  const auto segment = [distance](double own, double opposite)
  {
    const double cosine =
        (distance * distance + own * own - opposite * opposite) / (2 * distance * own);
    const double angle = 2 * std::acos(std::clamp(cosine, -1.0, 1.0));
    return own * own * (angle - std::sin(angle)) / 2;
  };
  return 1 - (segment(radius, other) + segment(other, radius)) / (pi * radius * radius);
}

/// How a section lies in the cone that hides it best.
struct Cover
{
  /// Of the center, above the cone's surface.
  double height = cloud::infinity;
  /// The radius of the cone, and the share of the section that is outside it.
  double radius = 0, exposed = 1;
};

/// Only the cones whose nodes are `hiding` count.
template <typename Hiding>
Cover cover_of(const SkeletonOutline &given, const Vector3 &center, double radius,
               const Hiding &hiding)
{
  Cover cover;
  given.tree.visit_near(cloud::BoundingBox().add(center, radius),
                        [&](int k)
                        {
                          const Cone &cone = given.cones[k];
                          if (hiding(given.node_of_cone[k]) && cone.height(center) < cover.height)
                            cover = {cone.height(center), cone.radius_at(cone.project(center))};
                        });
  cover.exposed = share_outside(radius, cover.radius, cover.height + cover.radius);
  return cover;
}

/// Adds to an axis's `base` what shows of an edge before it comes out of the cones whose nodes are
/// `hiding`. Returns the parameter at which it does; 1 if it does not.
template <typename Hiding>
double measure_base(const SkeletonOutline &given, const Cone &edge, const Hiding &hiding,
                    Size &base)
{
  const double length = edge.length();
  const double least = std::max(least_step * edge.radius_at(0.5), length / max_steps);
  for (double s = 0; s < length;)
  {
    const double radius = edge.radius_at(s / length);
    const Cover cover = cover_of(given, edge.at(s / length), radius, hiding);
    if (cover.height > model::exit_height * radius)
      return s / length;
    // Half the depth, so that it does not step past the wall.
    const double step = std::min(std::max(-cover.height / 2, least), length - s);
    base.volume += cover.exposed * volume_of(step, radius, radius);
    if (cover.height >= 0 && base.length < max_base_length * (radius + cover.radius))
      base.length += step;
    s += step;
  }
  return 1;
}

/// The size of an axis beyond its base, which is given edge by edge.
class AxisSize
{
public:
  bool has_begun() const { return begun; }

  void add(const Cone &edge)
  {
    if (!std::exchange(begun, true))
      chord_start = edge.start;
    chord_end = edge.end;
    pending.length += edge.length();
    pending.volume += volume_of(edge.length(), edge.start_radius, edge.end_radius);
    if ((chord_end - chord_start).norm() >= least_chord * edge.end_radius)
    {
      done = total();
      pending = {};
      chord_start = chord_end;
    }
  }

  Size total() const
  {
    if (pending.length == 0)
      return done;
    const double chord = (chord_end - chord_start).norm();
    return {done.length + chord, done.volume + pending.volume * chord / pending.length};
  }

private:
  bool begun = false;
  Vector3 chord_start = Vector3::Zero(), chord_end = Vector3::Zero();
  /// Up to the chord, and along the edges that it spans.
  Size done, pending;
};
} // namespace

Size size_of(const MeshOutline &made)
{
  Size size;
  for (const Ring &far : made.rings)
    if (far.share > 0)
    {
      const Ring &near = made.rings[far.parent];
      const Vector3 step = far.share * (far.center - near.center);
      size.length += step.norm();
      size.volume += volume_of(step.dot(near.normal + far.normal) / 2,
                               far.radius + far.share * (near.radius - far.radius), far.radius);
    }
  return size;
}

Size size_of(const SkeletonOutline &given, const BranchGraph &graph)
{
  const std::vector<int> axis_of = axes_of_nodes(graph);
  const auto rank_of = [&](int node)
  { return std::pair(graph.branches[axis_of[node]].order, axis_of[node]); };

  std::vector<AxisSize> axes(graph.branches.size());
  std::vector<Size> bases(axes.size());
  for (int node = 0; node < static_cast<int>(given.edges.size()); ++node)
  {
    const Cone &edge = given.edges[node];
    if (edge.length() == 0)
      continue;
    AxisSize &axis = axes[axis_of[node]];
    const auto hiding = [&](int other) { return rank_of(other) < rank_of(node); };
    const double t = axis.has_begun() ? 0 : measure_base(given, edge, hiding, bases[axis_of[node]]);
    if (t < 1)
      axis.add({edge.at(t), edge.end, edge.radius_at(t), edge.end_radius});
  }

  Size size;
  for (std::size_t k = 0; k < axes.size(); ++k)
  {
    size.length += bases[k].length + axes[k].total().length;
    size.volume += bases[k].volume + axes[k].total().volume;
  }
  return size;
}
} // namespace plant_diffusion::fidelity
