#include "formats/draft/segment_search.h"

#include <nanoflann.hpp>

#include <algorithm>

namespace plant_diffusion::formats
{
namespace
{
/// Points on the segments, such that no place on a segment is further than `reach` from one.
struct SegmentSamples
{
  explicit SegmentSamples(const std::vector<SegmentSearch::Segment> &segments)
  {
    double spacing = 0;
    for (const auto &[from, to] : segments)
      spacing += (to - from).norm() / segments.size();
    // Half the spacing, and a margin for rounding.
    constexpr double reach_in_spacings = 0.51;
    reach = reach_in_spacings * spacing;
    for (std::size_t s = 0; s < segments.size(); ++s)
    {
      const Vector3 step = segments[s].to - segments[s].from;
      const int n = spacing > 0 ? 1 + int(step.norm() / spacing) : 1;
      for (int i = 0; i < n; ++i)
        points.emplace_back(segments[s].from + (i + 0.5) / n * step, s);
    }
  }

  std::size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(std::size_t i, std::size_t d) const { return points[i].first[d]; }
  template <class Box>
  bool kdtree_get_bbox(Box &) const
  {
    return false;
  }

  std::vector<std::pair<Vector3, int>> points;
  double reach = 0;
};

/// The result set that nanoflann fills, with the member names that it asks for.
struct NearestSegment
{
  using DistanceType = double;
  using IndexType = std::size_t;

  bool addPoint(double, std::size_t sample)
  {
    const int s = samples.points[sample].second;
    if (accept && !accept(s))
      return true;
    const Vector3 step = segments[s].to - segments[s].from, offset = point - segments[s].from;
    const double squared_length = step.squaredNorm();
    const double t =
        squared_length > 0 ? std::clamp(offset.dot(step) / squared_length, 0.0, 1.0) : 1.0;
    const double distance = (offset - t * step).norm();
    if (distance < hit.distance || (distance == hit.distance && s < hit.segment))
      hit = {s, t, distance};
    return true;
  }
  double worstDist() const { return std::pow(hit.distance + samples.reach, 2); }
  static bool full() { return true; }
  static void sort() {}

  const std::vector<SegmentSearch::Segment> &segments;
  const SegmentSamples &samples;
  const Vector3 &point;
  const std::function<bool(int)> &accept;
  SegmentSearch::Hit hit;
};
} // namespace

struct SegmentSearch::Index
{
  explicit Index(std::vector<Segment> all) : segments(std::move(all)), samples(segments) {}

  std::vector<Segment> segments;
  SegmentSamples samples;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, SegmentSamples>,
                                      SegmentSamples, 3>
      tree{3, samples};
};

SegmentSearch::SegmentSearch(std::vector<Segment> segments)
    : index(std::make_unique<Index>(std::move(segments)))
{
}

SegmentSearch::~SegmentSearch() = default;

SegmentSearch::Hit SegmentSearch::nearest(const Vector3 &point, double distance,
                                          const std::function<bool(int)> &accept) const
{
  NearestSegment result{index->segments, index->samples, point, accept, {-1, 0, distance}};
  index->tree.findNeighbors(result, point.data(), {});
  return result.hit;
}
} // namespace plant_diffusion::formats
