#include "model/build/patch_layout.h"
#include "base/sort_unique.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace plant_diffusion::model
{
namespace
{
/// A move around the host costs this much more than one along it, since it also turns the lateral.
constexpr double turning_cost = 1.5;
/// A patch is turned by at most one in this many parts of the way round: half its own width.
constexpr int turn_limit_divisor = 8;
/// Costs within this share of a row's length are a tie, so that rounding does not decide.
constexpr double tie = 1e-6;
/// Patches within this share of their least length of each other belong to one whorl.
constexpr double whorl_depth = 0.2;
/// The slice after a patch may shrink to this share of one inside it. Less would let patches
/// follow each other more closely, with flatter cells between them.
constexpr double min_gap_share = 0.3;

/// The wall as a grid of taken and free cells.
class Wall
{
public:
  explicit Wall(const SectionLayout &layout) : layout(layout) {}

  int n_slices() const { return static_cast<int>(taken.size()) / layout.n_around; }

  bool is_free(const Patch &patch) const
  {
    for (int y = patch.first_row; y < std::min(patch.first_row + layout.height, n_slices()); ++y)
      for (int x = 0; x < layout.width; ++x)
        if (taken[index(patch.column + x, y)])
          return false;
    return true;
  }

  void take(const Patch &patch)
  {
    taken.resize(std::max(n_slices(), patch.first_row + layout.height) * layout.n_around, false);
    for (int y = 0; y < layout.height; ++y)
      for (int x = 0; x < layout.width; ++x)
        taken[index(patch.column + x, patch.first_row + y)] = true;
  }

private:
  int index(int x, int y) const { return y * layout.n_around + x % layout.n_around; }

  const SectionLayout &layout;
  std::vector<bool> taken;
};

/// The free patch that is nearest to a requested row and angle, at row `lowest` or later.
Patch nearest_free(const Wall &wall, const PatchRequest &request, double row, int lowest,
                   const SectionLayout &layout)
{
  const int n = layout.n_around;
  const double column = request.theta * n - 0.5 * layout.width;
  const double across = turning_cost * 2 * pi * request.host_radius / n,
               along = request.least_length / layout.height;
  Patch best{};
  double least = HUGE_VAL;
  const int nearest = static_cast<int>(std::lround(column));
  for (int x = nearest - n / turn_limit_divisor; x <= nearest + n / turn_limit_divisor; ++x)
    for (int y = std::max(lowest, static_cast<int>(row) - layout.height / 2);; ++y)
    {
      const Patch patch{(x % n + n) % n, y};
      const double cost = std::hypot(across * (x - column), along * (y - row));
      if (cost < least - tie * along && wall.is_free(patch))
      {
        least = cost;
        best = patch;
      }
      if (y > row && cost >= least - tie * along)
        break;
    }
  return best;
}

/// The increasing sequence that is nearest to the targets in weighted least squares, by pooling
/// adjacent violators.
std::vector<double> isotonic(const std::vector<double> &targets, const std::vector<double> &weights)
{
  struct Pool
  {
    double value, weight;
    std::size_t size;
  };
  std::vector<Pool> pools;
  for (std::size_t i = 0; i < targets.size(); ++i)
  {
    Pool pool{targets[i], weights[i], 1};
    for (; !pools.empty() && pools.back().value > pool.value; pools.pop_back())
    {
      const Pool &last = pools.back();
      const double weight = last.weight + pool.weight;
      pool = {(last.value * last.weight + pool.value * pool.weight) / weight, weight,
              last.size + pool.size};
    }
    pools.push_back(pool);
  }
  std::vector<double> result;
  for (const Pool &pool : pools)
    result.insert(result.end(), pool.size, pool.value);
  return result;
}

std::vector<Patch> pack(const std::vector<PatchRequest> &requests, const SectionLayout &layout)
{
  // Laterals at one height go round in order, which packs a whorl in the fewest tiers.
  std::vector<int> order(requests.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return requests[a].u < requests[b].u; });
  for (auto first = order.begin(); first != order.end();)
  {
    const double limit = requests[*first].u + whorl_depth * requests[*first].least_length;
    const auto last =
        std::find_if(first, order.end(), [&](int i) { return requests[i].u > limit; });
    std::stable_sort(first, last,
                     [&](int a, int b) { return requests[a].theta < requests[b].theta; });
    first = last;
  }

  std::vector<Patch> patches(requests.size());
  Wall wall(layout);
  double row = 0;
  int lowest = 0;
  const PatchRequest *before = nullptr;
  for (const int i : order)
  {
    const PatchRequest &request = requests[i];
    if (before)
      row += layout.height * 2 * (request.u - before->u) /
             (request.least_length + before->least_length);
    if (row > wall.n_slices() + 1)
      row = lowest = wall.n_slices() + 1;
    wall.take(patches[i] = nearest_free(wall, request, row, lowest, layout));
    before = &request;
  }
  return patches;
}
} // namespace

PatchLayout lay_out_patches(const std::vector<PatchRequest> &requests, double from, double to,
                            const SectionLayout &layout)
{
  PatchLayout result{{}, {}, pack(requests, layout)};
  const int height = layout.height;
  std::vector<double> target, weight, gap;
  std::vector<int> used;
  for (const Patch &patch : result.patches)
    for (int y = 0; y <= height; ++y)
      used.push_back(patch.first_row + y);
  sort_unique(used);
  const std::size_t n = used.size();
  target.assign(n, 0);
  weight.assign(n, 0);
  gap.assign(n, 0);
  result.spanned.assign(n, false);
  for (std::size_t i = 0; i < requests.size(); ++i)
  {
    const PatchRequest &request = requests[i];
    int &first = result.patches[i].first_row;
    first = static_cast<int>(std::lower_bound(used.begin(), used.end(), first) - used.begin());
    for (int y = 0; y <= height; ++y)
    {
      target[first + y] +=
          (request.u + request.length * (y - 0.5 * height) / height) / request.lateral_radius;
      weight[first + y] += 1 / request.lateral_radius;
      gap[first + y] = std::max(gap[first + y],
                                (y < height ? 1 : min_gap_share) * request.least_length / height);
      result.spanned[first + y] = result.spanned[first + y] || y < height;
    }
  }
  if (n == 0)
    return result;

  // Taking away the least distances leaves a sequence that need only not decrease.
  std::vector<double> least{gap.front()};
  for (std::size_t k = 0; k < n; ++k)
    least.push_back(least.back() + gap[k]);
  const double squeeze = std::min(1.0, (to - from) / least.back());
  result.squeezed = squeeze < 1;
  for (std::size_t k = 0; k < n; ++k)
    target[k] = target[k] / weight[k] - squeeze * least[k];
  result.rows = isotonic(target, weight);
  for (std::size_t k = 0; k < n; ++k)
    result.rows[k] =
        std::max(from, std::min(result.rows[k], to - squeeze * least.back())) + squeeze * least[k];
  return result;
}
} // namespace plant_diffusion::model
