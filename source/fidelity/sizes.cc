#include "fidelity/sizes.h"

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
  for (const Branch &branch : graph.branches)
  {
    const bool goes_on = branch.parent >= 0 && graph.branches[branch.parent].order == branch.order;
    axis_of_branch.push_back(goes_on ? axis_of_branch[branch.parent]
                                     : static_cast<int>(axis_of_branch.size()));
  }
  std::vector<int> axes;
  axes.reserve(graph.branch_of_node.size());
  for (const int branch : graph.branch_of_node)
    axes.push_back(branch < 0 ? -1 : axis_of_branch[branch]);
  return axes;
}

/// The size of an axis, which is given edge by edge.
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

/// The parameter at which an edge comes out of all cones whose nodes are `hiding`; 1 if it does
/// not.
template <typename Hiding>
double find_exit(const SkeletonOutline &given, const Cone &edge, const Hiding &hiding)
{
  const double length = edge.length();
  const double step = std::max(least_step * edge.radius_at(0.5), length / max_steps);
  for (double s = 0; s < length;)
  {
    const Vector3 point = edge.at(s / length);
    double depth = 0;
    given.tree.visit_near(cloud::BoundingBox().add(point),
                          [&](int k)
                          {
                            if (hiding(given.node_of_cone[k]))
                              depth = std::max(depth, -given.cones[k].height(point));
                          });
    if (depth == 0)
      return s / length;
    s += std::max(depth, step);
  }
  return 1;
}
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
  for (int node = 0; node < static_cast<int>(given.edges.size()); ++node)
  {
    const Cone &edge = given.edges[node];
    if (edge.length() == 0)
      continue;
    AxisSize &axis = axes[axis_of[node]];
    const double t =
        axis.has_begun()
            ? 0
            : find_exit(given, edge, [&](int other) { return rank_of(other) < rank_of(node); });
    if (t < 1)
      axis.add({edge.at(t), edge.end, edge.radius_at(t), edge.end_radius});
  }

  Size size;
  for (const AxisSize &axis : axes)
  {
    size.length += axis.total().length;
    size.volume += axis.total().volume;
  }
  return size;
}
} // namespace plant_diffusion::fidelity
