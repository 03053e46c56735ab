#include "model/build/collisions.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// A lateral is near its base for this many radii. Further out it goes where the skeleton says.
constexpr double base_length = 6;
/// The shares of a spoke between which it is tested. Its very end is left out, since walls that are
/// glued together touch; a wall that reaches its inner part crosses other spokes further out.
constexpr double spoke_start = 0.4, spoke_end = 0.96;

/// On a finer grid only about this many spokes are tested, and as few of the sections.
constexpr int n_tested_spokes = 16;

int stride_of(const SectionLayout &layout)
{
  return std::max(1, layout.n_around / n_tested_spokes);
}

struct Box
{
  Vector3 low = Vector3::Constant(HUGE_VAL), high = Vector3::Constant(-HUGE_VAL);

  void add(const Vector3 &point)
  {
    low = low.cwiseMin(point);
    high = high.cwiseMax(point);
  }
  bool meets(const Box &other) const
  {
    return (low.array() <= other.high.array()).all() && (other.low.array() <= high.array()).all();
  }
};

/// The outer wall of a slice.
struct Band
{
  int section, tube;
  const SectionLayout *end_layout;
  /// A band near a base is a probe if its spokes are tested.
  bool near_base, is_probe;
  Box box;
  std::vector<std::array<int, 4>> faces;
};

bool crosses(const Vector3 &from, const Vector3 &to, const Vector3 &a, const Vector3 &b,
             const Vector3 &c)
{
  const Vector3 p = a - from, q = b - from, r = c - from, ray = to - from;
  const Vector3 normal = cross(q - p, r - p);
  const double along = normal.dot(ray), height = normal.dot(p);
  return along * height > 0 && std::abs(height) < std::abs(along) &&
         along * cross(p, q).dot(ray) >= 0 && along * cross(q, r).dot(ray) >= 0 &&
         along * cross(r, p).dot(ray) >= 0;
}

/// Whether a spoke of the section that ends `lateral` pierces the wall of `other`.
bool pierces(const CoarseMesh &mesh, const Band &lateral, const Band &other)
{
  const SectionLayout &layout = *lateral.end_layout;
  const Vector3 &centre = mesh.centres[lateral.section + 1];
  for (int j = 0; j < layout.n_around; j += stride_of(layout))
  {
    const Vector3 spoke =
        mesh.points[mesh.first_point[lateral.section + 1] + layout.outer(j)] - centre;
    const Vector3 from = centre + spoke_start * spoke, to = centre + spoke_end * spoke;
    Box box;
    box.add(from);
    box.add(to);
    if (!box.meets(other.box))
      continue;
    for (const auto &[a, b, c, d] : other.faces)
      if (crosses(from, to, mesh.points[a], mesh.points[b], mesh.points[c]) ||
          crosses(from, to, mesh.points[a], mesh.points[c], mesh.points[d]))
        return true;
  }
  return false;
}

std::vector<Band> make_bands(const SectionLayout &layout, const Part &part, const CoarseMesh &mesh)
{
  std::vector<Band> bands;
  for (std::size_t c = 0; c < mesh.cells.size(); ++c)
  {
    const std::array<int, 8> &cell = mesh.cells[c];
    if (!mesh.is_wall[c])
      continue;
    const int k = mesh.section_of_cell[c];
    if (bands.empty() || bands.back().section != k)
    {
      const Section &section = part.sections[k];
      const Tube &tube = part.tubes[section.tube];
      const double height = section.u - part.sections[tube.first_section].u;
      const bool near_base = tube.start == TubeEnd::graft && height < base_length * section.radius;
      // Only a collar has more sections on a finer grid.
      const int step = k - tube.first_section;
      const bool is_skipped = step < tube.n_collar_sections && (step + 1) % stride_of(layout) != 0;
      bands.push_back({k,
                       section.tube,
                       &layout.graded(part.sections[k + 1].grade),
                       near_base,
                       near_base && !is_skipped,
                       {},
                       {}});
    }
    for (const int point :
         bands.back().faces.emplace_back(std::array{cell[1], cell[2], cell[6], cell[5]}))
      bands.back().box.add(mesh.points[point]);
  }
  return bands;
}
} // namespace

std::vector<bool> find_collisions(const SectionLayout &layout, const Part &part,
                                  const CoarseMesh &mesh)
{
  std::vector<bool> result(part.tubes.size(), false);
  if (std::none_of(part.tubes.begin(), part.tubes.end(),
                   [](const Tube &tube) { return tube.start == TubeEnd::graft; }))
    return result;

  // Sweep along the part's longest side.
  std::vector<Band> bands = make_bands(layout, part, mesh);
  Box whole;
  for (const Vector3 &centre : mesh.centres)
    whole.add(centre);
  int side = 0;
  (whole.high - whole.low).maxCoeff(&side);
  std::sort(bands.begin(), bands.end(),
            [side](const Band &a, const Band &b) { return a.box.low[side] < b.box.low[side]; });
  for (auto a = bands.begin(); a != bands.end(); ++a)
    for (auto b = a + 1; b != bands.end() && b->box.low[side] <= a->box.high[side]; ++b)
    {
      const bool is_undecided =
          (a->near_base && !result[a->tube]) || (b->near_base && !result[b->tube]);
      if (is_undecided && a->tube != b->tube && a->box.meets(b->box) &&
          ((a->is_probe && pierces(mesh, *a, *b)) || (b->is_probe && pierces(mesh, *b, *a))))
        for (const auto &band : {a, b})
          result[band->tube] = result[band->tube] || band->near_base;
    }
  return result;
}
} // namespace plant_diffusion::model
