#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

#include <vector>

namespace plant_diffusion
{
/// One row of kind "branches_cross" for each pair of branches that pass through each other away
/// from their common junction. It gives the place and the depth of their deepest overlap, and the
/// node that ends the thinner branch's edge there. The skeleton must have its radii.
std::vector<Repair> find_crossings(const Skeleton &skeleton);
} // namespace plant_diffusion
