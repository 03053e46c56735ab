#pragma once

#include "support/plants.h"

namespace plant_diffusion::synthetic
{
class RandomPlant
{
public:
  explicit RandomPlant(unsigned int seed) : random(seed) {}

  Skeleton make()
  {
    grow();
    // Each kind is in two plants of five, in any mix, and may stand on the kinds before it.
    for (const auto add : {&RandomPlant::add_swelling, &RandomPlant::add_thick_lateral,
                           &RandomPlant::add_crown, &RandomPlant::add_twin})
      if (random.uniform() < 0.4)
        (this->*add)(any_edge());
    const double scale = log_uniform(1e-3, 1e2);
    return placed(skeleton, scale, 1e4 * scale * random.vector());
  }

private:
  double log_uniform(double low, double high)
  {
    return std::exp(random.uniform(std::log(low), std::log(high)));
  }

  Vector3 turned(const Vector3 &heading, double angle)
  {
    return std::cos(angle) * heading + std::sin(angle) * random.unit_normal_to(heading);
  }

  Vector3 edge_to(int node) const
  {
    return skeleton.nodes[node].position - skeleton.nodes[skeleton.nodes[node].parent].position;
  }

  /// The node that ends an edge with a length.
  int any_edge()
  {
    for (;;)
      if (const int node = static_cast<int>(random.uniform(1, skeleton.nodes.size()));
          edge_to(node).norm() > 0)
        return node;
  }

  /// A node and those that follow it, through the first child of each, to a tip.
  std::vector<int> path_from(int node) const
  {
    std::vector<int> path{node};
    for (int i = node + 1; i < static_cast<int>(skeleton.nodes.size()); ++i)
      if (skeleton.nodes[i].parent == path.back())
        path.push_back(i);
    return path;
  }

  /// A straight lateral that reaches 5 to 20 of its radii beyond a host's wall at a right angle.
  void add_lateral(int node, const Vector3 &heading, double radius)
  {
    const SkeletonNode host = skeleton.nodes[node];
    const double length = host.radius + random.uniform(5, 20) * radius;
    add_node(skeleton, node, host.position + length * heading, radius);
  }

  /// Two to five times as thick as its stalk, and one to three times as long as thick.
  void add_swelling(int node)
  {
    const double radius = random.uniform(2, 5) * skeleton.nodes[node].radius;
    double length = random.uniform(2, 6) * radius;
    for (const int i : path_from(node))
    {
      length -= i == node ? 0 : edge_to(i).norm();
      if (length > 0)
        skeleton.nodes[i].radius = radius;
    }
  }

  /// About as thick as its host, or thicker.
  void add_thick_lateral(int node)
  {
    const Vector3 heading = turned(edge_to(node).normalized(), random.uniform(0.3, 2.2));
    add_lateral(node, heading, random.uniform(0.7, 1.3) * skeleton.nodes[node].radius);
  }

  /// Up to 24 thin laterals at one node, spread by the golden angle.
  void add_crown(int node)
  {
    const Vector3 along = edge_to(node).normalized(), aside = random.unit_normal_to(along);
    const double radius = log_uniform(0.05, 0.25) * skeleton.nodes[node].radius;
    for (int k = static_cast<int>(random.uniform(6, 25)); k > 0; --k)
    {
      const Vector3 turn = direction(random.uniform(50, 130), 137.5 * k);
      add_lateral(node, turn.x() * aside + turn.y() * cross(along, aside) + turn.z() * along,
                  radius);
    }
  }

  /// A second copy of a path with twigs of its own: exact, or a companion that is thinner and lies
  /// beside it. It goes on to the tip or parts before.
  void add_twin(int node)
  {
    const bool is_exact = random.uniform() < 0.4;
    const double share = is_exact ? 1 : random.uniform(0.3, 1);
    const double distance = is_exact ? 0 : log_uniform(0.02, 1);
    const Vector3 offset = distance * random.vector().normalized();
    std::vector<int> path = path_from(node);
    const bool parts = random.uniform() < 0.5;
    if (parts)
      path.resize(static_cast<std::size_t>(random.uniform(1, path.size() + 1)));
    int last = skeleton.nodes[node].parent;
    for (const int i : path)
    {
      const SkeletonNode original = skeleton.nodes[i];
      const double radius = share * original.radius;
      last = add_node(skeleton, last, original.position + original.radius * offset, radius);
      const bool has_twig = i == path.back() ? parts : random.uniform() < 2.0 / path.size();
      if (has_twig)
      {
        const Vector3 heading = random.vector().normalized();
        add_lateral(last, heading, random.uniform(0.3, 1) * radius);
      }
    }
  }

  void grow()
  {
    const double step = log_uniform(0.4, 10), junction_gap = log_uniform(1.5, 20);
    const double wander = random.uniform(0, 0.35), thinnest = log_uniform(0.04, 1);
    const double noise = random.uniform() < 0.3 ? 0.1 : 0,
                 faults = random.uniform() < 0.4 ? 0.04 : 0;

    struct Bud
    {
      int node;
      Vector3 heading;
      double radius, length;
    };
    add_node(skeleton, -1, Vector3::Zero(), 1);
    std::vector<Bud> buds{{0, random.vector().normalized(), 1, random.uniform(15, 60)}};
    for (std::size_t k = 0; k < buds.size(); ++k)
    {
      auto [node, heading, radius, length] = buds[k];
      for (double grown = 0; grown < length;)
      {
        for (double chance = std::min(step / junction_gap, 0.8);
             buds.size() < 30 && random.uniform() < chance; chance = 0.3)
          buds.push_back({node, turned(heading, random.uniform(0.15, 2.5)),
                          radius * log_uniform(thinnest, 1), log_uniform(1, 40)});
        const double fault = random.uniform() < faults ? random.uniform(0, 3) : -1;
        heading = turned(heading, fault > 2 ? random.uniform(1.5, pi) : wander * random.normal());
        radius *= fault > 1 && fault <= 2 ? log_uniform(0.4, 2) : 0.99;
        const double advance = fault >= 0 && fault <= 1 ? 0 : step * random.uniform(0.5, 1.5);
        const Vector3 jitter = (advance > 0 ? noise : 0) * random.vector();
        const double size =
            k > 0 && grown == 0 ? std::max(radius, 0.5 * skeleton.nodes[node].radius) : radius;
        node =
            add_node(skeleton, node,
                     skeleton.nodes[node].position + size * (advance * heading + jitter), radius);
        grown += advance;
      }
    }
  }

  Random random;
  Skeleton skeleton;
};

/// A plant with a random mix of what real skeletons suffer from: crowded junctions of any valence,
/// twigs on trunks, narrow forks, stubs, noise, hairpins, repeated points, jumps in radius,
/// swellings, thick laterals, crowns, twins and companions.
inline Skeleton random_plant(unsigned int seed)
{
  return RandomPlant(seed).make();
}
} // namespace plant_diffusion::synthetic
