#include "skeleton/plant_size.h"

#include <gtest/gtest.h>

namespace plant_diffusion
{
namespace
{
TEST(PlantSize, IsThatOfItsConesWithoutALoneNode)
{
  const Skeleton skeleton{{{{0, 0, 0}, 2, -1, 1},
                           {{0, 3, 0}, 1, 0, 2},
                           {{4, 3, 0}, 1, 1, 3},
                           {{0, 1, 0}, 0.5, 1, 4},
                           {{0, -500, 0}, 1, -1, 5}}};
  const PlantSize size = measure_plant(skeleton, Vector3::UnitY());
  EXPECT_DOUBLE_EQ(size.length, 3 + 4 + 2);
  // The thinner arm of the fork starts at its own radius.
  EXPECT_DOUBLE_EQ(size.volume, pi * (7 + 4 + 0.5));
  EXPECT_DOUBLE_EQ(size.surface, pi * (9 + 8 + 2));
  EXPECT_DOUBLE_EQ(size.height, 3);
  EXPECT_EQ(size.n_tips, 2U);
}
} // namespace
} // namespace plant_diffusion
