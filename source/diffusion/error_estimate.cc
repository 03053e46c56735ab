#include "diffusion/measurements.h"

#include "diffusion/collective.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace plant_diffusion
{
namespace
{
/// The squared error of each cell.
Values estimate_errors(const Space &space, const Physics &physics, const Field &field)
{
  const std::vector<Sample> corners = lattice_samples(space.degree, 1);
  // The components of the gradients at each node, summed, and their number.
  std::array<Values, 4> sums;
  sums.fill(Values(space.numbering.n_local(), 0.0));
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
  {
    const Element element(space, cell);
    for (int corner = 0; corner < 8; ++corner)
    {
      const Vector3 gradient = element.gradient(field.deviations, corners[corner]);
      for (int d = 0; d < 4; ++d)
        sums[d][element.nodes[space.corner_node(corner)]] += d < 3 ? gradient[d] : 1;
    }
  }
  const Halo halo(space.numbering);
  for (Values &values : sums)
  {
    halo.accumulate(values);
    halo.update(values);
  }

  const Sample centre(space.degree, Vector3::Constant(0.5));
  Values errors(space.cells.size(), 0.0);
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
  {
    const Element element(space, cell);
    for (int corner = 0; corner < 8; ++corner)
    {
      const int node = element.nodes[space.corner_node(corner)];
      const Vector3 mean = Vector3(sums[0][node], sums[1][node], sums[2][node]) / sums[3][node];
      errors[cell] += (element.gradient(field.deviations, corners[corner]) - mean).squaredNorm();
    }
    const Eigen::Matrix3d tangents = element.jacobian(centre);
    errors[cell] *= physics.diffusivity.at(element, centre) *
                    cofactors(tangents).col(0).dot(tangents.col(0)) / 8;
  }
  return errors;
}
} // namespace

std::vector<bool> flag_largest_errors(const Space &space, const Physics &physics,
                                      const Field &field, double fraction)
{
  const MPI_Comm communicator = space.numbering.communicator;
  const Values errors = estimate_errors(space, physics, field);
  double largest = std::numeric_limits<double>::min();
  for (const double error : errors)
    largest = std::max(largest, error);
  largest = reduced(largest, communicator, MPI_MAX);

  // Whole bins are flagged, so that cells whose errors differ only by rounding, or by the number of
  // ranks, are treated alike.
  constexpr int n_bins = 512, n_per_halving = 8;
  const auto bin_of = [largest](double error)
  { return static_cast<int>(std::min(n_per_halving * std::log2(largest / error), n_bins - 1.0)); };
  Values counts(n_bins, 0.0);
  for (const double error : errors)
    ++counts[bin_of(error)];
  reduce_each(counts, communicator);
  double n_wanted = fraction * reduced(static_cast<double>(errors.size()), communicator);
  int n_flagged_bins = 0;
  while (n_wanted > 0 && n_flagged_bins < n_bins)
    n_wanted -= counts[n_flagged_bins++];

  std::vector<bool> flags;
  flags.reserve(errors.size());
  for (const double error : errors)
    flags.push_back(bin_of(error) < n_flagged_bins);
  return flags;
}
} // namespace plant_diffusion
