#include "model/build/crowding.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// A host's lines around are tripled at most this often. Once more would give a solid slice
/// over 10,000 cells on the default grid.
constexpr int max_triplings = 2;
/// The thickest lateral, in radii of its host, that asks for the lines to be tripled once: three
/// quarters of the narrow patch's half width.
constexpr double max_asking_radius = 0.2;
/// The thickest that then has room on a narrow patch, with an oval base as long as that of a
/// lateral as thick as its host. On a wide patch its collar would have flat cells in a solid stem.
constexpr double max_fitting_radius = 0.35;
/// A lateral that is pushed by more than this many of its radii asks for a finer host. Less is not
/// worth the cells and the thinner wall.
constexpr double max_push = 4;
/// Laterals within this many radii of the host from one that asks share its finer stretch, since a
/// transition would have no room between them.
constexpr double crowd_reach = 1.5;
/// A finer stretch stays if it leaves at most this share of the pushes in and beside it.
constexpr double max_push_left = 0.6;

/// Each further tripling makes a limit on the radius that much tighter.
bool is_within(double max_radius, const PatchRequest &request, int n_triplings)
{
  return request.lateral_radius * std::pow(split_factor, n_triplings - 1) <= max_radius;
}

/// One way to lay out the patches.
struct Arrangement
{
  std::vector<PatchRequest> requests;
  std::vector<PatchGrades> grades;
  PatchLayout patches;
  /// How far the middle of each patch is from its request, in radii of its lateral.
  std::vector<double> pushes;

  void lay_out(const HostSpan &span, const SectionLayout &layout)
  {
    patches = lay_out_patches(requests, grades, span, layout);
    pushes.clear();
    for (std::size_t i = 0; i < requests.size(); ++i)
    {
      const PatchRequest &request = requests[i];
      const Patch &patch = patches.patches[i];
      const SectionLayout &collar = layout.graded(patch.grades.lateral);
      const double n = layout.graded(patch.grades.host).n_around;
      const double u =
          0.5 * (patches.rows[patch.first_row] + patches.rows[patch.first_row + collar.height]);
      // A base makes up for the rounding to a column by itself.
      const double n_columns =
          std::abs(std::remainder(patch.column + 0.5 * collar.width - request.theta * n, n));
      const double around = std::max(0.0, n_columns - 0.5) * 2 * pi / n;
      pushes.push_back(std::hypot(u - request.u, around) / request.lateral_radius);
    }
  }
};

/// An interval of the host whose lines may be tripled.
struct Crowd
{
  double from, to;

  bool holds(const PatchRequest &request, double margin = 0) const
  {
    return from - margin <= request.u && request.u <= to + margin;
  }
};

/// The intervals around the laterals that ask for one more tripling, in order.
std::vector<Crowd> find_crowds(const Arrangement &now, int n_triplings, int period)
{
  std::vector<Crowd> asking, crowds;
  for (std::size_t i = 0; i < now.requests.size(); ++i)
    if (const PatchRequest &request = now.requests[i];
        now.pushes[i] > max_push && is_within(max_asking_radius, request, n_triplings) &&
        now.grades[i].host == (n_triplings - 1) * period)
      asking.push_back({request.u - crowd_reach, request.u + crowd_reach});
  std::sort(asking.begin(), asking.end(),
            [](const Crowd &a, const Crowd &b) { return a.from < b.from; });
  for (const Crowd &next : asking)
    if (crowds.empty() || crowds.back().to < next.from)
      crowds.push_back(next);
    else
      crowds.back().to = std::max(crowds.back().to, next.to);
  return crowds;
}

/// The arrangement with the lines in the crowds tripled, not yet laid out. A lateral too thick for
/// the narrower patch keeps a wide one, and so starts with more lines around itself.
Arrangement tripled(Arrangement result, const std::vector<Crowd> &crowds, int n_triplings,
                    int period, const RequestAt &request_at)
{
  for (int i = 0; i < static_cast<int>(result.requests.size()); ++i)
  {
    PatchRequest &request = result.requests[i];
    const auto holds = [&request](const Crowd &crowd) { return crowd.holds(request); };
    const bool has_room =
        n_triplings == 1 || is_within(max_fitting_radius, request, n_triplings - 1);
    if (!has_room || std::none_of(crowds.begin(), crowds.end(), holds))
      continue;
    const bool fits = is_within(max_fitting_radius, request, n_triplings);
    result.grades[i] = {n_triplings * period, fits ? 0 : period - 1};
    request = request_at(i, result.grades[i]);
  }
  return result;
}

bool helps(const Crowd &crowd, const Arrangement &before, const Arrangement &after)
{
  // On a cramped tube the cells gain too, so any lesser push will do.
  const double share = before.patches.cramped ? 1 : max_push_left;
  double gain = 0;
  for (std::size_t i = 0; i < before.requests.size(); ++i)
    if (crowd.holds(before.requests[i], crowd_reach))
      gain += share * before.pushes[i] - after.pushes[i];
  return gain > 0;
}
} // namespace

PatchLayout lay_out_crowds(std::vector<PatchRequest> requests, const RequestAt &request_at,
                           const HostSpan &span, const SectionLayout &layout)
{
  const int period = layout.n_grades_per_thinning();
  Arrangement best{std::move(requests), {}, {}, {}};
  best.grades.resize(best.requests.size());
  best.lay_out(span, layout);
  for (int n_triplings = 1; span.may_be_refined && n_triplings <= max_triplings; ++n_triplings)
    for (std::vector<Crowd> crowds = find_crowds(best, n_triplings, period); !crowds.empty();)
    {
      Arrangement trial = tripled(best, crowds, n_triplings, period, request_at);
      trial.lay_out(span, layout);
      const auto in_vain =
          std::remove_if(crowds.begin(), crowds.end(),
                         [&](const Crowd &crowd) { return !helps(crowd, best, trial); });
      if (in_vain == crowds.end())
      {
        if (!trial.patches.squeezed || best.patches.squeezed)
          best = std::move(trial);
        break;
      }
      crowds.erase(in_vain, crowds.end());
    }
  return std::move(best.patches);
}
} // namespace plant_diffusion::model
