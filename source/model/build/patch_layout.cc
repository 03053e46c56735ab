#include "model/build/patch_layout.h"
#include "base/sort_unique.h"
#include "model/build/transition.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
// Lengths are in radii of the host.

/// A move around the host costs this much more than one along it, since it also turns the lateral.
constexpr double turning_cost = 1.5;
/// A patch is turned by at most one in this many parts of the way round: half the width of a
/// patch of grade 0.
constexpr int turn_limit_divisor = 8;
/// Costs within this share of a row's length are a tie, so that rounding does not decide.
constexpr double tie = 1e-6;
/// Patches within this share of their least length of each other belong to one whorl.
constexpr double whorl_depth = 0.2;
/// The slice after a patch may shrink to this share of one inside it. Less would let patches
/// follow each other more closely, with flatter cells between them.
constexpr double min_gap_share = 0.3;
/// A patch keeps this length per width while its tube has room. A thin lateral needs less, but the
/// cells from the corners of a shorter patch to its base would be slivers.
constexpr double least_aspect = 0.55;
/// A host returns to grade 0 between patches that are this much further apart than the two
/// transitions need.
constexpr double min_coarse_length = 1;

/// A request with the size of its patch in cells.
struct Wish : PatchRequest
{
  PatchGrades grades;
  int width, height;
  /// Its `u`, less the length by which it starts earlier than a patch of the user's size would.
  double start;
  /// Among the requests.
  int index;

  double row_length() const { return least_length / height; }
};

/// The wall as a grid of taken and free cells.
class Wall
{
public:
  explicit Wall(int n_around) : n_around(n_around) {}

  int n_slices() const { return static_cast<int>(taken.size()) / n_around; }

  bool is_free(const Patch &patch, const Wish &wish) const
  {
    for (int y = patch.first_row; y < std::min(patch.first_row + wish.height, n_slices()); ++y)
      for (int x = 0; x < wish.width; ++x)
        if (taken[index(patch.column + x, y)])
          return false;
    return true;
  }

  void take(const Patch &patch, const Wish &wish)
  {
    taken.resize(index(0, std::max(n_slices(), patch.first_row + wish.height)), false);
    for (int y = 0; y < wish.height; ++y)
      for (int x = 0; x < wish.width; ++x)
        taken[index(patch.column + x, patch.first_row + y)] = true;
  }

  const int n_around;

private:
  int index(int x, int y) const { return y * n_around + x % n_around; }

  std::vector<bool> taken;
};

