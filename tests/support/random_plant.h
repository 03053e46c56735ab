#pragma once

#include "support/plants.h"

namespace plant_diffusion::synthetic
{
/// A plant with a random mix of what real skeletons suffer from: crowded junctions of any valence,
/// twigs on trunks, narrow forks, stubs, noise, hairpins, repeated points and jumps in radius.
inline Skeleton random_plant(unsigned int seed)
{
  Random random(seed);
  const auto log_uniform = [&random](double low, double high)
  { return std::exp(random.uniform(std::log(low), std::log(high))); };
  const auto turned = [&random](const Vector3 &heading, double angle) -> Vector3
  { return std::cos(angle) * heading + std::sin(angle) * random.unit_normal_to(heading); };
  const double step = log_uniform(0.4, 10), junction_gap = log_uniform(1.5, 20);
  const double wander = random.uniform(0, 0.35), thinnest = log_uniform(0.04, 1);
  const double noise = random.uniform() < 0.3 ? 0.1 : 0, faults = random.uniform() < 0.4 ? 0.04 : 0;

  struct Bud
  {
    int node;
    Vector3 heading;
    double radius, length;
  };
  Skeleton skeleton;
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
      node = add_node(skeleton, node,
                      skeleton.nodes[node].position + size * (advance * heading + jitter), radius);
      grown += advance;
    }
  }
  const double scale = log_uniform(1e-3, 1e2);
  return placed(skeleton, scale, 1e4 * scale * random.vector());
}
} // namespace plant_diffusion::synthetic
