#include "mesh/branches.h"
#include "model/plan/axes.h"

namespace plant_diffusion
{
BranchGraph branches_of_mesh(const Skeleton &skeleton, const MeshOptions &options)
{
  return make_branch_graph(skeleton, model::axis_rule(options.centerline));
}
} // namespace plant_diffusion
