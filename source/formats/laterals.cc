#include "formats/laterals.h"
#include "formats/segment_search.h"

#include <algorithm>

namespace plant_diffusion
{
namespace
{
/// A lateral that meets the edge ending at `node`, at the share `t` of its length.
struct Joint
{
  int node;
  double t;
  int lateral;
};

std::vector<Joint> find_joints(const Draft &draft, const std::vector<Axis> &axes)
{
  std::vector<Joint> joints;
  for (const Axis &axis : axes)
  {
    if (axis.laterals.empty())
      continue;
    // The first segment has no length, and stands for the first node.
    std::vector<SegmentSearch::Segment> segments;
    segments.reserve(axis.nodes.size());
    for (std::size_t i = 0; i < axis.nodes.size(); ++i)
      segments.push_back({draft.nodes[axis.nodes[i > 0 ? i - 1 : 0]].position,
                          draft.nodes[axis.nodes[i]].position});
    const SegmentSearch search(std::move(segments));
    for (const int lateral : axis.laterals)
    {
      const SegmentSearch::Hit hit = search.nearest(draft.nodes[lateral].position);
      joints.push_back({axis.nodes[hit.segment], hit.t, lateral});
    }
  }
  std::sort(joints.begin(), joints.end(),
            [](const Joint &a, const Joint &b)
            { return std::tie(a.node, a.t, a.lateral) < std::tie(b.node, b.t, b.lateral); });
  return joints;
}

/// Removes the first node of each lateral that only repeats the point that it is joined to.
void drop_repeated_points(Draft &draft, const std::vector<bool> &repeats)
{
  std::vector<int> parents, kept;
  parents.reserve(draft.nodes.size());
  for (const DraftNode &node : draft.nodes)
    parents.push_back(node.parent);
  for (const int i : parents_first(parents))
  {
    if (int &parent = draft.nodes[i].parent; parent >= 0 && repeats[parent])
      parent = draft.nodes[parent].parent;
    if (!repeats[i])
      kept.push_back(i);
  }
  draft.keep(kept);
}

bool continues(const Cylinder &cylinder, const Cylinder &parent)
{
  if (cylinder.start == parent.end)
    return true;
  if (parent.extension)
    return *parent.extension == cylinder.link.id ||
           (*parent.extension == 0 && parent.branch && parent.branch == cylinder.branch);
  return (cylinder.start - parent.end).norm() <= 0.1 * (parent.end - parent.start).norm();
}
} // namespace

void Axis::extend(Draft &draft, const Vector3 &position, double radius, std::size_t line)
{
  nodes.push_back(
      draft.add(draft.new_id(), position, radius, nodes.empty() ? -1 : nodes.back(), line));
}

void join_laterals(Draft &draft, const std::vector<Axis> &axes)
{
  // A joint this close to a node, as a share of the edge, uses that node.
  constexpr double snap = 0.02;
  const std::vector<Joint> joints = find_joints(draft, axes);
  std::vector<DraftNode> &nodes = draft.nodes;
  std::vector<bool> repeats(nodes.size() + joints.size());
  double t_behind = 0; // of the parent of the current edge's node, which splitting replaces
  for (std::size_t j = 0; j < joints.size(); ++j)
  {
    const auto [node, t, lateral] = joints[j];
    if (j == 0 || joints[j - 1].node != node)
      t_behind = 0;
    if (t < 1 - snap && t > t_behind + snap)
    {
      const DraftNode from = nodes[nodes[node].parent], to = nodes[node];
      const double share = (t - t_behind) / (1 - t_behind);
      const double radius = from.radius > 0 && to.radius > 0
                                ? from.radius + share * (to.radius - from.radius)
                                : to.radius;
      const int added =
          draft.add(draft.new_id(), from.position + share * (to.position - from.position), radius,
                    to.parent, to.line);
      nodes[added].plant = to.plant;
      nodes[node].parent = added;
      t_behind = t;
    }
    const int joint = t < 1 - snap ? nodes[node].parent : node;
    nodes[lateral].parent = joint;
    const double gap = (nodes[lateral].position - nodes[joint].position).norm();
    repeats[lateral] = gap == 0;
    if (gap > 0)
      draft.report(lateral, "joined_lateral", gap);
  }
  drop_repeated_points(draft, repeats);
}

void add_cylinders(Draft &draft, const std::vector<Cylinder> &cylinders)
{
  std::vector<Link> links;
  links.reserve(cylinders.size());
  for (const Cylinder &cylinder : cylinders)
  {
    links.push_back(cylinder.link);
    draft.add(cylinder.link.id, cylinder.end, cylinder.radius, -1, cylinder.link.line);
  }
  const std::vector<int> parents = resolve_parents(draft.input, links, "cylinder");

  std::vector<Axis> axes(cylinders.size());
  for (std::size_t i = 0; i < cylinders.size(); ++i)
  {
    const Cylinder &cylinder = cylinders[i];
    int start = parents[i];
    if (start >= 0 && cylinder.start.allFinite() && continues(cylinder, cylinders[start]))
    {
      const double gap = (cylinder.start - cylinders[start].end).norm();
      if (gap > 1e-6 * (cylinder.end - cylinder.start).norm())
        draft.report(i, "closed_gap", gap);
    }
    else
    {
      start = draft.add(draft.new_id(), cylinder.start, cylinder.radius, -1, cylinder.link.line);
      if (parents[i] >= 0)
        axes[parents[i]].laterals.push_back(start);
    }
    draft.nodes[i].parent = start;
    axes[i].nodes = {start, int(i)};
  }
  join_laterals(draft, axes);
}
} // namespace plant_diffusion
