#include "formats/draft/loose_pieces.h"
#include "base/escape.h"
#include "formats/draft/components.h"
#include "formats/draft/segment_search.h"

#include <algorithm>
#include <map>
#include <utility>

namespace plant_diffusion::formats
{
namespace
{
/// A piece is small if it has less than this share of the longest one's length, as TreeQSM's loose
/// twigs of one to five cylinders do, and starts at no more than this share of the largest radius
/// at which any does. The foot of a trunk that a filter has cut off is short too, but thick.
constexpr double small_length_share = 0.05, small_radius_share = 0.5;

/// A piece is in the crown of another if its gap to that is less than this share of its height
/// above the other's base. A neighbour's foot is further off, even on a slope of 60 degrees.
constexpr double max_gap_per_height = 0.5;

/// A piece should not hang on wood of less than this share of its radius, such as a twig that lost
/// the same parent. Thicker wood is taken if it is at most so many times as far away.
constexpr double min_host_share = 0.5, max_detour = 3;

/// Cylinders that hang together.
struct Piece
{
  int first = 0;
  /// The height is that of its start or, once it is known to be loose, of its plant's base.
  double length = 0, height = 0;
  bool is_loose = false;
};

class PieceJoiner
{
public:
  PieceJoiner(const std::vector<Cylinder> &cylinders, const CylinderParents &given,
              const Vector3 &up)
      : cylinders(cylinders), piece_of(cylinders.size())
  {
    for (const int i : parents_first(given.parents))
    {
      const int parent = given.parents[i];
      piece_of[i] = parent < 0 ? int(pieces.size()) : piece_of[parent];
      if (parent < 0)
        pieces.push_back({i, 0, cylinders[i].start.dot(up.normalized()), given.is_orphan[i]});
      Piece &piece = pieces[piece_of[i]];
      piece.length += (cylinders[i].end - cylinders[i].start).norm();
      longest = std::max(longest, piece.length);
      thickest = std::max(thickest, cylinders[piece.first].radius);
    }
  }

  /// Makes sure that each plant has a piece that stays. Returns one that does so although its
  /// parent is missing, if there is any.
  const Piece *keep_bases(ExtraRoots extra_roots)
  {
    const auto merit = [&](const Piece &piece)
    {
      const bool counts = extra_roots == ExtraRoots::stems || !is_small(piece);
      return std::tuple(counts, !piece.is_loose, -piece.height);
    };
    std::map<int, Piece *> bases;
    for (Piece &piece : pieces)
      if (Piece *&base = bases[cylinders[piece.first].plant]; !base || merit(piece) > merit(*base))
        base = &piece;
    const Piece *orphan = nullptr;
    for (const auto &[plant, base] : bases)
      if (std::exchange(base->is_loose, false))
        orphan = base;
    return orphan;
  }

  /// Finds the pieces that are marked as roots but are twigs of another.
  void find_twigs(bool all_small_ones)
  {
    std::vector<int> wood, by_height(pieces.size());
    for (int i = 0; i < int(cylinders.size()); ++i)
      if (!is_small(pieces[piece_of[i]]))
        wood.push_back(i);
    const SegmentSearch search(segments_of(wood));
    std::iota(by_height.begin(), by_height.end(), 0);
    std::stable_sort(by_height.begin(), by_height.end(),
                     [&](int a, int b) { return pieces[a].height < pieces[b].height; });
    double ground = HUGE_VAL;
    for (const Piece &piece : pieces)
      if (!piece.is_loose && !is_small(piece))
        ground = std::min(ground, piece.height);
    // The piece on the ground stays, and the others lean only on lower ones.
    std::vector<bool> is_host(pieces.size());
    for (const int p : by_height)
    {
      Piece &piece = pieces[p];
      if (piece.is_loose || (all_small_ones && is_small(piece)))
        piece = {piece.first, piece.length, ground, true};
      else if (const SegmentSearch::Hit hit =
                   search.nearest(cylinders[piece.first].start,
                                  max_gap_per_height * std::max(piece.height - ground, 0.0),
                                  [&](int s) { return bool(is_host[piece_of[wood[s]]]); });
               hit.segment >= 0)
        if (const double base = pieces[piece_of[wood[hit.segment]]].height;
            hit.distance < max_gap_per_height * (piece.height - base))
          piece = {piece.first, piece.length, base, true};
      is_host[p] = true;
    }
  }

