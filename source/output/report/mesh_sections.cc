#include "output/report/mesh_sections.h"

#include "base/escape.h"
#include "output/report/histogram.h"
#include "output/report/html.h"
#include "output/report/repair_words.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace plant_diffusion::html
{
namespace
{
/// A table that fits beside the view.
constexpr std::size_t n_listed_junctions = 10;

/// Has the digits to tell places apart in map coordinates.
std::string position_cell(const Vector3 &position, double resolution)
{
  // Fewer than a double has, so that the rounding error of the product does not show.
  constexpr int n_digits = 13;
  const double step = std::pow(10, std::floor(std::log10(resolution)));
  std::string text;
  for (int d = 0; d < 3; ++d)
    text +=
        (d > 0 ? ", " : "") + rounded_number(std::round(position[d] / step) * step + 0.0, n_digits);
  return text_cell(text);
}

/// The rows of one kind, in words, with their count and the worst of them.
std::string kind_row(std::vector<Repair> &rows, Places &places)
{
  const std::string kind = rows.front().kind;
  const RepairWords words = words_for(kind);
  std::stable_sort(rows.begin(), rows.end(),
                   [&](const Repair &a, const Repair &b)
                   { return words.less_is_worse ? a.size < b.size : a.size > b.size; });
  Places::Group group{kind, {}};
  for (const Repair &row : rows)
  {
    group.positions.push_back(row.position);
    group.nodes.push_back(row.node);
  }

  const Repair &worst = rows.front();
  std::string details;
  if (!words.size.empty())
  {
    const char *bound = words.less_is_worse ? "down to " : "up to ";
    const bool are_alike = worst.size == rows.back().size;
    details = std::string(words.size) + ": " + (are_alike ? "" : bound) + number(worst.size) +
              (are_alike && rows.size() > 1 ? ", first at node " : ", at node ");
  }
  else
    details = rows.size() > 1 ? "First at node " : "At node ";
  details += std::to_string(worst.node) + '.';
  return number_cell(double(rows.size())) + "<td>" + xml_text(words.sentence) + " <small>" +
         xml_text(details) + " <code>" + xml_text(kind) + "</code></small></td>" +
         places.button_cell(std::move(group));
}

std::string table_of_kinds(const std::vector<Repair> &repairs, Places &places)
{
  std::map<std::string, std::vector<Repair>> by_kind;
  for (const Repair &repair : repairs)
    by_kind[repair.kind].push_back(repair);
  std::vector<std::string> rows;
  rows.reserve(by_kind.size());
  for (auto &[kind, of_kind] : by_kind)
    rows.push_back(kind_row(of_kind, places));
  return "<div class=\"kinds\">" + table({}, rows) + "</div><p><small>" +
         link("repairs.csv", "repairs.csv") + " lists each one.</small></p>";
}
} // namespace

std::string repair_section(const std::vector<Repair> &repairs, Places &places)
{
  return section("repairs", "Repairs to the skeleton",
                 repairs.empty() ? "<p>The skeleton needed none.</p>"
                                 : table_of_kinds(repairs, places));
}

std::string overlap_section(const std::vector<Repair> &overlaps, Places &places)
{
  return section("overlaps", "Overlaps", table_of_kinds(overlaps, places));
}

std::string fidelity_section(const fidelity::Fidelity &found, Places &places)
{
  const auto size_row = [](const char *name, double of_mesh, double of_skeleton)
  {
    return text_cell(name) + number_cell(of_mesh) + number_cell(of_skeleton) +
           number_cell(of_mesh / of_skeleton);
  };
  const auto place_row = [&](const char *name, const fidelity::Extreme &place)
  {
    return text_cell(name) + number_cell(place.value) + text_cell(std::to_string(place.node)) +
           places.button_cell({"worst place", {place.position}, {place.node}});
  };

  std::vector<std::string> extremes{place_row("Skeleton outside the mesh, in radii", found.gap),
                                    place_row("Mesh outside the skeleton, in radii", found.bulge)};
  if (found.neck)
    extremes.push_back(place_row("Neck, over its arm's section", *found.neck));

  return section(
      "fidelity", "How true the mesh is to the skeleton",
      (found.findings.empty()
           ? "<p>The mesh is within all limits.</p>"
           : note("warning", "Outside the limits:") + table_of_kinds(found.findings, places)) +
          table({"Without hidden parts", "Mesh", "Skeleton", "Ratio"},
                {size_row("Length", found.mesh.length, found.skeleton.length),
                 size_row("Volume, as solid", found.mesh.volume, found.skeleton.volume)}) +
          table({"At the worst place", "Value", "At node", ""}, extremes));
}

std::string invalid_section(const QualityReport &quality, const std::vector<Vector3> &positions,
                            Places &places)
{
  const std::string row =
      number_cell(double(quality.n_invalid)) +
      text_cell(
          "Cells are flat or turned inside out, so no solution on this mesh would be right.") +
      (positions.empty() ? "" : places.button_cell({"invalid cells", positions}));
  return section("invalid-cells", "Invalid cells",
                 "<div class=\"kinds\">" + table({}, {row}) + "</div>");
}

std::string quality_section(const QualityReport &quality)
{
  return section("quality", "Quality of the cells",
                 table({"Cells", "Invalid", "Least", "P10", "Mean"},
                       {number_cell(double(quality.n_cells())) +
                        number_cell(double(quality.n_invalid)) + number_cell(quality.min) +
                        number_cell(quality.quantile(0.1)) + number_cell(quality.mean())}) +
                     histogram(quality));
}

std::string junction_section(const std::vector<JunctionSummary> &junctions, Places &places)
{
  if (junctions.empty())
    return "";
  std::vector<JunctionSummary> worst(std::min(n_listed_junctions, junctions.size()));
  std::partial_sort_copy(junctions.begin(), junctions.end(), worst.begin(), worst.end(),
                         [](const JunctionSummary &a, const JunctionSummary &b)
                         { return std::pair(a.quality, a.node) < std::pair(b.quality, b.node); });
  std::vector<std::string> rows;
  rows.reserve(worst.size());
  for (const JunctionSummary &junction : worst)
    rows.push_back(
        text_cell(std::to_string(junction.node)) +
        text_cell(junction.kind == JunctionKind::fork ? "fork" : "graft") +
        number_cell(junction.quality) + position_cell(junction.position, junction.radius / 2) +
        places.button_cell({"junction", {junction.position}, {junction.node}, junction.radius}));
  return section("junctions", "Worst junctions",
                 "<p>" + std::to_string(worst.size()) + " of " + std::to_string(junctions.size()) +
                     ".</p>" + table({"Node", "Kind", "Quality", "Position", ""}, rows));
}
} // namespace plant_diffusion::html
