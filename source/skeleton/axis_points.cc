#include "skeleton/axis_points.h"
#include "skeleton/perpendicular.h"

#include <algorithm>

namespace plant_diffusion
{
namespace
{
/// In radii: far below what a mesh shows, and above the rounding of a file's coordinates.
constexpr double merge_distance = 1e-4;
/// Unit directions with a sum below this balance each other, and have no opposite.
constexpr double min_resultant = 1e-3;
/// Cosines within this of each other are a tie, so that rounding does not decide between them.
constexpr double tie = 1e-6;

Vector3 free_direction(const SkeletonTree &tree, int root)
{
  std::vector<Vector3> taken;
  Vector3 sum = Vector3::Zero();
  for (int c = tree.first_child[root]; c >= 0; c = tree.next_sibling[c])
    sum += taken.emplace_back(tree.look_ahead(c).direction);
  const Vector3 first = taken[0].norm() > 0 ? taken[0] : Vector3::UnitZ();
  const Vector3 aside = perpendicular(first, taken[1]);
  std::vector<Vector3> choices{aside, -aside, -cross(aside, first), -first};
  if (sum.norm() > min_resultant)
    choices.insert(choices.begin(), -sum.normalized());
  const auto nearness = [&taken](const Vector3 &choice)
  {
    double most = -1;
    for (const Vector3 &direction : taken)
      most = std::max(most, direction.dot(choice));
    return most;
  };
  return *std::min_element(choices.begin(), choices.end(),
                           [&](const Vector3 &a, const Vector3 &b)
                           { return nearness(a) < nearness(b) - tie; });
}
} // namespace

Vector3 root_stub_start(const SkeletonTree &tree, int root)
{
  const SkeletonNode &node = tree.skeleton.nodes[root];
  return node.position + root_stub_length * node.radius * free_direction(tree, root);
}

bool merges_with(const SkeletonNode &node, const Vector3 &last)
{
  return (node.position - last).norm() <= merge_distance * node.radius;
}
} // namespace plant_diffusion
