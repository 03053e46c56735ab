#include "model/plan/merged_sections.h"
#include "spline/frame.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace plant_diffusion::model
{
namespace
{
// Lengths are in radii of the host.

/// A companion that stands out by less changes nothing that a mesh shows.
constexpr double min_protrusion = 0.05;
/// The host returns to its own section over this length, which is about that of a junction.
constexpr double fade_length = 1.5;
/// The least distance of an added point from any other, which keeps the edges between the moved
/// points from turning back.
constexpr double min_spacing = 0.5;
/// A union is measured along this many rays, which gives its radius to about a percent.
constexpr int n_rays = 32;

bool stands_out(const Contact &contact)
{
  return (contact.point.position - contact.foot.position).norm() + contact.point.radius >
         (1 + min_protrusion) * contact.foot.radius;
}

/// A section of the host with the discs of its companions, as seen from its centre.
class Outline
{
public:
  Outline(const spline::Polyline &host, const spline::PolylinePoint &centre)
      : centre(centre), frame(spline::make_frame(host.direction(centre.s, centre.radius)))
  {
  }

  /// Adds a disc, of which the share `weight` of what stands out counts.
  void add(const Vector3 &offset, double radius, double weight)
  {
    const Vector3 flat = offset - offset.dot(frame.tangent) * frame.tangent;
    for (int k = 0; k < n_rays; ++k)
    {
      const double along = flat.dot(ray(k));
      const double half_chord_squared = radius * radius - flat.squaredNorm() + along * along;
      if (half_chord_squared > 0)
        beyond[k] =
            std::max(beyond[k], weight * (along + std::sqrt(half_chord_squared) - centre.radius));
    }
  }

  /// The circle of the same area and centroid.
  spline::PolylinePoint circle() const
  {
    double squares = 0;
    Vector3 cubes = Vector3::Zero();
    for (int k = 0; k < n_rays; ++k)
    {
      const double reach = centre.radius + beyond[k];
      squares += reach * reach;
      cubes += reach * reach * reach * ray(k);
    }
    return {centre.position + 2 * cubes / (3 * squares), std::sqrt(squares / n_rays), centre.s,
            centre.node};
  }

private:
  Vector3 ray(int k) const { return frame.radial(2 * pi * k / n_rays); }

  spline::PolylinePoint centre;
  spline::Frame frame;
  /// How far each ray reaches beyond the host's radius.
  std::array<double, n_rays> beyond{};
};

/// The arc lengths between which a stretch, in order of its feet, changes its host.
std::pair<double, double> extent(const Stretch &stretch)
{
  const spline::PolylinePoint &first = stretch.front().foot, &last = stretch.back().foot;
  return {first.s - fade_length * first.radius, last.s + fade_length * last.radius};
}

/// The points of a host, and more along the stretches.
std::vector<spline::PolylinePoint> refined(const spline::Polyline &host,
                                           const std::vector<Stretch> &stretches)
{
  std::vector<double> wanted;
  for (const Stretch &stretch : stretches)
  {
    const auto [from, to] = extent(stretch);
    wanted.insert(wanted.end(), {from, to});
    for (const Contact &contact : stretch)
      wanted.push_back(contact.foot.s);
  }
  std::sort(wanted.begin(), wanted.end());
  return with_points_at(host, wanted, min_spacing).points;
}

void add_stretch(const Stretch &stretch, double s, Outline &outline)
{
  const auto after = std::partition_point(stretch.begin(), stretch.end() - 1,
                                          [s](const Contact &c) { return c.foot.s < s; });
  const Contact &b = *after, &a = after == stretch.begin() ? b : *(after - 1);
  const double inside = std::clamp(s, a.foot.s, b.foot.s);
  const double t = b.foot.s > a.foot.s ? (inside - a.foot.s) / (b.foot.s - a.foot.s) : 1;
  outline.add((1 - t) * (a.point.position - a.foot.position) +
                  t * (b.point.position - b.foot.position),
              (1 - t) * a.point.radius + t * b.point.radius,
              1 - std::abs(s - inside) / (fade_length * b.foot.radius));
}
} // namespace

void merge_sections(std::vector<Axis> &axes, int host, std::vector<Stretch> stretches)
{
  const auto is_inside = [](const Stretch &stretch)
  { return std::none_of(stretch.begin(), stretch.end(), stands_out); };
  stretches.erase(std::remove_if(stretches.begin(), stretches.end(), is_inside), stretches.end());
  if (stretches.empty())
    return;
  for (Stretch &stretch : stretches)
    std::stable_sort(stretch.begin(), stretch.end(),
                     [](const Contact &a, const Contact &b) { return a.foot.s < b.foot.s; });

  Axis &axis = axes[host];
  std::vector<spline::PolylinePoint> points = refined(axis.polyline, stretches);
  const auto index_at = [&points](double s) -> std::size_t
  {
    return std::partition_point(points.begin(), points.end(),
                                [s](const spline::PolylinePoint &point) { return point.s < s; }) -
           points.begin();
  };
  std::map<std::size_t, Outline> outlines;
  for (const Stretch &stretch : stretches)
  {
    const auto [from, to] = extent(stretch);
    for (std::size_t k = index_at(from); k < points.size() && points[k].s < to; ++k)
      add_stretch(stretch, points[k].s,
                  outlines.try_emplace(k, axis.polyline, points[k]).first->second);
  }
  for (const auto &[k, outline] : outlines)
    points[k] = outline.circle();

  spline::Polyline merged;
  for (const spline::PolylinePoint &point : points)
    merged.append(point.position, point.radius, point.node);
  const auto follow = [&](double &s)
  {
    const std::size_t k = std::clamp<std::size_t>(index_at(s), 1, points.size() - 1);
    const double t = (s - points[k - 1].s) / (points[k].s - points[k - 1].s);
    s = (1 - t) * merged.points[k - 1].s + t * merged.points[k].s;
  };
  for (const int child : axis.children)
    follow(axes[child].parent_s);
  for (MergedNode &node : axis.merged_nodes)
    follow(node.s);
  axis.polyline = std::move(merged);
}
} // namespace plant_diffusion::model
