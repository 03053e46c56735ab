#include "fidelity/mesh_outline.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::fidelity
{
namespace
{
std::vector<Vector3> outer_vertices(const Model &model, mesh::SectionRef ref)
{
  const model::Part &part = *model.parts[ref.part].part;
  std::vector<Vector3> points = section_points(model.layout, part, ref.section);
  points.erase(points.begin(),
               points.begin() + model.layout.graded(part.sections[ref.section].grade).outer(0));
  return points;
}

/// The area of the layout's polygon in a circle of radius 1.
double polygon_area(const model::SectionLayout &layout)
{
  double area = 0;
  for (int j = 0; j < layout.n_around; ++j)
    area += std::sin(2 * pi * (layout.theta[layout.next(j)] - layout.theta[j])) / 2;
  return area;
}

/// The area is that of the ring's largest shadow, which no surface that spans it can fall below.
Ring ring_through(const std::vector<Vector3> &vertices, double unit_area)
{
  const auto n = static_cast<double>(vertices.size());
  Vector3 sum = Vector3::Zero(), twice_area = Vector3::Zero();
  Vector3 last = vertices.back() - vertices[0];
  for (const Vector3 &vertex : vertices)
  {
    const Vector3 spoke = vertex - vertices[0];
    sum += spoke;
    twice_area += cross(last, spoke);
    last = spoke;
  }
  Ring ring{vertices[0] + sum / n, twice_area.normalized(),
            std::sqrt(twice_area.norm() / (2 * unit_area))};
  double squared_reach = 0;
  for (const Vector3 &vertex : vertices)
    squared_reach = std::max(squared_reach, (vertex - ring.center).squaredNorm());
  ring.reach = std::sqrt(squared_reach);
  return ring;
}

/// The ring on which a tube starts: at a graft that in the middle of the patch. -1 at a root.
int ring_before(const Model &model, const model::PlacedPart &placed, const model::Tube &tube)
{
  if (tube.first_section == 0 && placed.parent >= 0)
  {
    const model::PlacedPart &parent = model.parts[placed.parent];
    return static_cast<int>(parent.first_section) +
           parent.part->tubes[placed.parent_tube].last_section();
  }
  int first = tube.first_section, last = -1;
  for (const model::LineRef &line : placed.part->sections[tube.first_section].glue)
    if (line.section >= 0)
    {
      first = std::min(first, line.section);
      last = std::max(last, line.section);
    }
  if (last < 0)
    return -1;
  return static_cast<int>(placed.first_section) +
         (tube.start == model::TubeEnd::graft ? (first + last) / 2 : first);
}

/// The host's rings count the wall under a patch already. Takes that from the shares of the tube
/// that starts at ring `first` and ends with the last ring.
void leave_out_host(std::vector<Ring> &rings, std::size_t first)
{
  const Ring &host = rings[rings[first].parent];
  const auto height = [&](std::size_t k)
  { return cross(rings[k].center - host.center, host.normal).norm() - host.radius; };
  for (std::size_t k = first + 1; k < rings.size() && height(k - 1) < 0; ++k)
    rings[k].share = height(k) > 0 ? height(k) / (height(k) - height(k - 1)) : 0;
}

std::vector<Ring> rings_of(const Model &model)
{
  std::vector<Ring> rings;
  rings.reserve(model.n_sections);
  std::vector<double> unit_areas;
  for (int p = 0; p < static_cast<int>(model.parts.size()); ++p)
    for (const model::Tube &tube : model.parts[p].part->tubes)
    {
      const std::size_t first = rings.size();
      for (int section = tube.first_section; section <= tube.last_section(); ++section)
      {
        const int grade = model.parts[p].part->sections[section].grade;
        for (auto next = static_cast<int>(unit_areas.size()); next <= grade; ++next)
          unit_areas.push_back(polygon_area(model.layout.graded(next)));
        Ring ring = ring_through(outer_vertices(model, {p, section}), unit_areas[grade]);
        ring.section = {p, section};
        ring.parent = static_cast<int>(rings.size()) - 1;
        ring.share = 1;
        rings.push_back(ring);
      }
      rings[first].parent = ring_before(model, model.parts[p], tube);
      rings[first].share = 0;
      if (tube.start == model::TubeEnd::graft)
        leave_out_host(rings, first);
    }
  return rings;
}

std::vector<int> ends_of_slices(const std::vector<Ring> &rings)
{
  std::vector<int> ends;
  for (int k = 0; k < static_cast<int>(rings.size()); ++k)
    if (rings[k].share > 0)
      ends.push_back(k);
  return ends;
}

std::vector<cloud::BoundingBox> boxes_of(const std::vector<Ring> &rings,
                                         const std::vector<int> &ends)
{
  std::vector<cloud::BoundingBox> boxes(ends.size());
  for (std::size_t k = 0; k < ends.size(); ++k)
    for (const int ring : {ends[k] - 1, ends[k]})
      boxes[k].add(rings[ring].center, rings[ring].radius);
  return boxes;
}

/// Over the disc between two rings in whose plane the point lies, or else over the nearer ring.
double height_over(const Ring &near, const Ring &far, const Vector3 &point)
{
  const double past_near = (point - near.center).dot(near.normal);
  const double before_far = (far.center - point).dot(far.normal);
  if (past_near > 0 && before_far > 0)
  {
    const double t = past_near / (past_near + before_far);
    return (point - near.center - t * (far.center - near.center)).norm() -
           (near.radius + t * (far.radius - near.radius));
  }
  const bool is_nearer = past_near <= 0 && (before_far > 0 || past_near > before_far);
  const Ring &ring = is_nearer ? near : far;
  const double along = is_nearer ? past_near : before_far;
  const double aside = std::max(cross(point - ring.center, ring.normal).norm() - ring.radius, 0.0);
  return std::sqrt(along * along + aside * aside);
}
} // namespace

MeshOutline::MeshOutline(const Model &model)
    : model(model), rings(rings_of(model)), slice_ends(ends_of_slices(rings)),
      tree(boxes_of(rings, slice_ends))
{
}

cloud::Nearest MeshOutline::nearest(const Vector3 &point) const
{
  const cloud::Nearest slice =
      tree.nearest(point, [&](int k)
                   { return height_over(rings[slice_ends[k] - 1], rings[slice_ends[k]], point); });
  return {slice_ends[slice.object], slice.distance};
}

std::vector<Vector3> MeshOutline::vertices_of(const Ring &ring) const
{
  return outer_vertices(model, ring.section);
}
} // namespace plant_diffusion::fidelity
