#pragma once

#include "triangulation/numbering.h"

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

namespace plant_diffusion
{
/// A value for each local node: the owned ones, then the ghosts.
using Values = std::vector<double>;

/// Sets `result`, which has the right size, to about the inverse of a matrix times `rhs`.
using Preconditioner = std::function<void(const Values &rhs, Values &result)>;

/// Moves values between ghosts and their owners. Every function is collective.
class Halo
{
public:
  explicit Halo(const Numbering &numbering);

  /// Copies the owners' values to the ghosts.
  void update(Values &values) const;
  /// Adds the ghosts' values to the owners'.
  void accumulate(Values &values) const;

private:
  struct Data;
  std::shared_ptr<const Data> data;
};

/// Rows of a symmetric matrix, as the entries off the diagonal and the sum of each whole row. A
/// column may stand twice in a row.
///
/// A product then needs only differences between neighbours. It conserves flux to rounding even
/// where the field is a million times larger than those differences, as it is in a long plant.
struct Rows
{
  std::vector<std::size_t> starts = {0};
  std::vector<int> columns;
  std::vector<double> entries, sums;

  int size() const { return static_cast<int>(sums.size()); }
  Values diagonal() const;

  /// Row `i` times a vector.
  double times(int i, const Values &x) const
  {
    double sum = sums[i] * x[i];
    for (std::size_t k = starts[i]; k < starts[i + 1]; ++k)
      sum += entries[k] * (x[columns[k]] - x[i]);
    return sum;
  }
};

/// Takes the rows of all local nodes, adds those of the ghosts to their owners' and drops them.
/// That may bring new ghosts. Collective.
void send_ghost_rows(Rows &rows, Numbering &numbering);

/// A distributed matrix; each rank has the rows of the nodes that it owns.
struct Matrix
{
  Matrix(Numbering numbering, Rows rows);

  /// Updates the ghosts of `x`, and sets the owned values of `result`.
  void multiply(Values &x, Values &result) const;
  /// The sum of the products of the owned values, on this rank alone.
  double local_dot(const Values &a, const Values &b) const;
  Values zeros() const;

  Numbering numbering;
  Halo halo;
  Rows rows;
};
} // namespace plant_diffusion
