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
/// above the other's base. So is the foot of a neighbour that stands uphill, beside a low limb.
constexpr double max_gap_per_height = 0.5;

/// Unlike such a neighbour, a twig has less than one of these shares of the other's length and of
/// its radius at the base. The length that a limb bears goes with the square of its radius.
constexpr double twig_length_share = 0.25, twig_radius_share = 0.5;

/// A lower ratio of radii could be noise, or a stem that swells above its foot.
constexpr double clearly_thicker = 1.5;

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
  /// The integral of the squared radius over the height: negative if it grows down.
  double rise = 0;
  /// The id of the node at its start.
  NodeId start = 0;
  bool holds_root_node = false;
  /// Whether Skeleton/Root node makes it a base: it names its start, or decided among orphans.
  bool is_chosen = false;
};

struct Plant
{
  std::vector<int> pieces;
  /// The greatest length of a piece, and the largest radius at which one starts.
  double longest = 0, thickest = 0;
};

/// A piece that stays although the file does not mark it as a root.
struct GuessedBase
{
  Piece piece;
  /// The plant's other pieces, with the thickest first.
  std::vector<Piece> rivals;
};

/// Leaves those of `candidates` whose `merit` is the greatest.
template <class Merit>
void keep_best(std::vector<int> &candidates, Merit merit)
{
  auto best = merit(candidates[0]);
  for (const int candidate : candidates)
    best = std::max(best, merit(candidate));
  candidates.erase(std::remove_if(candidates.begin(), candidates.end(),
                                  [&](int candidate) { return merit(candidate) < best; }),
                   candidates.end());
}

class PieceJoiner
{
public:
  PieceJoiner(const std::vector<Cylinder> &cylinders, const CylinderParents &given,
              const StartIds &start_ids, const SkeletonOptions &options)
      : cylinders(cylinders), piece_of(cylinders.size())
  {
    const std::optional<NodeId> root_node = options.root_node;
    const Vector3 up = options.up.normalized();
    for (const int i : parents_first(given.parents))
    {
      const Cylinder &cylinder = cylinders[i];
      const int parent = given.parents[i];
      piece_of[i] = parent < 0 ? int(pieces.size()) : piece_of[parent];
      if (parent < 0)
      {
        plants[cylinder.plant].pieces.push_back(piece_of[i]);
        pieces.push_back({i, 0, cylinder.start.dot(up), given.is_orphan[i]});
        pieces.back().start = start_ids[i].value_or(0);
        pieces.back().is_chosen = root_node == pieces.back().start;
      }
      Piece &piece = pieces[piece_of[i]];
      piece.length += (cylinder.end - cylinder.start).norm();
      piece.rise += cylinder.radius * cylinder.radius * (cylinder.end - cylinder.start).dot(up);
      if (root_node && (root_node == cylinder.link.id || root_node == start_ids[i]))
        piece.holds_root_node = true;
      Plant &plant = plants[cylinders[piece.first].plant];
      plant.longest = std::max(plant.longest, piece.length);
      plant.thickest = std::max(plant.thickest, radius(piece));
    }
  }

  /// Makes sure that each plant has a piece that stays. Returns those that had to be guessed.
  std::vector<GuessedBase> keep_bases(ExtraRoots extra_roots)
  {
    std::vector<GuessedBase> guesses;
    for (const auto &[number, plant] : plants)
    {
      const int base = choose_base(plant.pieces, extra_roots);
      if (!std::exchange(pieces[base].is_loose, false))
        continue;
      pieces[base].is_chosen = pieces[base].holds_root_node;
      if (pieces[base].is_chosen)
        continue;
      std::vector<Piece> rivals;
      for (const int p : plant.pieces)
        if (p != base)
          rivals.push_back(pieces[p]);
      std::stable_sort(rivals.begin(), rivals.end(),
                       [&](const Piece &a, const Piece &b) { return radius(a) > radius(b); });
      guesses.push_back({pieces[base], std::move(rivals)});
    }
    return guesses;
  }

