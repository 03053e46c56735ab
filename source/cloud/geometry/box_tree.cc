#include "cloud/geometry/box_tree.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::cloud
{
namespace
{
double squared_distance(const BoundingBox &box, const Vector3 &point)
{
  return (box.low - point).cwiseMax(point - box.high).cwiseMax(0).squaredNorm();
}
} // namespace

BoxTree::BoxTree(const std::vector<BoundingBox> &boxes)
{
  std::vector<Node> leaves;
  leaves.reserve(boxes.size());
  for (const BoundingBox &box : boxes)
    leaves.push_back({box, static_cast<int>(leaves.size())});
  nodes.reserve(2 * leaves.size());
  if (!leaves.empty())
    build(leaves.begin(), leaves.end());
}

void BoxTree::build(std::vector<Node>::iterator begin, std::vector<Node>::iterator end)
{
  if (end - begin == 1)
  {
    nodes.push_back(*begin);
    return;
  }
  BoundingBox all, centers;
  for (auto leaf = begin; leaf != end; ++leaf)
  {
    all.add(leaf->box.low).add(leaf->box.high);
    centers.add(leaf->box.low + leaf->box.high);
  }
  int axis = 0;
  (centers.high - centers.low).maxCoeff(&axis);
  const auto middle = begin + (end - begin) / 2;
  std::nth_element(begin, middle, end,
                   [axis](const Node &a, const Node &b) {
                     return a.box.low[axis] + a.box.high[axis] < b.box.low[axis] + b.box.high[axis];
                   });

  const std::size_t node = nodes.size();
  nodes.push_back({all});
  build(begin, middle);
  nodes[node].second = static_cast<int>(nodes.size());
  build(middle, end);
}

Nearest BoxTree::nearest(const Vector3 &point, const std::function<double(int)> &distance) const
{
  Nearest best;
  if (!nodes.empty())
    search(
        0, [&](const BoundingBox &box) { return squared_distance(box, point); }, distance, best);
  return best;
}

Nearest BoxTree::nearest_in_radii(const Vector3 &point,
                                  const std::function<double(int)> &distance) const
{
  const auto squared_bound = [&](const BoundingBox &box)
  {
    const double largest_radius = (box.high - box.low).minCoeff() / 2;
    return squared_distance(box, point) / (largest_radius * largest_radius);
  };
  Nearest best;
  if (!nodes.empty())
    search(0, squared_bound, distance, best);
  return best;
}

template <typename Bound>
void BoxTree::search(int node, const Bound &squared_bound,
                     const std::function<double(int)> &distance, Nearest &best) const
{
  if (const int object = nodes[node].object; object >= 0)
  {
    if (const double d = distance(object); d < best.distance)
      best = {object, d};
    return;
  }
  const auto half = [&](int i) { return std::pair(squared_bound(nodes[i].box), i); };
  const auto first = half(node + 1), second = half(nodes[node].second);
  for (const auto &[squared, i] : {std::min(first, second), std::max(first, second)})
    if (squared == 0 || squared < best.distance * std::abs(best.distance))
      search(i, squared_bound, distance, best);
}

void BoxTree::visit_near(const BoundingBox &box, const std::function<void(int)> &visit,
                         int node) const
{
  if (nodes.empty() || (nodes[node].box.low - box.high).maxCoeff() > 0 ||
      (box.low - nodes[node].box.high).maxCoeff() > 0)
    return;
  if (nodes[node].object >= 0)
    return visit(nodes[node].object);
  visit_near(box, visit, node + 1);
  visit_near(box, visit, nodes[node].second);
}
} // namespace plant_diffusion::cloud
