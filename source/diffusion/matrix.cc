#include "diffusion/matrix.h"

#include "diffusion/collective.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace plant_diffusion
{
namespace
{
/// In global numbers; on the diagonal it carries the sum of the row.
struct Triplet
{
  int row, column;
  double entry;
};

bool by_row(const Triplet &a, const Triplet &b)
{
  return a.row < b.row;
}

std::vector<Triplet> send_to_owners(std::vector<Triplet> triplets, const Numbering &numbering)
{
  const MPI_Comm communicator = numbering.communicator;
  const int n_ranks = size_of(communicator), end = numbering.first + numbering.n_owned;
  std::vector<int> ends(n_ranks), n_sent(n_ranks, 0), n_received(n_ranks);
  MPI_Allgather(&end, 1, MPI_INT, ends.data(), 1, MPI_INT, communicator);
  std::stable_sort(triplets.begin(), triplets.end(), by_row);
  for (const Triplet &triplet : triplets)
    ++n_sent[std::upper_bound(ends.begin(), ends.end(), triplet.row) - ends.begin()];
  MPI_Alltoall(n_sent.data(), 1, MPI_INT, n_received.data(), 1, MPI_INT, communicator);

  std::vector<int> first_sent(n_ranks + 1, 0), first_received(n_ranks + 1, 0);
  std::partial_sum(n_sent.begin(), n_sent.end(), first_sent.begin() + 1);
  std::partial_sum(n_received.begin(), n_received.end(), first_received.begin() + 1);
  std::vector<Triplet> received(first_received.back());
  MPI_Datatype type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(Triplet), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  MPI_Alltoallv(triplets.data(), n_sent.data(), first_sent.data(), type, received.data(),
                n_received.data(), first_received.data(), type, communicator);
  MPI_Type_free(&type);
  std::stable_sort(received.begin(), received.end(), by_row);
  return received;
}
} // namespace

Values Rows::diagonal() const
{
  Values result = sums;
  for (int i = 0; i < size(); ++i)
    result[i] -= std::accumulate(entries.data() + starts[i], entries.data() + starts[i + 1], 0.0);
  return result;
}

void send_ghost_rows(Rows &rows, Numbering &numbering)
{
  std::vector<Triplet> triplets;
  for (int i = numbering.n_owned; i < rows.size(); ++i)
  {
    const int row = numbering.global(i);
    triplets.push_back({row, row, rows.sums[i]});
    for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
      triplets.push_back({row, numbering.global(rows.columns[k]), rows.entries[k]});
  }
  rows.sums.resize(numbering.n_owned);
  rows.starts.resize(numbering.n_owned + 1);

  std::vector<Triplet> added;
  for (const auto &[row, column, entry] : send_to_owners(std::move(triplets), numbering))
    if (row == column)
      rows.sums[row - numbering.first] += entry;
    else
      added.push_back({row - numbering.first, numbering.admit(column), entry});

  // From the back, so that the rows move apart in place.
  std::size_t free_end = rows.starts.back() + added.size();
  rows.columns.resize(free_end);
  rows.entries.resize(free_end);
  for (int i = numbering.n_owned - 1; !added.empty(); --i)
  {
    const std::size_t old_end = std::exchange(rows.starts[i + 1], free_end);
    for (; !added.empty() && added.back().row == i; added.pop_back())
    {
      rows.columns[--free_end] = added.back().column;
      rows.entries[free_end] = added.back().entry;
    }
    for (std::size_t k = old_end; k-- > rows.starts[i];)
    {
      rows.columns[--free_end] = rows.columns[k];
      rows.entries[free_end] = rows.entries[k];
    }
  }
}

Matrix::Matrix(Numbering numbering, Rows rows)
    : numbering(std::move(numbering)), halo(this->numbering), rows(std::move(rows))
{
}

void Matrix::multiply(Values &x, Values &result) const
{
  halo.update(x);
  for (int i = 0; i < rows.size(); ++i)
    result[i] = rows.times(i, x);
}

double Matrix::local_dot(const Values &a, const Values &b) const
{
  return std::transform_reduce(a.begin(), a.begin() + numbering.n_owned, b.begin(), 0.0);
}

Values Matrix::zeros() const
{
  Values result(numbering.n_local(), 0.0);
  return result;
}
} // namespace plant_diffusion