  /// Gives each loose piece its parent, and returns the gaps.
  std::vector<double> join(std::vector<int> &parents) const
  {
    std::vector<int> all(cylinders.size());
    std::iota(all.begin(), all.end(), 0);
    const SegmentSearch search(segments_of(all));
    Components joined(pieces.size());
    std::vector<double> gaps;
    for (int p = 0; p < int(pieces.size()); ++p)
    {
      if (!pieces[p].is_loose)
        continue;
      const Cylinder &first = cylinders[pieces[p].first];
      const auto is_host = [&](int c)
      { return cylinders[c].plant == first.plant && joined.find(piece_of[c]) != joined.find(p); };
      const auto is_stout_host = [&](int c)
      { return is_host(c) && cylinders[c].radius >= min_host_share * first.radius; };
      SegmentSearch::Hit hit = search.nearest(first.start, HUGE_VAL, is_host);
      if (hit.segment < 0)
        continue;
      if (const SegmentSearch::Hit stout = search.nearest(
              first.start, max_detour * (hit.distance + (first.end - first.start).norm()),
              is_stout_host);
          stout.segment >= 0)
        hit = stout;
      parents[pieces[p].first] = hit.segment;
      joined.unite(p, piece_of[hit.segment]);
      gaps.push_back(hit.distance);
    }
    return gaps;
  }

  std::size_t n_pieces() const { return pieces.size(); }

private:
  bool is_small(const Piece &piece) const
  {
    return piece.length < small_length_share * longest &&
           cylinders[piece.first].radius <= small_radius_share * thickest;
  }

  std::vector<SegmentSearch::Segment> segments_of(const std::vector<int> &indices) const
  {
    std::vector<SegmentSearch::Segment> segments;
    segments.reserve(indices.size());
    for (const int i : indices)
      segments.push_back({cylinders[i].start, cylinders[i].end});
    return segments;
  }

  const std::vector<Cylinder> &cylinders;
  std::vector<int> piece_of;
  std::vector<Piece> pieces;
  double longest = 0, thickest = 0;
};
} // namespace

std::vector<int> attach_loose_pieces(SkeletonDraft &draft, const std::vector<Cylinder> &cylinders,
                                     const CylinderParents &given, const CylinderRules &rules)
{
  std::vector<int> parents = given.parents;
  PieceJoiner joiner(cylinders, given, draft.options.up);
  if (const Piece *base = joiner.keep_bases(rules.extra_roots);
      base && rules.parents != Parents::none)
  {
    const ParentLink &link = cylinders[base->first].link;
    draft.warnings.push_back("Cylinder " + std::to_string(link.id) + " names parent " +
                             std::to_string(link.parent) +
                             ", which is not in the file, and was taken for the root. If it is "
                             "not, set Skeleton/Root node.");
  }
  if (joiner.n_pieces() < 2)
    return parents;
  if (rules.extra_roots != ExtraRoots::stems)
    joiner.find_twigs(rules.extra_roots == ExtraRoots::twigs);
  const std::vector<double> gaps = joiner.join(parents);
  if (!gaps.empty() && rules.parents != Parents::none)
    draft.warnings.push_back(
        (gaps.size() == 1 ? "A loose piece of the model was"
                          : std::to_string(gaps.size()) + " loose pieces of the model were") +
        " joined to the nearest wood, across up to " +
        rounded_number(draft.options.scale * *std::max_element(gaps.begin(), gaps.end())) +
        ". The repairs of kind joined_piece give the places.");
  return parents;
}
} // namespace plant_diffusion::formats
