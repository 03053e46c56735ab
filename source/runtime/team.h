#pragma once

#include "runtime/status.h"

#include <mpi.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace plant_diffusion
{
/// The MPI ranks that work on one task. All of them must make the same calls.
class Team
{
public:
  /// The ranks of `parent` that give the same `color`.
  explicit Team(MPI_Comm parent, int color = 0);
  ~Team();
  Team(const Team &) = delete;
  Team &operator=(const Team &) = delete;

  MPI_Comm communicator() const { return handle; }
  int rank() const { return own_rank; }
  int size() const { return n_ranks; }
  bool leads() const { return own_rank == 0; }

  /// Runs work that does not communicate. If it throws on any rank, all ranks throw what the
  /// first of those did: an `InputError` as it is, and anything else as an internal error.
  void on_all(const std::function<void()> &work) const;
  void on_leader(const std::function<void()> &work) const;

  /// Runs work that communicates, and tells every rank how it failed. The work must throw an
  /// `InputError` on all ranks or on none, which `on_all` ensures. Any other exception that only
  /// some ranks throw leaves the others waiting, and so ends the program, after `before_abort`.
  std::optional<Failure>
  attempt(const std::function<void()> &work,
          const std::function<void(const Failure &)> &before_abort = {}) const;

  /// Gives every rank the values that `root` has. They are sent as bytes.
  template <typename Container>
  void broadcast(Container &values, int root = 0) const
  {
    std::size_t n_values = values.size();
    broadcast_bytes(&n_values, sizeof(n_values), root);
    values.resize(n_values);
    broadcast_bytes(values.data(), n_values * sizeof(values[0]), root);
  }
  bool leader_says(bool answer) const;

  /// The bytes of each rank on the leader, and nothing on the others.
  std::vector<std::string> gather(const std::string &bytes) const;

private:
  void broadcast_bytes(void *bytes, std::size_t n_bytes, int root) const;

  MPI_Comm handle = MPI_COMM_NULL;
  /// For the ranks that have thrown, since `handle` may then have calls under way.
  MPI_Comm after_failure = MPI_COMM_NULL;
  int own_rank = 0, n_ranks = 1;
};
} // namespace plant_diffusion
