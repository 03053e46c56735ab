#pragma once

#include <mpi.h>

namespace plant_diffusion
{
inline int rank_in(MPI_Comm communicator)
{
  int rank = 0;
  MPI_Comm_rank(communicator, &rank);
  return rank;
}

inline int size_of(MPI_Comm communicator)
{
  int size = 0;
  MPI_Comm_size(communicator, &size);
  return size;
}

/// Replaces each of the adjacent doubles in `values` by its sum, or another reduction, over ranks.
template <typename Container>
void reduce_each(Container &values, MPI_Comm communicator, MPI_Op operation = MPI_SUM)
{
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, operation,
                communicator);
}

inline double reduced(double value, MPI_Comm communicator, MPI_Op operation = MPI_SUM)
{
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, communicator);
  return value;
}
} // namespace plant_diffusion
