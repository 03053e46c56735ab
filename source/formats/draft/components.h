#pragma once

#include <numeric>
#include <vector>

namespace plant_diffusion::formats
{
/// The connected components of a graph, as disjoint sets.
class Components
{
public:
  explicit Components(std::size_t n_members) : leader(n_members)
  {
    std::iota(leader.begin(), leader.end(), 0);
  }

  int find(int member)
  {
    while (leader[member] != member)
      member = leader[member] = leader[leader[member]];
    return member;
  }

  void unite(int a, int b) { leader[find(a)] = find(b); }

private:
  std::vector<int> leader;
};
} // namespace plant_diffusion::formats
