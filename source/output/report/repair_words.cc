#include "output/report/repair_words.h"

#include <map>

namespace plant_diffusion::html
{
RepairWords words_for(std::string_view kind)
{
  constexpr bool less_is_worse = true;
  // Grouped as in docs/repairs.md.
  static const std::map<std::string_view, RepairWords> words{
      {"welded_point", {"Points at or almost at the same place were made one.", ""}},
      {"dropped_point", {"A point that no edge uses was left out.", ""}},
      {"joined_lateral",
       {"A lateral that did not touch its parent was linked to it.", "Length of the link"}},
      {"joined_piece", {"A loose piece was linked to the nearest wood.", "Length of the link"}},
      {"rescaled_axis",
       {"A cylinder's axis was not of length 1, and was scaled to that.", "Shift of its end"}},
      {"merged_path",
       {"A path repeats a stretch of another, which was kept once.", "Length left out"}},
      {"dropped_soma_point",
       {"A point that only marks the width of a soma was left out.", "Radius of the soma"}},
      {"closed_gap", {"A cylinder was made to start where its parent ends.", "Gap"}},
      {"cut_cycle", {"Branches formed a loop, which was cut open.", "Length removed"}},
      {"filled_radius", {"A node had no radius, and took its neighbour's.", "Radius given"}},
      {"left_out_plant", {"Another plant in the file was left out.", "Length left out"}},

      {"radius_not_measured",
       {"The scan has no points around a node, so its radius is not measured.", "Radius given"}},
      {"radius_node_added",
       {"A node was added where the scan's radius changes unevenly.", "Change in radius"}},
      {"scan_gap_bridged", {"Two parts of the scan were joined across a gap.", "Gap"}},
      {"scan_part_ignored",
       {"A part of the scan lies too far from the plant, and was left out.", "Extent"}},

      {"merged_nodes", {"Two nodes at almost the same place were made one.", "Distance"}},
      {"lone_node_dropped", {"A root node that bears no plant was left out.", "Length"}},
      {"root_stub_added",
       {"The plant branches at its very root, so a short stem was added below.", "Length added"}},
      {"branch_merged",
       {"A branch runs along or inside another, so the two share one tube there.",
        "Length shared"}},
      {"buried_twig_dropped",
       {"A twig that never comes out of its parent was left out.", "Length"}},
      {"tip_extended",
       {"A branch was lengthened to make room for the laterals at its tip.", "Length added"}},
      {"host_widened",
       {"A branch was thinner than its lateral, and was thickened up to there.", "Gain in radius"}},
      {"wall_thinned",
       {"The wall was made thinner under a crown of thin laterals. The outer surface is unchanged.",
        "Loss in thickness"}},
      {"junction_moved",
       {"A lateral was moved on its parent, to keep clear of others.", "Distance"}},
      {"centerline_moved",
       {"The tube leaves the skeleton, as at a bend that is too sharp for its radius.",
        "Distance"}},
      {"radius_limited",
       {"The tube is thinner than given, as at a spike in radius or a tight bend.",
        "Loss in radius"}},
      {"radius_raised",
       {"The tube is thicker than given, as at the foot of a steep swelling.", "Gain in radius"}},

      {"branches_cross",
       {"Branches pass through each other. They are not fused, so nothing flows between them.",
        "Depth"}},
      {"lateral_collides",
       {"A lateral runs into another tube near its base. Nothing flows between the two.",
        "Its radius"}},

      {"length_differs", {"The mesh is not as long as the skeleton.", "Mesh over skeleton"}},
      {"volume_differs", {"The mesh does not have the skeleton's volume.", "Mesh over skeleton"}},
      {"skeleton_uncovered", {"A part of the plant is missing from the mesh.", "Gap, in radii"}},
      {"mesh_strays", {"The mesh stands where the plant does not.", "Distance, in radii"}},
      {"narrow_neck",
       {"The way into a branch is narrower than in the plant, which limits the flow beyond it.",
        "Share of the section left", less_is_worse}},
      {"poor_cells",
       {"Cells are valid but more distorted than was asked for, which costs accuracy there.",
        "Scaled Jacobian", less_is_worse}}};

  const auto found = words.find(kind);
  if (found != words.end())
    return found->second;
  return {"The mesh departs from the skeleton here; the manual's page on repairs says how.",
          "Size"};
}
} // namespace plant_diffusion::html
