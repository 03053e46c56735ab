#pragma once

#include "model/plan/axes.h"

#include <vector>

namespace plant_diffusion::model
{
/// A companion is a lateral that runs inside or along its relatives for long before it comes out.
/// Merges that stretch into them: they take its section, its nodes and its laterals, and it starts
/// where it parts from the last. One that ends in its host's tip is no longer anyone's child.
void merge_companions(std::vector<Axis> &axes, std::vector<Repair> &repairs);
} // namespace plant_diffusion::model
