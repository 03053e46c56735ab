#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

#include <string>
#include <vector>

namespace plant_diffusion::html
{
/// The places on the plant that a page's buttons can show in the view.
class Places
{
public:
  struct Group
  {
    std::string name;
    /// The worst comes first.
    std::vector<Vector3> positions;
    /// One for each position, or none.
    std::vector<NodeId> nodes = {};
    /// Of the plant there; 0 where it is not known.
    double radius = 0;
  };

  /// Adds a group, and returns a table's cell with its buttons, which the viewer reveals.
  std::string button_cell(Group group);

  const std::vector<Group> &groups() const { return all; }

private:
  std::vector<Group> all;
};
} // namespace plant_diffusion::html
