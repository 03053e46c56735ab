#include "app/program.h"

#include <deal.II/base/mpi.h>

#include <csignal>

int main(int argc, char **argv)
{
  // A file past the size limit is then an error that can be reported, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);

  // The libraries that start here would take some of our options for their own.
  int n_shared_arguments = 1;
  char *shared_arguments[] = {argv[0], nullptr};
  char **shared = shared_arguments;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(n_shared_arguments, shared, 1);

  return plant_diffusion::app::run_program({argv + 1, argv + argc});
}
