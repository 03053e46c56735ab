#include "formats/draft/cylinders.h"
#include "base/escape.h"
#include "formats/draft/cylinder_parents.h"
#include "formats/draft/laterals.h"
#include "formats/draft/loose_pieces.h"

#include <unordered_map>

namespace plant_diffusion::formats
{
namespace
{
/// Where no extension tells, any cylinder that starts within this share of its parent's length from
/// the parent's end starts there. Cylinders are fitted one by one and so miss each other a little;
/// more would pull laterals to the end.
constexpr double max_continuing_gap = 0.1;

/// A gap below this share of the cylinder's length is rounding, and is closed without a repair.
constexpr double rounding_gap = 1e-6;

/// How far the length of an axis may be from 1. It allows for components of two decimals.
constexpr double axis_tolerance = 0.05;

/// Whether the file puts the two on one axis; nothing if it does not tell.
std::optional<bool> share_axis(const Cylinder &child, const Cylinder &parent)
{
  if (child.branch && parent.branch)
    return child.branch == parent.branch && child.order == parent.order;
  if (parent.extension)
    return parent.extension == child.link.id;
  if (child.position && parent.position)
    return *child.position == *parent.position + 1;
  if (child.order && parent.order)
    return child.order == parent.order;
  return std::nullopt;
}

/// Whether a cylinder lies as the next one of a branch does, however the two overlap or are offset:
/// it starts beside or beyond the parent's far half, ends beyond the parent, and carries on in
/// about the same direction.
bool lies_in_line(const Cylinder &child, const Cylinder &parent, bool is_only_child)
{
  // The cosines of 45 degrees, and of 80 for a cylinder that has no rival.
  constexpr double min_straightness = 0.7, min_lone_straightness = 0.17;
  // A cylinder that is thinner than this share of its parent is a lateral, if there are others.
  constexpr double min_radius_share = 0.5;
  const Vector3 along = parent.end - parent.start, own = child.end - child.start;
  const double straightness = along.normalized().dot(own.normalized());
  if ((child.start - (parent.start + parent.end) / 2).dot(along) < 0 ||
      (child.end - parent.end).dot(along) <= 0)
    return false;
  if (is_only_child)
    return straightness >= min_lone_straightness;
  return straightness >= min_straightness && child.radius >= min_radius_share * parent.radius;
}

/// For each cylinder, the child that continues it, or -1. Of several that could, it is the one
/// that starts nearest to its end.
std::vector<int> find_successors(const std::vector<Cylinder> &cylinders,
                                 const std::vector<int> &parents)
{
  std::vector<int> n_children(cylinders.size()), successors(cylinders.size(), -1);
  for (const int parent : parents)
    if (parent >= 0)
      ++n_children[parent];
  for (int i = 0; i < int(cylinders.size()); ++i)
  {
    const int p = parents[i];
    if (p < 0)
      continue;
    const Cylinder &child = cylinders[i], &parent = cylinders[p];
    bool could = false;
    if (parent.extension.value_or(0) != 0)
      could = parent.extension == child.link.id;
    else if (parent.extension || parent.branch || parent.position)
      could = share_axis(child, parent).value_or(false);
    else
      could = (child.order && child.order == parent.order) ||
              lies_in_line(child, parent, n_children[p] == 1);
    const auto gap = [&](int c) { return (cylinders[c].start - parent.end).norm(); };
    if (could && (successors[p] < 0 || gap(i) < gap(successors[p])))
      successors[p] = i;
  }
  return successors;
}

bool starts_at_end(const Cylinder &child, const Cylinder &parent)
{
  const double reach =
      parent.extension ? 0 : max_continuing_gap * (parent.end - parent.start).norm();
  return (child.start - parent.end).norm() <= reach;
}

/// Gives the nodes at the cylinders' ends the axes that the file has.
void number_axes(SkeletonDraft &draft, const std::vector<Cylinder> &cylinders,
                 const std::vector<int> &parents)
{
  for (const int i : parents_first(parents))
  {
    const int p = parents[i];
    if (p >= 0 && share_axis(cylinders[i], cylinders[p]).value_or(false))
      draft.nodes[i].axis = draft.nodes[p].axis;
    else if (const Cylinder &own = cylinders[i];
             own.branch || own.extension || own.position || own.order)
      draft.nodes[i].axis = draft.new_axis();
  }
}

/// Adds the nodes at which cylinders start. A base that the file names keeps its id.
class Starts
{
public:
  Starts(SkeletonDraft &draft, const std::vector<Cylinder> &cylinders, Parents kind)
      : draft(draft), cylinders(cylinders), are_named(kind == Parents::nodes)
  {
    if (are_named)
      for (const Cylinder &cylinder : cylinders)
        draft.reserve_id(cylinder.link.parent);
  }