  /// Finds the pieces that are marked as roots but are twigs of another of their plant.
  void find_twigs(bool all_small_ones)
  {
    std::map<int, std::vector<int>> wood;
    for (int i = 0; i < int(cylinders.size()); ++i)
      if (const Piece &piece = pieces[piece_of[i]]; !is_small(piece))
        wood[cylinders[piece.first].plant].push_back(i);
    std::vector<bool> is_host(pieces.size());
    for (const auto &[number, plant] : plants)
      if (plant.pieces.size() > 1)
        find_twigs_among(plant.pieces, wood[number], all_small_ones, is_host);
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
  double radius(const Piece &piece) const { return cylinders[piece.first].radius; }

  bool is_small(const Piece &piece) const
  {
    const Plant &plant = plants.at(cylinders[piece.first].plant);
    return piece.length < small_length_share * plant.longest &&
           radius(piece) <= small_radius_share * plant.thickest;
  }

  /// A piece that is marked as a root, or else the one that the user chose, or the likeliest.
  int choose_base(std::vector<int> candidates, ExtraRoots extra_roots) const
  {
    keep_best(candidates,
              [&](int p)
              {
                const Piece &piece = pieces[p];
                const bool counts = extra_roots == ExtraRoots::stems || !is_small(piece);
                return std::tuple(counts && !piece.is_loose, piece.holds_root_node, counts,
                                  -cylinders[piece.first].order.value_or(HUGE_VAL));
              });
    double thickest = 0, rise = 0;
    for (const int p : candidates)
      thickest = std::max(thickest, radius(pieces[p]));
    keep_best(candidates, [&](int p) { return clearly_thicker * radius(pieces[p]) >= thickest; });
    // A shoot's base is its lowest piece, and a root system's its highest.
    for (const int p : candidates)
      rise += pieces[p].rise;
    keep_best(candidates, [&](int p) { return rise < 0 ? pieces[p].height : -pieces[p].height; });
    return candidates[0];
  }

  /// `members` are the pieces of one plant, and `wood` the cylinders of those that are not small.
  void find_twigs_among(std::vector<int> members, const std::vector<int> &wood, bool all_small_ones,
                        std::vector<bool> &is_host)
  {
    const SegmentSearch search(segments_of(wood));
    std::stable_sort(members.begin(), members.end(),
                     [&](int a, int b) { return pieces[a].height < pieces[b].height; });
    double ground = HUGE_VAL;
    for (const int p : members)
      if (!pieces[p].is_loose && (!is_small(pieces[p]) || pieces[p].is_chosen))
        ground = std::min(ground, pieces[p].height);
    // The piece on the ground stays, and the others lean only on lower ones.
    for (const int p : members)
    {
      Piece &piece = pieces[p];
      std::optional<double> base;
      if (piece.is_loose || (all_small_ones && is_small(piece)))
        base = ground;
      else if (const SegmentSearch::Hit hit =
                   search.nearest(cylinders[piece.first].start,
                                  max_gap_per_height * std::max(piece.height - ground, 0.0),
                                  [&](int s) { return bool(is_host[piece_of[wood[s]]]); });
               hit.segment >= 0)
        if (const Piece &host = pieces[piece_of[wood[hit.segment]]];
            hit.distance < max_gap_per_height * (piece.height - host.height) &&
            (piece.length < twig_length_share * host.length ||
             radius(piece) < twig_radius_share * radius(host)))
          base = host.height;
      if (base && (piece.is_loose || !piece.is_chosen))
      {
        piece.height = *base;
        piece.is_loose = true;
      }
      is_host[p] = true;
    }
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
  std::map<int, Plant> plants;
};

/// Says which piece became the root, and how to choose another.
void warn_of_guess(SkeletonDraft &draft, const std::vector<Cylinder> &cylinders,
                   const GuessedBase &guess, Parents kind)
{
  constexpr std::size_t n_shown = 3; // what fits a message
  const auto name = [&](const Piece &piece)
  {
    const ParentLink &link = cylinders[piece.first].link;
    return std::to_string(link.id) +
           (kind == Parents::none ? " (line " + std::to_string(link.line) + ')' : "");
  };
  std::string text = "Cylinder " + name(guess.piece);
  if (kind == Parents::none)
    text +=
        " starts one of " + std::to_string(guess.rivals.size() + 1) + " pieces that have no parent";
  else
    text += " names parent " + std::to_string(cylinders[guess.piece.first].link.parent) +
            ", which is not in the file";
  text += ", and was taken for the root. If it is not, set Skeleton/Root node";
  for (std::size_t k = 0; k < std::min(n_shown, guess.rivals.size()); ++k)
    text += (k == 0 ? ": " : ", ") + std::to_string(guess.rivals[k].start) +
            (k == 0 ? " is the start of cylinder " : " of ") + name(guess.rivals[k]);
  draft.warnings.push_back(text + '.');
}
} // namespace

std::vector<int> attach_loose_pieces(SkeletonDraft &draft, const std::vector<Cylinder> &cylinders,
                                     const CylinderParents &given, const StartIds &start_ids,
                                     const CylinderRules &rules)
{
  std::vector<int> parents = given.parents;
  PieceJoiner joiner(cylinders, given, start_ids, draft.options);
  // One warning is enough for a file of many plants.
  for (const GuessedBase &guess : joiner.keep_bases(rules.extra_roots))
    if (rules.parents != Parents::none || !guess.rivals.empty())
    {
      warn_of_guess(draft, cylinders, guess, rules.parents);
      break;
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
