#include "mesh/cell_map.h"

#include "mesh/slices.h"
#include "model/slice.h"

#include <plant_diffusion/base/hexahedron.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace plant_diffusion::mesh
{
namespace
{
Vector3 on_disc(double r, double theta)
{
  return {r * std::cos(2 * pi * theta), r * std::sin(2 * pi * theta), 0};
}

/// The shape of one cell.
class CellMap
{
public:
  CellMap(const Model &model, MeshIndex index)
      : layout(model.layout), slice(find_slice(model, index)), part(*model.parts[slice.part].part),
        tube(part.tubes[part.sections[slice.section].tube]),
        in_collar(slice.section < tube.first_section + tube.n_collar_sections)
  {
    std::tie(stack, layer) = model::Slice(layout, part, slice.section)
                                 .locate(static_cast<int>(index - cells_of(model, slice).begin));
    for (int end = 0; end < 2; ++end)
      find_parameters(end);
    for (int end = 0; end < 2; ++end)
      find_moves(end);
  }

  Vector3 at(const Vector3 &reference, Collars collars) const
  {
    if (!in_collar)
      return on_volume(reference) + trilinear(moves, reference);
    if (collars == Collars::straight)
      return trilinear(moves, reference);
    const int step = slice.section - tube.first_section;
    const double z = reference.z(), share = (1 - z) * rim_share(step) + z * rim_share(step + 1);
    return trilinear(moves, reference) +
           (share * bulge_of_rim(reference) + (1 - share) * bulge_of_top(reference));
  }

private:
  /// Of the way through the wall.
  double across(double x) const { return (layer + x) / (layout.n_radial - 1); }

  const model::Section &section_at(int end) const
  {
    return part.sections[stack.faces[end].section];
  }

  void find_parameters(int end)
  {
    const model::SectionLayout &own = layout.graded(section_at(end).grade);
    const std::array<int, 4> &lines = stack.faces[end].lines;
    for (int v = 0; v < 4; ++v)
    {
      const double r = own.r[lines[v]], theta = own.theta[lines[v]];
      const bool closes_ring = stack.is_wall && lines[v] < lines[0];
      parameters[4 * end + v] = {r, closes_ring ? 1 : theta, 0};
      if (layout.solid)
        disc[4 * end + v] = on_disc(r, theta);
    }
  }

  /// The point of the volume's section at `u` that has the r and theta of a reference point.
  Vector3 on_section(const Vector3 &at, double u) const
  {
    const Vector3 inner = trilinear(parameters, at);
    const double r = inner[0], theta = inner[1];
    if (!layout.solid)
      return tube.volume.at(theta, u).at(r + across(at.x()) * (1 - r));
    // The core's edges are straight on the unit disc, and the wall leads from them to its circle.
    Vector3 point = trilinear(disc, at);
    if (stack.is_wall)
      point += across(at.x()) * (on_disc(1, theta) - point);
    return tube.volume.at(std::atan2(point.y(), point.x()) / (2 * pi), u).at(point.norm());
  }

  Vector3 on_volume(const Vector3 &at) const
  {
    return on_section(at, section_at(0).u + at.z() * (section_at(1).u - section_at(0).u));
  }

  void find_moves(int end)
  {
    const std::array<Vector3, 4> corners{Vector3(0, 0, end), Vector3(1, 0, end), Vector3(1, 1, end),
                                         Vector3(0, 1, end)};
    std::fill_n(&moves[4 * end], 4, Vector3::Zero());
    if (!in_collar && section_at(end).points.empty())
      return;
    const std::vector<Vector3> points = section_points(layout, part, stack.faces[end].section);
    const model::SectionLayout &own = layout.graded(section_at(end).grade);
    for (int v = 0; v < 4; ++v)
    {
      const int line = stack.faces[end].lines[v];
      Vector3 &move = moves[4 * end + v] = points[line];
      if (stack.is_wall)
        move = spline::WallLine{move, points[own.outer(line)]}.at(across(corners[v].x()));
      if (!in_collar)
        move -= on_volume(corners[v]);
    }
  }

  /// How much a collar's section still resembles the rim: 1 there, and 0 at the top. Each ring of
  /// an apron lies halfway from the last one to the lateral.
  double rim_share(int step) const
  {
    return std::exp2(-step) * (1 - static_cast<double>(step) / tube.n_collar_sections);
  }

  /// How far the host's wall stands out from the straight edges of the rim.
  Vector3 bulge_of_rim(const Vector3 &at) const
  {
    if (!stack.is_wall)
      return Vector3::Zero();
    const auto &glue = part.sections[tube.first_section].glue;
    const std::array<int, 4> &lines = stack.faces[0].lines;
    const model::LineRef &from = glue[lines[0]], &to = glue[lines[3]];
    const model::Section &start = part.sections[from.section], &end = part.sections[to.section];
    const model::SectionLayout &host = layout.graded(start.grade);
    const double n_columns = std::remainder(to.line - from.line, host.n_around);
    const auto on_host = [&](double y)
    {
      const spline::WallLine line = part.tubes[start.tube].volume.at(
          (from.line + y * n_columns) / host.n_around, start.u + y * (end.u - start.u));
      // The edges of a core are straight.
      if (layout.solid)
        return Vector3(across(at.x()) * line.outer);
      return line.at(host.r[0] + across(at.x()) * (1 - host.r[0]));
    };
    const Vector3 first = on_host(0);
    return on_host(at.y()) - first - at.y() * (on_host(1) - first);
  }

  /// How far the first section of the volume stands out from its straight edges.
  Vector3 bulge_of_top(const Vector3 &at) const
  {
    if (!stack.is_wall)
      return Vector3::Zero();
    const double u = part.sections[tube.first_section + tube.n_collar_sections].u;
    const auto on_top = [&](double y) { return on_section({at.x(), y, 1}, u); };
    const Vector3 first = on_top(0);
    return on_top(at.y()) - first - at.y() * (on_top(1) - first);
  }

  const model::SectionLayout &layout;
  const SectionRef slice;
  const model::Part &part;
  const model::Tube &tube;
  const bool in_collar;
  model::Stack stack{};
  /// Counted outwards in the wall.
  int layer = 0;
  /// For each corner, the inner end of its line: as (r, theta, 0), and on a solid's unit disc.
  std::array<Vector3, 8> parameters, disc;
  /// How far each corner has left the volume, in VTK's order. In a collar, the corners themselves.
  std::array<Vector3, 8> moves;
};
} // namespace

std::vector<Vector3> map_cell(const Model &model, MeshIndex cell,
                              const std::vector<Vector3> &reference_points, Collars collars)
{
  const CellMap shape(model, cell);
  std::vector<Vector3> result;
  result.reserve(reference_points.size());
  for (const Vector3 &reference : reference_points)
    result.push_back(shape.at(reference, collars));
  return result;
}
} // namespace plant_diffusion::mesh
