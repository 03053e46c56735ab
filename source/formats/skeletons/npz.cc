// The .npz of synthetic-trees and smart-tree as a skeleton: the points of each branch in turn.

#include "formats/containers/numpy_file.h"
#include "formats/draft/laterals.h"
#include "formats/skeletons/skeleton_parsers.h"

#include <unordered_set>

namespace plant_diffusion::formats
{
namespace
{
/// The index of each branch's parent. A root names any id that no branch has.
std::vector<int> branch_parents(const Input &input, const NumpyArchive &archive, std::size_t n)
{
  const NumpyArray ids = archive.read("branch_id", 1, n),
                   parents = archive.read("branch_parent_id", 1, n);
  std::vector<ParentLink> links;
  std::unordered_set<NodeId> known;
  for (std::size_t b = 0; b < n; ++b)
  {
    links.push_back({input.integer(ids(b), ids.place, "a branch's id"),
                     input.integer(parents(b), parents.place, "a branch's parent"), parents.place});
    known.insert(links.back().id);
  }
  for (ParentLink &link : links)
    if (known.count(link.parent) == 0)
      link.parent = no_parent;
  return resolve_parents(input, links, "branch");
}
} // namespace

void parse_synthetic_trees(SkeletonDraft &draft)
{
  const Input &input = draft.input;
  if (is_npy(input.content) || !NumpyArchive(input).has("skeleton_xyz"))
    input.fail(0, "the file has no array \"skeleton_xyz\"",
               "Give a scan as Skeleton/Point cloud. Unpack any other zip archive.");
  const NumpyArchive archive(input);
  const NumpyArray xyz = archive.read("skeleton_xyz", 3);
  const NumpyArray sizes = archive.read("branch_num_elements", 1);
  input.check_nodes(std::max(xyz.n_rows, sizes.n_rows), xyz.place);
  std::optional<NumpyArray> radii;
  if (archive.has("skeleton_radii"))
    radii = archive.read("skeleton_radii", 1, xyz.n_rows);

  std::vector<DraftAxis> axes(sizes.n_rows);
  std::size_t row = 0;
  for (std::size_t b = 0; b < axes.size(); ++b)
  {
    const long long size = input.integer(sizes(b), sizes.place, "a branch's number of points");
    if (size < 1 || std::size_t(size) > xyz.n_rows - row)
      input.damaged(sizes.place, "a branch has " + std::to_string(size) + " points, and " +
                                     std::to_string(xyz.n_rows - row) + " are left for it");
    for (const std::size_t end = row + size; row < end; ++row)
      axes[b].extend(draft, xyz.point(row), radii ? (*radii)(row) : 0, xyz.place);
  }
  if (row != xyz.n_rows)
    input.damaged(sizes.place, "the branches use " + std::to_string(row) + " of " +
                                   std::to_string(xyz.n_rows) + " points");
  const std::vector<int> parents = branch_parents(input, archive, axes.size());
  for (std::size_t b = 0; b < axes.size(); ++b)
    if (parents[b] >= 0)
      axes[parents[b]].laterals.push_back(axes[b].nodes[0]);
  join_laterals(draft, axes);
}
} // namespace plant_diffusion::formats
