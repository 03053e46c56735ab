#pragma once

#include "cloud/geometry/box.h"

#include <functional>
#include <vector>

namespace plant_diffusion::cloud
{
/// An object, or -1 for none, and its distance.
struct Nearest
{
  int object = -1;
  double distance = infinity;
};

/// Finds objects of any sizes by their bounding boxes. Each set is halved along its longest side;
/// Eigen's `KdBVH` takes the axes in turn, which is slow on something as long and thin as a stem.
class BoxTree
{
public:
  explicit BoxTree(const std::vector<BoundingBox> &boxes);

  /// The object of least `distance`, which may be negative inside the object's box, and outside
  /// must be at least the distance to that box.
  Nearest nearest(const Vector3 &point, const std::function<double(int)> &distance) const;

  /// The same for a `distance` in radii of the object, whose box must hold a ball of that radius.
  Nearest nearest_in_radii(const Vector3 &point, const std::function<double(int)> &distance) const;

  /// Visits every object whose box meets this one.
  void visit_near(const BoundingBox &box, const std::function<void(int)> &visit,
                  int node = 0) const;

private:
  /// A leaf holds an object. Any other node has two halves: the next node and `second`.
  struct Node
  {
    BoundingBox box;
    int object = -1, second = -1;
  };

  void build(std::vector<Node>::iterator begin, std::vector<Node>::iterator end);
  /// `squared_bound(box)` is the square of the least distance that an object in a box can have.
  template <typename Bound>
  void search(int node, const Bound &squared_bound, const std::function<double(int)> &distance,
              Nearest &best) const;

  std::vector<Node> nodes;
};
} // namespace plant_diffusion::cloud
