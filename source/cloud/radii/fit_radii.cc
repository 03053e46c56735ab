#include "cloud/radii/fit_radii.h"
#include "cloud/geometry/quantile.h"

namespace plant_diffusion::cloud
{
namespace
{
/// A radius is taken from at least the first number of points, and from all within half a radius
/// along the axis until there are the second.
constexpr std::size_t n_fewest = 20, n_plenty = 200;
/// Points whose distances scatter by more than this share of the radius do not lie on a stem: they
/// are leaves, strays, or a twig as thin as the noise.
constexpr double round_scatter = 0.2;

struct Measure
{
  /// A node, and its distance along the axis.
  int node;
  double arc;
  double radius = 0;
  bool round = false;
};

/// The nodes of one axis that have points, each with its radius.
std::vector<Measure> measure_axis(const std::vector<int> &chain, const std::vector<double> &arcs,
                                  const std::vector<Ring> &rings, double share)
{
  std::vector<Measure> result;
  for (const int node : chain)
    if (!rings[node].offsets.empty())
      result.push_back({node, arcs[node]});

  const int n = static_cast<int>(result.size());
  for (int i = 0; i < n; ++i)
  {
    std::vector<double> distances;
    const auto take = [&](int k)
    {
      if (k >= 0 && k < n)
        for (const Eigen::Vector3f &offset : rings[result[k].node].offsets)
          distances.push_back(offset.norm());
    };
    take(i);
    const double reach = 0.5 * quantile(distances, share);
    for (int k = 1; k < n && distances.size() < n_plenty; ++k)
    {
      const double span = result[std::min(i + k, n - 1)].arc - result[std::max(i - k, 0)].arc;
      if (distances.size() >= n_fewest && span > 2 * reach)
        break;
      take(i - k);
      take(i + k);
    }
    const double radius = quantile(distances, share);
    const double scatter = (quantile(distances, 0.75) - quantile(distances, 0.25)) / 2;
    result[i].radius = radius;
    result[i].round = distances.size() >= n_fewest && scatter < round_scatter * radius;
  }
  return result;
}
} // namespace

void RadiusFit::limit(Skeleton &skeleton) const
{
  for (std::size_t i = 0; i < limits.size(); ++i)
    if (limits[i] > 0)
      skeleton.nodes[i].radius = std::min(skeleton.nodes[i].radius, limits[i]);
}

RadiusFit fit_radii(Skeleton &skeleton, const Axes &axes, const std::vector<Ring> &rings,
                    double share)
{
  auto &nodes = skeleton.nodes;
  std::vector<double> arcs(nodes.size(), 0);
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (const int p = nodes[i].parent; p >= 0)
      arcs[i] = arcs[p] + (nodes[i].position - nodes[p].position).norm();

  std::vector<std::vector<Measure>> measures;
  std::vector<double> tip_radii;
  double largest = 0;
  for (const std::vector<int> &chain : axes.chains)
  {
    const auto &axis = measures.emplace_back(measure_axis(chain, arcs, rings, share));
    if (!axis.empty())
      tip_radii.push_back(axis.back().radius);
    for (const Measure &measure : axis)
      largest = std::max(largest, measure.radius);
  }
  const double typical_tip = quantile(tip_radii, 0.5), least = 0.002 * largest;

  std::vector<double> limits(nodes.size(), 0);
  std::vector<int> unmeasured;
  for (std::size_t c = 0; c < axes.chains.size(); ++c)
  {
    const std::vector<Measure> &axis = measures[c];
    std::size_t k = 0;
    for (const int i : axes.chains[c])
    {
      const int p = nodes[i].parent;
      double radius = p < 0 ? typical_tip : std::min(typical_tip, nodes[p].radius);
      if (p >= 0)
        limits[i] = limits[p];
      if (k < axis.size() && axis[k].node == i)
      {
        radius = axis[k].radius;
        if (axis[k++].round)
          limits[i] = std::max(1.2 * radius, 0.8 * limits[i]);
      }
      else
      {
        unmeasured.push_back(i);
        if (!axis.empty())
        {
          const Measure &a = axis[k > 0 ? k - 1 : 0], &b = axis[std::min(k, axis.size() - 1)];
          const double t = b.arc > a.arc ? (arcs[i] - a.arc) / (b.arc - a.arc) : 0;
          radius = a.radius + t * (b.radius - a.radius);
        }
      }
      nodes[i].radius = std::max(least, radius);
    }
  }
  return {std::move(unmeasured), std::move(limits)};
}
} // namespace plant_diffusion::cloud
