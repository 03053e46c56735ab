#pragma once

#include "model/part.h"
#include <plant_diffusion/skeleton/skeleton.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace plant_diffusion::model
{
struct PartPlan;

/// A part with its place in the numbering of the plant.
struct PlacedPart
{
  std::shared_ptr<const Part> part;
  std::shared_ptr<const PartPlan> plan;
  std::size_t hash = 0;
  /// The part, and the joint and tube of it, to which the first section is glued; -1 at a root.
  int parent = -1, parent_joint = -1, parent_tube = -1;
  std::uint64_t first_vertex = 0, first_cell = 0, first_section = 0;
  /// That of the model in which it first stood; 0 if it stands in none.
  int revision = 0;
};

} // namespace plant_diffusion::model

namespace plant_diffusion
{
/// The blended model of a plant: the one source of its geometry and of its numbering.
struct Model
{
  MeshOptions options;
  model::SectionLayout layout;
  /// Depth first.
  std::vector<model::PlacedPart> parts;
  /// Parts that came out so poor that they were merged with their neighbours. They are kept so
  /// that an update need not build them again to learn that.
  std::vector<model::PlacedPart> rejected;
  /// Those that belong to no part, by node.
  std::vector<Repair> repairs;
  /// Counts the updates, from 1.
  int revision = 0;
  std::uint64_t n_vertices = 0, n_cells = 0, n_sections = 0;
};
} // namespace plant_diffusion

namespace plant_diffusion::model
{
/// Throws `InputError` for a skeleton or options that cannot be meshed.
Model build_model(const Skeleton &skeleton, const MeshOptions &options,
                  const std::function<void(double)> &progress = {});

/// The model of a changed skeleton. It takes over the parts of `earlier`, the model of `before`,
/// whose portion of the skeleton is unchanged.
Model update_model(const Model &earlier, const Skeleton &before, const Skeleton &skeleton,
                   const std::function<void(double)> &progress = {});

} // namespace plant_diffusion::model
