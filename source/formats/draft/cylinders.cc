#include "formats/draft/cylinders.h"
#include "formats/draft/laterals.h"

namespace plant_diffusion::formats
{
namespace
{
/// Where the file does not tell, a cylinder continues its parent if it starts within this share of
/// the parent's length from its end. Cylinders are fitted one by one and so miss each other a
/// little; more would pull laterals to the end.
constexpr double max_continuing_gap = 0.1;

/// A gap below this share of the cylinder's length is rounding, and is closed without a repair.
constexpr double rounding_gap = 1e-6;

bool continues(const Cylinder &cylinder, const Cylinder &parent)
{
  if (cylinder.start == parent.end)
    return true;
  if (parent.extension)
    return *parent.extension == cylinder.link.id ||
           (*parent.extension == 0 && parent.branch && parent.branch == cylinder.branch);
  return (cylinder.start - parent.end).norm() <=
         max_continuing_gap * (parent.end - parent.start).norm();
}
} // namespace

void add_cylinders(SkeletonDraft &draft, const std::vector<Cylinder> &cylinders)
{
  std::vector<ParentLink> links;
  links.reserve(cylinders.size());
  for (const Cylinder &cylinder : cylinders)
  {
    links.push_back(cylinder.link);
    draft.add(cylinder.link.id, cylinder.end, cylinder.radius, -1, cylinder.link.line);
  }
  const std::vector<int> parents = resolve_parents(draft.input, links, "cylinder");

  std::vector<DraftAxis> axes(cylinders.size());
  for (std::size_t i = 0; i < cylinders.size(); ++i)
  {
    const Cylinder &cylinder = cylinders[i];
    int start = parents[i];
    if (start >= 0 && cylinder.start.allFinite() && continues(cylinder, cylinders[start]))
    {
      const double gap = (cylinder.start - cylinders[start].end).norm();
      if (gap > rounding_gap * (cylinder.end - cylinder.start).norm())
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
} // namespace plant_diffusion::formats
