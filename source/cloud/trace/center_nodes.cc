#include "cloud/trace/center_nodes.h"
#include "cloud/geometry/quantile.h"

#include <Eigen/LU>

namespace plant_diffusion::cloud
{
namespace
{
/// The mean of the unit vectors to points on a third of a circle has this length, sin(a) / a for
/// a = pi / 3. On a shorter arc it is longer, and noise decides the centre.
constexpr double max_one_sidedness = 0.83;

/// The median miss of a circle that fits, as a share of its radius. More accepts oval and rough
/// stems, and also clumps of twigs.
constexpr double max_miss = 0.15;

/// A circle has three unknowns, and fits a handful of any points. A new one needs this many.
constexpr double min_circle_points = 12;

/// Keeps the matrix of the algebraic fit regular where the points are too few or in line.
constexpr double regularization = 1e-6;

/// The share of the way to the line through its neighbours that smooths a node. They move too, so
/// the whole way would only turn a zigzag over.
constexpr double smoothing_share = 0.5;

/// A length in radii that keeps the kink finite where three nodes coincide.
constexpr double least_length = 1e-3;

/// The spring towards the smooth axis weighs as much as `spring_points` points, plus a share of the
/// ring that grows with the square of the kink, to the whole ring at a kink of 0.2. Stiffer springs
/// cut true bends; softer ones let the axis follow the noise.
constexpr double spring_points = 2, spring_share = 0.02, spring_per_kink = 25;

/// Where the present circle does not fit, the points say less and the spring counts this much more.
constexpr double unfitted_stiffening = 2;

/// A point has half its weight where it misses the circle by this many median misses, plus this
/// share of the radius, which keeps the weights finite on an exact circle.
constexpr double outlier_misses = 2.5, outlier_share = 0.02;

/// An end is bent above this kink, which is a turn of about 17 degrees between equal edges.
constexpr double max_end_kink = 0.1;

/// An end moves out to this quantile of the points beyond it; the very last may be noise.
constexpr double overhang_share = 0.9;

/// A circle across the axis; its centre is relative to the axis.
struct Circle
{
  Vector3 center;
  double radius;
};

double median_miss(const Ring &ring, const Circle &circle)
{
  std::vector<double> misses;
  misses.reserve(ring.offsets.size());
  for (const Eigen::Vector3f &offset : ring.offsets)
    misses.push_back(std::abs((offset.cast<double>() - circle.center).norm() - circle.radius));
  return median(std::move(misses));
}

/// Whether the points lie close to the circle and on at least a third of it. A leaf is close to a
/// huge circle, but covers little of it.
bool fits(const Ring &ring, const Circle &circle)
{
  Vector3 sum = Vector3::Zero();
  for (const Eigen::Vector3f &offset : ring.offsets)
    sum += (offset.cast<double>() - circle.center).normalized();
  return sum.norm() < max_one_sidedness * ring.offsets.size() &&
         median_miss(ring, circle) < max_miss * circle.radius;
}

/// The linear fit of Kasa (1976), which needs no first guess. `size` is a typical offset.
Circle algebraic_circle(const Ring &ring, const Vector3 &tangent, double size)
{
  Eigen::Matrix4d matrix = regularization * Eigen::Matrix4d::Identity();
  matrix.topLeftCorner<3, 3>() += ring.offsets.size() * tangent * tangent.transpose();
  Eigen::Vector4d load = Eigen::Vector4d::Zero();
  for (const Eigen::Vector3f &offset : ring.offsets)
  {
    const Vector3 point = offset.cast<double>() / size;
    const Eigen::Vector4d row(2 * point.x(), 2 * point.y(), 2 * point.z(), 1);
    matrix += row * row.transpose();
    load += point.squaredNorm() * row;
  }
  const Eigen::Vector4d fit = matrix.inverse() * load;
  return {size * fit.head<3>(), size * std::sqrt(std::abs(fit[3] + fit.head<3>().squaredNorm()))};
}

/// Where a node would lie on a smooth axis, relative to where it is.
struct Smoothing
{
  Vector3 shift = Vector3::Zero();
  /// The node's distance from the line through two neighbours, over the length of the three.
  double kink = 0;
};

Smoothing smoothing_at(const std::vector<SkeletonNode> &nodes, const Axes &axes, int node)
{
  int a = nodes[node].parent, b = axes.next[node];
  if (a < 0 && b >= 0)
    a = axes.next[b];
  else if (b < 0 && a >= 0)
    b = axes.previous[node] < 0 ? -1 : nodes[a].parent;
  if (a < 0 || b < 0)
    return {};
  const Vector3 to_a = nodes[a].position - nodes[node].position,
                to_b = nodes[b].position - nodes[node].position;
  const Vector3 along = (to_b - to_a).normalized(), to_line = to_a - to_a.dot(along) * along;
  return {smoothing_share * to_line,
          to_line.norm() / (to_a.norm() + to_b.norm() + least_length * nodes[node].radius)};
}

/// One Gauss-Newton step for the centre of the present circle, with outliers weighted down; or the
/// step to a better circle, or to the centroid where none fits. A spring pulls towards the smooth
/// axis, and decides where the points are few or the kink is large.
Vector3 step_to_center(const Ring &ring, double radius, const Vector3 &tangent,
                       const Smoothing &smoothing)
{
  const double n = ring.offsets.size();
  const double spring =
      spring_points + (spring_share + spring_per_kink * std::pow(smoothing.kink, 2)) * n;
  const Vector3 &smooth = smoothing.shift;
  const Circle present{Vector3::Zero(), radius};
  if (!fits(ring, present))
  {
    Vector3 sum = Vector3::Zero();
    for (const Eigen::Vector3f &offset : ring.offsets)
      sum += offset.cast<double>();
    const Circle other = algebraic_circle(ring, tangent, radius);
    if (n >= min_circle_points && fits(ring, other))
      sum = n * other.center;
    return (sum + unfitted_stiffening * spring * smooth) / (n + unfitted_stiffening * spring);
  }

  const double scale = outlier_misses * median_miss(ring, present) + outlier_share * radius;
  Eigen::Matrix4d matrix = spring * Eigen::Matrix4d::Identity();
  matrix(3, 3) = 1;
  Eigen::Vector4d load(spring * smooth.x(), spring * smooth.y(), spring * smooth.z(), 0);
  for (const Eigen::Vector3f &offset : ring.offsets)
  {
    const Vector3 out = offset.cast<double>().normalized();
    const Eigen::Vector4d row(out.x(), out.y(), out.z(), 1);
    const double miss = offset.norm() - radius, weight = 1 / (1 + miss * miss / (scale * scale));
    matrix += weight * row * row.transpose();
    load += weight * miss * row;
  }
  return (matrix.inverse() * load).head<3>();
}
} // namespace

void center_nodes(Skeleton &skeleton, const Axes &axes, const std::vector<Ring> &rings)
{
  const Skeleton before = skeleton;
  for (int i = 0; i < static_cast<int>(before.nodes.size()); ++i)
  {
    const SkeletonNode &node = before.nodes[i];
    const Vector3 tangent = tangent_at(before, axes, i);
    const Smoothing smoothing = smoothing_at(before.nodes, axes, i);
    // A bent end sees its stem aslant, so it is straightened before it is fitted or extended.
    if ((node.parent < 0 || axes.next[i] < 0) && smoothing.kink > max_end_kink)
    {
      skeleton.nodes[i].position += smoothing.shift / smoothing_share;
      continue;
    }
    const Vector3 step = step_to_center(rings[i], node.radius, tangent, smoothing);
    const double overhang =
        quantile(rings[i].overhangs, overhang_share) * (node.parent < 0 ? -1 : 1);
    skeleton.nodes[i].position += step + (overhang - step.dot(tangent)) * tangent;
  }
}
} // namespace plant_diffusion::cloud
