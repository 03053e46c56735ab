#include "cloud/radii/fit_radii.h"

namespace plant_diffusion::cloud
{
namespace
{
/// A radius is taken from at least `min_points`, which steady its quantile, and from all within a
/// length of the axis of `window` radii until there are `enough_points`. More would blur the taper.
constexpr std::size_t min_points = 20, enough_points = 200;
constexpr double window = 1;

/// Points whose distances scatter by more than this share of the radius do not lie on a stem: they
/// are leaves, stray points, or a twig as thin as the noise.
constexpr double round_scatter = 0.2;

/// No radius is below this share of the largest, since points on the axis itself measure 0.
constexpr double min_radius_share = 0.002;

/// Beyond a round stem no radius may exceed this many times its own, which allows for the swelling
/// at a junction. The limit keeps at least the second share from one round node to the next, so
/// that a single thin ring does not narrow all that follows.
constexpr double limit_margin = 1.2, limit_decay = 0.8;

struct Measure
{
  /// A node, and its distance along the axis.
  int node;
  double arc;
  double radius = 0;
  bool is_round = false;
};

/// The nodes of one axis that have points, each with its radius.
std::vector<Measure> measure_axis(const std::vector<int> &axis_nodes,
                                  const std::vector<double> &arcs, const std::vector<Ring> &rings,
                                  double share)
{
  std::vector<Measure> result;
  for (const int node : axis_nodes)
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
    const double max_span = window * quantile(distances, share);
    for (int k = 1; k < n && distances.size() < enough_points; ++k)
    {
      const double span = result[std::min(i + k, n - 1)].arc - result[std::max(i - k, 0)].arc;
      if (distances.size() >= min_points && span > max_span)
        break;
      take(i - k);
      take(i + k);
    }
    const double radius = quantile(distances, share);
    const double scatter =
        (quantile(distances, upper_quartile_share) - quantile(distances, lower_quartile_share)) / 2;
    result[i].radius = radius;
    result[i].is_round = distances.size() >= min_points && scatter < round_scatter * radius;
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
  for (const std::vector<int> &axis_nodes : axes.chains)
  {
    const auto &axis = measures.emplace_back(measure_axis(axis_nodes, arcs, rings, share));
    if (!axis.empty())
      tip_radii.push_back(axis.back().radius);
    for (const Measure &measure : axis)
      largest = std::max(largest, measure.radius);
  }
  const double typical_tip = median(tip_radii), least = min_radius_share * largest;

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
        if (axis[k].is_round)
          limits[i] = std::max(limit_margin * radius, limit_decay * limits[i]);
        ++k;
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
