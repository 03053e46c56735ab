#pragma once

#include <plant_diffusion/formats/read_limits.h>
#include <plant_diffusion/skeleton/skeleton.h>

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace plant_diffusion
{
struct SkeletonOptions
{
  /// One of `skeleton_formats()`, or "auto" to tell it from the content and the extension.
  std::string format = "auto";
  /// Multiplies coordinates and radii as read.
  double scale = 1;
  /// Multiplies radii as read.
  double radius_scale = 1;
  /// Above 0: the radius of every node. Neither scale applies to it.
  double radius = 0;
  /// Where the file marks no root, the root is the lowest node along this direction.
  Vector3 up = Vector3::UnitZ();
  /// Makes this node the root of its piece, whatever the file marks.
  std::optional<NodeId> root_node;
  /// The plant to keep, counted from 1; 0 keeps all. Of alternative models of one plant, 0 keeps
  /// the first.
  int plant = 0;
  /// Lets a file without any radius pass, with radii of 0, because a cloud will supply them.
  bool allow_missing_radii = false;
  ReadLimits limits;
};

struct SkeletonFile
{
  Skeleton skeleton;
  /// One of `skeleton_formats()`.
  std::string format;
  std::vector<Repair> repairs;
  /// Sentences for the log about what may not be as the user meant it.
  std::vector<std::string> warnings;
};

/// The names of the formats that can be read.
std::vector<std::string> skeleton_formats();

/// Reads a skeleton with finite coordinates, unique ids and at least one edge. Throws InputError.
SkeletonFile read_skeleton(const std::string &path, const SkeletonOptions &options = {});

/// One line for the log: the format, nodes, roots, tips, extent and range of radii.
std::string describe(const SkeletonFile &file);

/// Writes SWC that reads back to the same numbers.
void write_swc(std::ostream &out, const Skeleton &skeleton);
} // namespace plant_diffusion
