// Times each step of the cloud stage on a synthetic tree at one size and at ten times that size.

#include "support/plants.h"
#include "support/stopwatch.h"

#include "cloud/crossings.h"
#include "cloud/extraction.h"
#include "cloud/radii.h"
#include "cloud/surface_distance.h"

#include <sys/resource.h>

#include <cstdio>

using namespace plant_diffusion;
using namespace synthetic;

namespace
{
/// Ten times the work, with room for the logarithm of a tree search.
constexpr double most_ratio = 14;
/// There the tree itself grows tenfold and leaves the cache. Testing all pairs would give 100.
constexpr double most_crossing_ratio = 25;
constexpr double most_megabytes = 2000;

struct Surface
{
  std::vector<Vector3> vertices;
  std::vector<std::array<std::uint32_t, 4>> quads;
};

/// An open cylinder around each edge, with as many quads as a mesh's outer wall.
Surface cylinders(const Skeleton &tree)
{
  constexpr std::uint32_t n_around = 16, n_along = 20;
  Surface surface;
  for (std::size_t i = 1; i < tree.nodes.size(); ++i)
  {
    const SkeletonNode &node = tree.nodes[i];
    const Vector3 axis = tree.nodes[node.parent].position - node.position;
    const Vector3 x = Random(1).unit_normal_to(axis), y = cross(axis, x).normalized();
    for (std::uint32_t k = 0; k <= n_along; ++k)
      for (std::uint32_t j = 0; j <= n_around; ++j)
      {
        const Vector3 turn = node.radius * direction(90, 360.0 * j / n_around);
        if (const std::uint32_t v = surface.vertices.size(); k < n_along && j < n_around)
          surface.quads.push_back({v, v + 1, v + n_around + 2, v + n_around + 1});
        surface.vertices.emplace_back(node.position + axis * k / n_along + turn.x() * x +
                                      turn.y() * y);
      }
  }
  return surface;
}

/// A trunk that bears wandering twigs, from 3 to 100 times thinner than itself.
Skeleton thicket(std::size_t n_nodes)
{
  Random random(1);
  Skeleton plant = polyline({{0, 0, 0}});
  for (int trunk = 0; plant.nodes.size() < n_nodes;)
  {
    trunk = add_node(plant, trunk, plant.nodes[trunk].position + Vector3(0, 0, 0.3), 1);
    const double radius = std::pow(10.0, random.uniform(-2, -0.5));
    Vector3 heading = random.vector();
    for (int k = 0, last = trunk; k < 29; ++k)
    {
      heading = (heading + 0.3 * random.vector()).normalized();
      last = add_node(plant, last, plant.nodes[last].position + 0.3 * heading, radius);
    }
  }
  return plant;
}

template <class Input, class Work>
bool scales(const char *name, const std::array<Input, 2> &inputs, const Work &work,
            double most = most_ratio)
{
  const double small = processor_seconds([&] { work(inputs[0]); });
  const double large = processor_seconds([&] { work(inputs[1]); });
  std::printf("%-28s %8.2f %8.2f %7.1f%s\n", name, small, large, large / small,
              large > most * small ? "  missed" : "");
  std::fflush(stdout);
  return large <= most * small;
}
} // namespace

int main()
{
  const Skeleton tree = forked_tree(5, 5);
  const Surface surface = cylinders(tree);
  using Cloud = std::vector<Vector3>;
  const std::array clouds{surface_points(tree, 300'000, 0.02),
                          surface_points(tree, 3'000'000, 0.02)};
  const auto radii_by = [&tree](RadiusMethod method)
  {
    return [&tree, method](const Cloud &cloud)
    {
      Skeleton skeleton = tree;
      estimate_radii(skeleton, cloud, "scan", {method});
    };
  };

  std::printf("Clouds of %zu and %zu points; target: a ratio of at most %g (crossings: %g)\n",
              clouds[0].size(), clouds[1].size(), most_ratio, most_crossing_ratio);
  std::printf("%-28s %8s %8s %7s\n", "", "small/s", "large/s", "ratio");
  bool met = scales("radii, axis fit", clouds, radii_by(RadiusMethod::axis_fit));
  met &= scales("radii, nearest points", clouds, radii_by(RadiusMethod::nearest_points));
  met &= scales("extraction", clouds, [](const Cloud &cloud) { extract_skeleton(cloud, "scan"); });
  met &= scales("reconstruction error", clouds,
                [&surface](const Cloud &cloud)
                { distances_to_surface(cloud, surface.vertices, surface.quads); });
  met &= scales("crossings, 30,000 nodes x 10", std::array{thicket(30'000), thicket(300'000)},
                find_crossings, most_crossing_ratio);

  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double megabytes = usage.ru_maxrss / 1024.0;
  std::printf("Peak memory %.0f MB; target: under %g\n", megabytes, most_megabytes);
  return met && megabytes < most_megabytes ? 0 : 1;
}
