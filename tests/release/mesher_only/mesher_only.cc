#include <plant_diffusion/formats/read_skeleton.h>
#include <plant_diffusion/growth/growing_plant.h>
#include <plant_diffusion/mesh/quality.h>

#include <iostream>

int main(int, char **argv)
{
  using namespace plant_diffusion;
  const GrowingPlant plant(read_skeleton(argv[1]).skeleton);
  const QualityReport report = assess(plant.mesh(), {0, plant.mesh().n_cells()});
  std::cout << report.n_cells() << " cells, " << report.n_invalid << " invalid\n";
}
