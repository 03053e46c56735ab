#pragma once

#include "spline/path.h"
#include <plant_diffusion/model/mesh_options.h>

#include <vector>

namespace plant_diffusion
{
/// Where a lateral leaves the stem that carries it.
struct Attachment
{
  /// The carrying stem; -1 for a root's stem and for one that is dropped.
  int host = -1;
  /// The arc length on the lateral at which it has come out of the host, and that of the nearest
  /// point on the host.
  double anchor = 0, foot = 0;
};

/// A path from a root or a junction to a tip, which carries on through each junction on its way.
struct Stem
{
  Path path;
  /// The stem on which it starts in the skeleton, and the arc length there; -1 at a root.
  int parent = -1;
  double parent_s = 0;
  /// The stems that start on it, in order along it.
  std::vector<int> children;

  Attachment attachment;
  /// The stems whose host it is.
  std::vector<int> guests;

  NodeId first_node() const { return path.points.front().node; }
  bool is_meshed() const { return parent < 0 || attachment.host >= 0; }
};

/// Splits the skeleton into stems, parents first. A stem follows the thickest, straightest
/// and longest child; the hierarchical strategy gives most weight to length.
std::vector<Stem> make_stems(const Skeleton &skeleton, const CenterlineOptions &options,
                             std::vector<Repair> &repairs);

/// Gives each lateral the host that it really leaves: its parent, or a close relative inside which
/// it runs for longer. One that never comes out is dropped.
void attach_stems(std::vector<Stem> &stems, std::vector<Repair> &repairs);

/// Where a lateral leaves its parent in the skeleton, whatever else it runs through.
Attachment attachment_to_parent(const std::vector<Stem> &stems, int lateral);
} // namespace plant_diffusion
