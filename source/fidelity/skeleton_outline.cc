#include "fidelity/skeleton_outline.h"

#include "skeleton/branch_graph.h"

#include <cmath>

namespace plant_diffusion::fidelity
{
using cloud::Cone;

namespace
{
/// In radii. A tube cannot leave its skeleton by a radius and return within less.
constexpr double shortest_cone = 2;

std::vector<Cone> edges_of(const Skeleton &skeleton)
{
  const std::vector<double> start_radius = start_radii(skeleton);
  std::vector<Cone> edges;
  edges.reserve(skeleton.nodes.size());
  for (const SkeletonNode &node : skeleton.nodes)
    edges.push_back({node.parent < 0 ? node.position : skeleton.nodes[node.parent].position,
                     node.position, start_radius[edges.size()], node.radius});
  return edges;
}

double length_in_radii(const Cone &edge)
{
  return edge.length() / edge.radius_at(0.5);
}

/// The index of each edge, once for each cone into which it is to be cut.
std::vector<int> plan_cuts(const std::vector<Cone> &edges, std::size_t n_wanted)
{
  double total = 0;
  for (const Cone &edge : edges)
    total += length_in_radii(edge);
  const double step = std::max(shortest_cone, total / static_cast<double>(n_wanted));
  std::vector<int> cuts;
  for (int i = 0; i < static_cast<int>(edges.size()); ++i)
    cuts.insert(cuts.end(), static_cast<std::size_t>(std::ceil(length_in_radii(edges[i]) / step)),
                i);
  return cuts;
}

std::vector<Cone> cut(const std::vector<Cone> &edges, const std::vector<int> &cuts)
{
  std::vector<Cone> cones;
  cones.reserve(cuts.size());
  for (auto first = cuts.begin(); first != cuts.end();)
  {
    const Cone &edge = edges[*first];
    const auto last = std::upper_bound(first, cuts.end(), *first);
    const auto n = static_cast<double>(last - first);
    for (int k = 0; first != last; ++first, ++k)
      cones.push_back({edge.at(k / n), edge.at((k + 1) / n), edge.radius_at(k / n),
                       edge.radius_at((k + 1) / n)});
  }
  return cones;
}
} // namespace

SkeletonOutline::SkeletonOutline(const Skeleton &skeleton, std::size_t n_wanted)
    : skeleton(skeleton), edges(edges_of(skeleton)), node_of_cone(plan_cuts(edges, n_wanted)),
      cones(cut(edges, node_of_cone)), tree(boxes_of(cones))
{
}

cloud::Nearest SkeletonOutline::nearest(const Vector3 &point) const
{
  return tree.nearest_in_radii(point,
                               [&](int k)
                               {
                                 const double t = cones[k].project(point);
                                 return (point - cones[k].at(t)).norm() / cones[k].radius_at(t) - 1;
                               });
}
} // namespace plant_diffusion::fidelity
