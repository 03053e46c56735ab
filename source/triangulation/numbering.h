#pragma once

#include <mpi.h>

#include <unordered_map>
#include <vector>

namespace plant_diffusion
{
/// The nodes that a rank knows: first its own, which have consecutive global numbers in the order
/// of the ranks, and then ghosts of other ranks' nodes.
struct Numbering
{
  Numbering() = default;
  /// Collective.
  Numbering(MPI_Comm communicator, int n_owned) : communicator(communicator), n_owned(n_owned)
  {
    MPI_Scan(&n_owned, &first, 1, MPI_INT, MPI_SUM, communicator);
    first -= n_owned;
    MPI_Allreduce(&n_owned, &n_global, 1, MPI_INT, MPI_SUM, communicator);
  }

  int n_local() const { return n_owned + static_cast<int>(ghosts.size()); }
  int global(int local) const { return local < n_owned ? first + local : ghosts[local - n_owned]; }

  /// The local number of a node, which becomes a ghost if it is new.
  int admit(int global)
  {
    if (global >= first && global - first < n_owned)
      return global - first;
    const auto [entry, is_new] = local_of_ghost.try_emplace(global, n_local());
    if (is_new)
      ghosts.push_back(global);
    return entry->second;
  }

  MPI_Comm communicator = MPI_COMM_NULL;
  int first = 0, n_owned = 0, n_global = 0;
  /// The global numbers of the ghosts.
  std::vector<int> ghosts;

private:
  std::unordered_map<int, int> local_of_ghost;
};
} // namespace plant_diffusion
