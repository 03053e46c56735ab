#pragma once

#include <plant_diffusion/base/vector.h>

#include <functional>
#include <limits>
#include <memory>
#include <vector>

namespace plant_diffusion::formats
{
/// Finds the nearest point on a set of line segments.
class SegmentSearch
{
public:
  struct Segment
  {
    Vector3 from, to;
  };

  struct Hit
  {
    /// -1 if nothing was found.
    int segment = -1;
    /// The share of the way from `from` to `to`.
    double t = 0;
    double distance = std::numeric_limits<double>::infinity();
  };

  explicit SegmentSearch(std::vector<Segment> segments);
  ~SegmentSearch();

  /// Looks closer than `distance`, and only at the segments that `accept` takes, if it is given.
  Hit nearest(const Vector3 &point, double distance = std::numeric_limits<double>::infinity(),
              const std::function<bool(int)> &accept = {}) const;

private:
  struct Index;
  std::unique_ptr<Index> index;
};
} // namespace plant_diffusion::formats
