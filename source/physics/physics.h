#pragma once

#include "fem/options.h"
#include "parameters/key_places.h"
#include "parameters/parameter_table.h"
#include "physics/results.h"
#include "runtime/step_log.h"
#include "runtime/team.h"

#include <plant_diffusion/mesh/plant_mesh.h>

namespace plant_diffusion
{
/// What a physics is given. All ranks of the team have the same mesh and options.
struct PhysicsContext
{
  /// Its cells are proved valid.
  const PlantMesh &mesh;
  const fem::Options &options;
  const KeyPlaces &places;
  const Team &team;
  StepLog &log;
};

/// An equation that can be solved in a plant. An object holds the values of its own keys.
class Physics
{
public:
  virtual ~Physics() = default;

  /// Binds each key to a member, whose value is the default.
  virtual void declare_keys(ParameterTable &table) = 0;

  /// Throws `InputError` for a fault of the settings that shows without a mesh.
  virtual void check(const KeyPlaces &places) const = 0;

  /// Collective. An `InputError` must be thrown on all ranks, as `Team::on_all` does.
  virtual Results solve(const PhysicsContext &context) const = 0;
};
} // namespace plant_diffusion