  int add(int index, bool is_root)
  {
    const Cylinder &cylinder = cylinders[index];
    const bool is_named = are_named && is_root && cylinder.link.parent != no_parent;
    if (const auto known = bases.find(cylinder.link.parent); is_named && known != bases.end())
      return known->second;
    const int node =
        draft.add_computed(is_named ? cylinder.link.parent : draft.new_id(), cylinder.start,
                           cylinder.start_radius.value_or(cylinder.radius), -1, cylinder.link.line);
    draft.nodes[node].axis = draft.nodes[index].axis;
    draft.nodes[node].plant = draft.nodes[index].plant;
    if (is_named)
      bases.emplace(cylinder.link.parent, node);
    return node;
  }

private:
  SkeletonDraft &draft;
  const std::vector<Cylinder> &cylinders;
  bool are_named;
  std::unordered_map<NodeId, int> bases;
};
} // namespace

void Cylinder::set_end(const Input &input, double length, const Vector3 &axis)
{
  constexpr int n_digits = 3; // enough to show what is wrong
  end = start;
  if (length == 0)
    return;
  const double norm = axis.norm();
  if (!(length > 0 && norm > 0 && length <= largest_coordinate && norm <= largest_coordinate))
    input.fail(link.line,
               "cylinder " + std::to_string(link.id) + " has the length " + exact_number(length) +
                   " and an axis of length " + rounded_number(norm, n_digits),
               "Give it a length of 0 or more and an axis of length 1, or remove it.");
  const bool is_unit = std::abs(norm - 1) < axis_tolerance;
  end += length * (is_unit ? axis : Vector3(axis / norm));
  end_shift = is_unit ? 0 : length * std::abs(norm - 1);
}

void add_cylinders(SkeletonDraft &draft, const std::vector<Cylinder> &cylinders,
                   const CylinderRules &rules)
{
  for (const Cylinder &cylinder : cylinders)
  {
    draft.check_position(cylinder.start, "the start of cylinder", cylinder.link.id,
                         cylinder.link.line);
    const int node =
        draft.add_computed(cylinder.link.id, cylinder.end, cylinder.radius, -1, cylinder.link.line);
    draft.written_points.push_back(rules.runs_backwards ? cylinder.end : cylinder.start);
    draft.nodes[node].plant += cylinder.plant;
    if (cylinder.end_shift > 0)
      draft.report(node, "rescaled_axis", cylinder.end_shift);
  }
  const CylinderParents given = find_parents(draft.input, cylinders, rules.parents);
  const std::vector<int> successors = find_successors(cylinders, given.parents);
  const std::vector<int> parents = attach_loose_pieces(draft, cylinders, given, rules);
  number_axes(draft, cylinders, parents);

  Starts starts(draft, cylinders, rules.parents);
  std::vector<DraftAxis> axes(cylinders.size());
  for (int i = 0; i < int(cylinders.size()); ++i)
  {
    const Cylinder &cylinder = cylinders[i];
    int start = given.parents[i];
    if (start >= 0 && (rules.parents == Parents::nodes || successors[start] == i ||
                       starts_at_end(cylinder, cylinders[start])))
    {
      const double gap = (cylinder.start - cylinders[start].end).norm();
      if (gap > rounding_gap * (cylinder.end - cylinder.start).norm())
        draft.report(i, "closed_gap", gap);
    }
    else
    {
      start = starts.add(i, parents[i] < 0);
      const bool is_piece = given.parents[i] < 0 && rules.parents != Parents::none;
      if (parents[i] >= 0)
        (is_piece ? axes[parents[i]].pieces : axes[parents[i]].laterals).push_back(start);
    }
    draft.nodes[i].parent = start;
    axes[i].nodes = {start, i};
  }
  join_laterals(draft, axes);
  join_shared_starts(draft);
}
} // namespace plant_diffusion::formats