/// The free patch that is nearest to a requested row and angle, at row `lowest` or later.
Patch nearest_free(const Wall &wall, const Wish &wish, double row, int lowest)
{
  const int n = wall.n_around;
  const double column = wish.theta * n - 0.5 * wish.width;
  const double across = turning_cost * 2 * pi / n, along = wish.row_length();
  Patch best{};
  double least = HUGE_VAL;
  const int nearest = static_cast<int>(std::lround(column));
  for (int x = nearest - n / turn_limit_divisor; x <= nearest + n / turn_limit_divisor; ++x)
    for (int y = std::max(lowest, static_cast<int>(row) - wish.height / 2);; ++y)
    {
      const Patch patch{(x % n + n) % n, y, wish.grades};
      const double cost = std::hypot(across * (x - column), along * (y - row));
      if (cost < least - tie * along && wall.is_free(patch, wish))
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

/// Neighbouring patches on sections of one grade. Each end of the tube is a group without any.
struct PatchGroup
{
  std::vector<Wish> wishes;
  int grade;
  /// Towards the start and the end of the tube.
  Transition before, after;
  /// The grade at which `after` ends.
  int grade_after = 0;
  /// Its rows among those of all patches.
  int first_row = 0, end_row = 0;
};

/// The wishes are in order along the tube.
std::vector<PatchGroup> find_groups(const std::vector<Wish> &wishes, const HostSpan &span,
                                    const SectionLayout &layout)
{
  std::vector<PatchGroup> groups{
      {{}, span.start_grade, {}, make_transition(layout, span.start_grade, 0)}};
  for (const Wish &wish : wishes)
  {
    const int grade = wish.grades.host;
    PatchGroup &last = groups.back();
    int between = 0;
    if (!last.wishes.empty())
    {
      const Wish &before = last.wishes.back();
      const double room = wish.u - before.u - 0.5 * (wish.length + before.length);
      if (room < make_transition(layout, last.grade, 0).length +
                     make_transition(layout, grade, 0).length + min_coarse_length)
        between = std::min(last.grade, grade);
      last.after = make_transition(layout, last.grade, between);
      last.grade_after = between;
    }
    if (last.wishes.empty() || last.grade != between || grade != between)
      groups.push_back({{}, grade, make_transition(layout, grade, between), {}});
    groups.back().wishes.push_back(wish);
  }
  if (PatchGroup &last = groups.back(); !last.wishes.empty())
  {
    last.after = make_transition(layout, last.grade, 0);
    last.grade_after = 0;
  }
  groups.push_back({{}, 0, {}, {}});
  return groups;
}

/// Gives each patch its column, and its row among those of the group, some of which stay unused.
void pack(std::vector<Wish> wishes, int n_around, std::vector<Patch> &patches)
{
  // Laterals at one height go round in order, which packs a whorl in the fewest tiers.
  std::stable_sort(wishes.begin(), wishes.end(),
                   [](const Wish &a, const Wish &b) { return a.start < b.start; });
  for (auto first = wishes.begin(); first != wishes.end();)
  {
    const double limit = first->start + whorl_depth * first->least_length;
    const auto last =
        std::find_if(first, wishes.end(), [&](const Wish &wish) { return wish.start > limit; });
    std::stable_sort(first, last, [](const Wish &a, const Wish &b) { return a.theta < b.theta; });
    first = last;
  }

  Wall wall(n_around);
  double row = 0;
  int lowest = 0;
  const Wish *before = nullptr;
  for (const Wish &wish : wishes)
  {
    if (before)
      row += 2 * (wish.start - before->start) / (wish.row_length() + before->row_length());
    if (row > wall.n_slices() + 1)
      row = lowest = wall.n_slices() + 1;
    wall.take(patches[wish.index] = nearest_free(wall, wish, row, lowest), wish);
    before = &wish;
  }
}

/// What the patches on a row ask of it.
struct Row
{
  /// The weighted sum of the parameters at which they would have it.
  double target = 0, weight = 0;
  /// The least distance to the next row.
  double gap = 0;
  /// From the row before.
  bool spanned = false;
};

/// Appends the rows that the group's packed patches use, and points the patches at them.
void add_rows(PatchGroup &group, std::vector<Patch> &patches, std::vector<Row> &rows)
{
  std::vector<int> used;
  for (const Wish &wish : group.wishes)
    for (int y = 0; y <= wish.height; ++y)
      used.push_back(patches[wish.index].first_row + y);
  sort_unique(used);
  group.first_row = static_cast<int>(rows.size());
  group.end_row = group.first_row + static_cast<int>(used.size());
  rows.resize(group.end_row);
  for (const Wish &wish : group.wishes)
  {
    int &first = patches[wish.index].first_row;
    first = group.first_row +
            static_cast<int>(std::lower_bound(used.begin(), used.end(), first) - used.begin());
    for (int y = 0, height = wish.height; y <= height; ++y)
    {
      Row &row = rows[first + y];
      row.target += (wish.u + wish.length * (y - 0.5 * height) / height) / wish.lateral_radius;
      row.weight += 1 / wish.lateral_radius;
      row.gap = std::max(row.gap, (y < height ? 1 : min_gap_share) * wish.row_length());
      row.spanned = row.spanned || y > 0;
    }
  }
}

/// The distance of each row, and then of the tube's end, from its start if all gaps are the least.
std::vector<double> least_offsets(const std::vector<PatchGroup> &groups,
                                  const std::vector<Row> &rows)
{
  std::vector<double> least{rows.empty() ? 0 : rows.front().gap};
  for (const PatchGroup &group : groups)
  {
    least.back() += group.before.length;
    for (int k = group.first_row; k < group.end_row; ++k)
      least.push_back(least.back() + rows[k].gap);
    least.back() += group.after.length;
  }
  return least;
}

/// The parameters nearest to the rows' targets that keep `squeeze` times their least distances.
std::vector<double> place_rows(const std::vector<Row> &rows, const std::vector<double> &least,
                               double squeeze, double length)
{
  // Taking away the least distances leaves a sequence that need only not decrease.
  std::vector<double> targets, weights;
  for (std::size_t k = 0; k < rows.size(); ++k)
  {
    targets.push_back(rows[k].target / rows[k].weight - squeeze * least[k]);
    weights.push_back(rows[k].weight);
  }
  std::vector<double> u = isotonic(targets, weights);
  for (std::size_t k = 0; k < rows.size(); ++k)
    u[k] = std::max(0.0, std::min(u[k], length - squeeze * least.back())) + squeeze * least[k];
  return u;
}

/// Lists the rows of the patches, at `u`, and between them those of the transitions.
void list_rows(const std::vector<PatchGroup> &groups, const std::vector<Row> &rows,
               const std::vector<double> &u, double squeeze, PatchLayout &result)
{
  const auto add = [&result](double at, int grade, bool spanned)
  {
    result.rows.push_back(at);
    result.grades.push_back(grade);
    result.spanned.push_back(spanned);
  };
  for (std::size_t s = 0; s + 1 < groups.size(); ++s)
  {
    const PatchGroup &group = groups[s];
    const auto &before = group.before.steps;
    if (!before.empty() && !groups[s - 1].after.steps.empty())
    {
      const double next = u[group.first_row] - squeeze * before.back().distance;
      add(0.5 * (result.rows.back() + next), groups[s - 1].grade_after, false);
    }
    for (auto step = before.rbegin(); step != before.rend(); ++step)
      add(u[group.first_row] - squeeze * step->distance, step->grade, step != before.rbegin());
    for (const Wish &wish : group.wishes)
      result.patches[wish.index].first_row +=
          static_cast<int>(result.rows.size()) - group.first_row;
    for (int k = group.first_row; k < group.end_row; ++k)
      add(u[k], group.grade, k == group.first_row ? !before.empty() : rows[k].spanned);
    const double end = s == 0 ? 0 : result.rows.back();
    for (const Transition::Step &step : group.after.steps)
      add(end + squeeze * step.distance, step.grade, true);
  }
}

/// In order along the tube. No patch is shortened below `aspect` times its width.
std::vector<Wish> make_wishes(const std::vector<PatchRequest> &requests,
                              const std::vector<PatchGrades> &grades, double aspect,
                              const SectionLayout &layout)
{
  std::vector<Wish> wishes;
  for (int i = 0; i < static_cast<int>(requests.size()); ++i)
  {
    PatchRequest request = requests[i];
    const SectionLayout &collar = layout.graded(grades[i].lateral);
    const double width = 2 * pi * collar.width / layout.graded(grades[i].host).n_around;
    request.least_length = std::max(request.least_length, std::min(request.length, aspect * width));
    const double lead = 0.5 * (collar.height - layout.height) / collar.height;
    wishes.push_back({request, grades[i], collar.width, collar.height,
                      request.u - lead * request.least_length, i});
  }
  std::stable_sort(wishes.begin(), wishes.end(),
                   [](const Wish &a, const Wish &b) { return a.u < b.u; });
  return wishes;
}

PatchLayout place(const std::vector<Wish> &wishes, const HostSpan &span,
                  const SectionLayout &layout)
{
  PatchLayout result;
  result.patches.resize(wishes.size());
  std::vector<PatchGroup> groups = find_groups(wishes, span, layout);
  std::vector<Row> rows;
  for (PatchGroup &group : groups)
  {
    pack(group.wishes, layout.graded(group.grade).n_around, result.patches);
    add_rows(group, result.patches, rows);
  }
  const std::vector<double> least = least_offsets(groups, rows);
  result.squeezed = least.back() > span.length;
  const double squeeze = result.squeezed ? span.length / least.back() : 1;
  list_rows(groups, rows, place_rows(rows, least, squeeze, span.length), squeeze, result);
  return result;
}
} // namespace

PatchLayout lay_out_patches(const std::vector<PatchRequest> &requests,
                            const std::vector<PatchGrades> &grades, const HostSpan &span,
                            const SectionLayout &layout)
{
  // Squeezing shortens the patches of thick laterals too, so the thin ones give way first.
  PatchLayout result = place(make_wishes(requests, grades, least_aspect, layout), span, layout);
  if (result.squeezed)
  {
    result = place(make_wishes(requests, grades, 0, layout), span, layout);
    result.cramped = true;
  }
  return result;
}
} // namespace plant_diffusion::model
