// The .npz of synthetic-trees and smart-tree, which may hold a skeleton and a cloud.

#include "base/text.h"
#include "formats/clouds/cloud_parsers.h"
#include "formats/containers/numpy_file.h"
#include "formats/laterals.h"
#include "formats/skeletons/skeleton_parsers.h"

#include <unordered_set>

namespace plant_diffusion
{
namespace
{
Vector3 point_in(const NumpyArray &array, std::size_t row)
{
  return {array(row, 0), array(row, 1), array(row, 2)};
}

/// The index of each branch's parent. A root names any id that no branch has.
std::vector<int> branch_parents(const Input &input, const NumpyArchive &archive, std::size_t n)
{
  const NumpyArray ids = archive.read("branch_id", 1, n),
                   parents = archive.read("branch_parent_id", 1, n);
  std::vector<Link> links;
  std::unordered_set<NodeId> known;
  for (std::size_t b = 0; b < n; ++b)
  {
    links.push_back({input.integer(ids(b), ids.place, "a branch's id"),
                     input.integer(parents(b), parents.place, "a branch's parent"), parents.place});
    known.insert(links.back().id);
  }
  for (Link &link : links)
    if (known.count(link.parent) == 0)
      link.parent = std::numeric_limits<NodeId>::min();
  return resolve_parents(input, links, "branch");
}
} // namespace

void parse_synthetic_trees(Draft &draft)
{
  const Input &input = draft.input;
  if (starts_with(input.content, "\x93NUMPY") || !NumpyArchive(input).has("skeleton_xyz"))
    input.fail(0, "the file has no array \"skeleton_xyz\"",
               "Give a scan as Skeleton/Point cloud. Unpack any other zip archive.");
  const NumpyArchive archive(input);
  const NumpyArray xyz = archive.read("skeleton_xyz", 3);
  const NumpyArray sizes = archive.read("branch_num_elements", 1);
  input.check_nodes(std::max(xyz.n_rows, sizes.n_rows), xyz.place);
  std::optional<NumpyArray> radii;
  if (archive.has("skeleton_radii"))
    radii = archive.read("skeleton_radii", 1, xyz.n_rows);

  std::vector<Axis> axes(sizes.n_rows);
  std::size_t row = 0;
  for (std::size_t b = 0; b < axes.size(); ++b)
  {
    const long long size = input.integer(sizes(b), sizes.place, "a branch's number of points");
    if (size < 1 || std::size_t(size) > xyz.n_rows - row)
      input.damaged(sizes.place, "a branch has " + std::to_string(size) + " points, and " +
                                     std::to_string(xyz.n_rows - row) + " are left for it");
    for (const std::size_t end = row + size; row < end; ++row)
      axes[b].extend(draft, point_in(xyz, row), radii ? (*radii)(row) : 0, xyz.place);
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

void parse_numpy_cloud(CloudDraft &cloud)
{
  const Input &input = cloud.input;
  const auto add = [&](const NumpyArray &xyz, const std::optional<NumpyArray> &is_leaf)
  {
    if (xyz.n_columns < 3 || (xyz.n_rows == 3 && xyz.n_columns > 3))
      input.fail(0, "the array has not one row for each point", "Save it with the shape (n, 3).");
    cloud.reserve(xyz.n_rows, xyz.place);
    for (std::size_t i = 0; i < xyz.n_rows; ++i)
      if (!is_leaf || (*is_leaf)(i) != 1)
        cloud.add(point_in(xyz, i), xyz.place);
  };
  if (starts_with(input.content, "\x93NUMPY"))
    return add(NumpyArray(input, input.content, "the file", 0), {});

  const NumpyArchive archive(input);
  for (const char *name : {"xyz", "points", "arr_0"})
    if (archive.has(name))
    {
      const NumpyArray xyz = archive.read(name, 3);
      return add(xyz, archive.has("class_l") ? std::optional(archive.read("class_l", 1, xyz.n_rows))
                                             : std::nullopt);
    }
  input.fail(0, "the archive has no array \"xyz\" or \"points\"",
             "Save the cloud under one of these names. Unpack any other zip archive.");
}
} // namespace plant_diffusion
