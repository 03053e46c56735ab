#include "mesh/inspection.h"
#include "support/random_plant.h"

#include <iostream>

using namespace plant_diffusion;
using namespace plant_diffusion::synthetic;

/// RANDOM_PLANTS=1000 in the environment tries more.
TEST(RandomPlants, AreAllSound)
{
  const char *given = std::getenv("RANDOM_PLANTS");
  const int n = given ? std::stoi(given) : 60;
  std::vector<double> qualities;
  for (int seed = 1; seed <= n; ++seed)
    for (const double ratio : {0.5, 0.0})
    {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", ratio " << ratio);
      const PlantMesh mesh(random_plant(seed), with_ratio(ratio));
      expect_sound(mesh);
      qualities.push_back(assess(mesh, {0, mesh.n_cells()}).min);
    }
  std::sort(qualities.begin(), qualities.end());
  std::cout << "Of " << qualities.size() << " meshes, the least quality is " << qualities.at(0);
  for (const double limit : {0.35, 0.5})
    std::cout << "; "
              << std::lower_bound(qualities.begin(), qualities.end(), limit) - qualities.begin()
              << " are below " << limit;
  std::cout << '\n';
}

TEST(RandomPlants, ACrownOnASwellingFallsBackToTheUsersLayout)
{
  // With more lines around, this one has a cell of 0.001.
  expect_sound(PlantMesh(random_plant(912), with_ratio(0)), 0.35);
}

TEST(RandomPlants, AreSoundWithOtherSettings)
{
  std::vector<MeshOptions> all(9);
  all[0].centerline.strategy = Strategy::hierarchical;
  all[1].centerline.n_length_bins = 4;
  all[2].centerline.fit = FitMethod::adam;
  all[3].centerline.degree = all[3].volume.circumferential_degree = 2;
  all[4].centerline.degree = all[4].volume.circumferential_degree = 5;
  all[5].grid.n_circumferential_vertices = 14;
  all[6].grid.n_circumferential_vertices = 42;
  all[7].grid.n_circumferential_vertices = 32;
  all[7].volume.inner_radius_ratio = 0;
  all[8].centerline.for_growth = true;
  for (std::size_t k = 0; k < all.size(); ++k)
    for (const unsigned int seed : {1, 2, 3})
    {
      SCOPED_TRACE(testing::Message() << "settings " << k << ", seed " << seed);
      expect_sound(PlantMesh(random_plant(seed), all[k]));
    }
}
