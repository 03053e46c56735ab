// Compares a local update, with the evaluation of its new cells, against a rebuild with that of
// all.

#include "support/plants.h"
#include "support/stopwatch.h"

#include "growth/growth_plan.h"
#include <plant_diffusion/growth/growing_plant.h>

#include <cstdio>

using namespace plant_diffusion;
using namespace synthetic;

namespace
{
bool compare(const char *name, const PlantMesh &before, const Skeleton &after, double target)
{
  std::size_t n_new = 0, n_all = 0;
  const auto update = [&]
  {
    PlantMesh mesh = before;
    n_new = 0;
    for (const CellRange range : mesh.update(after))
      n_new += mesh.evaluate(range).cells.size();
  };
  const double local = processor_seconds(update, 7);
  const double whole = processor_seconds(
      [&] { n_all = PlantMesh(after, before.options()).evaluate().cells.size(); }, 7);
  std::printf("%-28s %9zu %9zu %9.4f %9.4f %7.1f %7g%s\n", name, n_new, n_all, local, whole,
              whole / local, target, whole < target * local ? "  missed" : "");
  return whole >= target * local;
}
} // namespace

int main()
{
  std::printf("%-28s %9s %9s %9s %9s %7s %7s\n", "", "new cells", "all cells", "update/s",
              "rebuild/s", "ratio", "target");
  const GrowthPlan plan = plan_growth(forked_tree(6, 5), 6);
  bool met = compare("last of six stages, 64 tips", GrowingPlant(plan.skeleton_at(4)).mesh(),
                     plan.skeleton, 3.2);

  GrowingPlant plant(forked_tree(9, 5));
  const NodeId foot = plant.split_edge(100, 0.5);
  const SkeletonNode node = plant.node(foot);
  const Vector3 aside = Random(1).unit_normal_to(plant.node(100).position - node.position);
  plant.add_branch(foot, node.position + 10 * node.radius * aside, 0.3 * node.radius);
  met &= compare("a twig on 1,023 branches", plant.mesh(), plant.skeleton(), 50);
  return met ? 0 : 1;
}
