#include "runtime/step_log.h"

namespace plant_diffusion
{
void StepLog::finish(Step step, const std::string &result)
{
  // In the order of `Step`.
  constexpr std::array names{"grid", "assembly", "solve", "solution"};
  double elapsed = watch.seconds();
  MPI_Allreduce(MPI_IN_PLACE, &elapsed, 1, MPI_DOUBLE, MPI_MAX, team.communicator());
  watch = {};
  totals[static_cast<int>(step)] += elapsed;
  log.step(names[static_cast<int>(step)], elapsed, result);
}
} // namespace plant_diffusion
