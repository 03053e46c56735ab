#pragma once

#include <plant_diffusion/base/vector.h>

#include <functional>
#include <limits>
#include <memory>
#include <vector>

namespace plant_diffusion::cloud
{
inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Box
{
  Vector3 low = Vector3::Constant(infinity), high = Vector3::Constant(-infinity);

  /// Grows to hold a ball.
  Box &add(const Vector3 &center, double radius = 0)
  {
    low = low.cwiseMin(center - Vector3::Constant(radius));
    high = high.cwiseMax(center + Vector3::Constant(radius));
    return *this;
  }
};

/// An object, or -1 for none, and its distance.
struct Nearest
{
  int object = -1;
  double distance = infinity;
};

/// Finds objects of any sizes by their bounding boxes.
class BoxTree
{
public:
  explicit BoxTree(const std::vector<Box> &boxes);
  ~BoxTree();

  /// The object of least `distance`, which may be negative inside the object's box, and outside
  /// must be at least the distance to that box.
  Nearest nearest(const Vector3 &point, const std::function<double(int)> &distance) const;

  /// Visits every object whose box meets this one, and some of their neighbours.
  void visit_near(const Box &box, const std::function<void(int)> &visit) const;

private:
  struct Tree;
  std::unique_ptr<Tree> tree;
};
} // namespace plant_diffusion::cloud
