#include "box_tree.h"

#include <unsupported/Eigen/BVH>

#include <numeric>

namespace plant_diffusion::cloud
{
struct BoxTree::Tree : Eigen::KdBVH<double, 3, int>
{
  /// Depth first, the nearer half first. `BVMinimize` would allocate a queue for each point.
  void search(int node, const Vector3 &point, const std::function<double(int)> &distance,
              Nearest &best) const
  {
    const int *half = nullptr, *halves_end = nullptr, *object = nullptr, *objects_end = nullptr;
    getChildren(node, half, halves_end, object, objects_end);
    for (; object != objects_end; ++object)
      if (const double d = distance(*object); d < best.distance)
        best = {*object, d};

    std::array<Nearest, 2> halves;
    for (int i = 0; half + i != halves_end; ++i)
      halves[i] = {half[i], getVolume(half[i]).squaredExteriorDistance(point)};
    if (halves[1].distance < halves[0].distance)
      std::swap(halves[0], halves[1]);
    for (const auto &[index, squared] : halves)
      if (squared == 0 || squared < best.distance * std::abs(best.distance))
        search(index, point, distance, best);
  }
};

BoxTree::BoxTree(const std::vector<Box> &boxes) : tree(std::make_unique<Tree>())
{
  std::vector<int> objects(boxes.size());
  std::iota(objects.begin(), objects.end(), 0);
  std::vector<Eigen::AlignedBox3d> volumes;
  volumes.reserve(boxes.size());
  for (const Box &box : boxes)
    volumes.emplace_back(box.low, box.high);
  tree->init(objects.begin(), objects.end(), volumes.begin(), volumes.end());
}

BoxTree::~BoxTree() = default;

Nearest BoxTree::nearest(const Vector3 &point, const std::function<double(int)> &distance) const
{
  Nearest best;
  tree->search(tree->getRootIndex(), point, distance, best);
  return best;
}

void BoxTree::visit_near(const Box &box, const std::function<void(int)> &visit) const
{
  struct Intersector
  {
    Eigen::AlignedBox3d box;
    const std::function<void(int)> &visit;

    bool intersectVolume(const Eigen::AlignedBox3d &volume) const { return box.intersects(volume); }
    bool intersectObject(int object) const
    {
      visit(object);
      return false;
    }
  } intersector{{box.low, box.high}, visit};
  Eigen::BVIntersect(*tree, intersector);
}
} // namespace plant_diffusion::cloud
