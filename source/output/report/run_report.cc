#include "output/report/run_report.h"

#include "base/escape.h"
#include "output/report/histogram.h"
#include "output/report/html.h"
#include "output/report/viewer_data.h"
#include <embedded_files.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace plant_diffusion
{
namespace
{
using html::number_cell;
using html::text_cell;

/// The junctions that are listed: a table that fits beside the view.
constexpr std::size_t n_listed = 10;

template <typename T, typename Less>
std::vector<T> first_few(const std::vector<T> &all, const Less &less)
{
  std::vector<T> few(std::min(n_listed, all.size()));
  std::partial_sort_copy(all.begin(), all.end(), few.begin(), few.end(), less);
  return few;
}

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

std::string table_of_values(const std::vector<std::pair<std::string, std::string>> &values)
{
  std::vector<std::string> rows;
  rows.reserve(values.size());
  for (const auto &[name, value] : values)
    rows.push_back(text_cell(name) + text_cell(value));
  return html::table({}, rows);
}

std::string facts_section(const RunReport &report)
{
  std::string links;
  for (const std::string &file : report.files)
    links += html::link(file, file) + '\n';
  return html::section("run", "Run",
                       table_of_values(report.facts) + "<p class=\"files\">" + links + "</p>");
}

std::string quality_section(const QualityReport &quality)
{
  return html::section(
      "quality", "Quality",
      html::table({"Cells", "Invalid", "Least", "P10", "Mean"},
                  {number_cell(double(quality.n_cells())) + number_cell(double(quality.n_invalid)) +
                   number_cell(quality.min) + number_cell(quality.quantile(0.1)) +
                   number_cell(quality.mean())}) +
          html::histogram(quality));
}

std::string junction_section(const std::vector<JunctionSummary> &worst, std::size_t n_junctions)
{
  std::vector<std::string> rows;
  rows.reserve(worst.size());
  for (const JunctionSummary &junction : worst)
    rows.push_back(text_cell(std::to_string(junction.node)) +
                   text_cell(junction.kind == JunctionKind::fork ? "fork" : "graft") +
                   number_cell(junction.quality) +
                   position_cell(junction.position, junction.radius / 2) +
                   "<td><button hidden>Show</button></td>");
  return html::section(
      "junctions", "Worst junctions",
      worst.empty() ? "<p>The mesh has no junctions.</p>"
                    : "<p>" + std::to_string(worst.size()) + " of " + std::to_string(n_junctions) +
                          ".</p>" + html::table({"Node", "Kind", "Quality", "Position", ""}, rows));
}

std::string fidelity_section(const fidelity::Fidelity &found)
{
  const auto size_row = [](const char *name, double of_mesh, double of_skeleton)
  {
    return text_cell(name) + number_cell(of_mesh) + number_cell(of_skeleton) +
           number_cell(of_mesh / of_skeleton);
  };
  const auto place_row = [](const char *name, const fidelity::Extreme &place)
  { return text_cell(name) + number_cell(place.value) + text_cell(std::to_string(place.node)); };

  std::vector<std::string> places{place_row("Skeleton outside the mesh, in radii", found.gap),
                                  place_row("Mesh outside the skeleton, in radii", found.bulge)};
  if (found.neck)
    places.push_back(place_row("Neck, over its arm's section", *found.neck));

  std::map<std::string, std::size_t> n_findings;
  for (const Repair &finding : found.findings)
    ++n_findings[finding.kind];
  std::string counts;
  for (const auto &[kind, count] : n_findings)
    counts += (counts.empty() ? "" : ", ") + std::to_string(count) + ' ' + xml_text(kind);

  return html::section(
      "fidelity", "Fidelity",
      (counts.empty() ? "<p>The mesh is within all limits.</p>"
                      : "<p class=\"warning\">Outside the limits: " + counts + ". " +
                            html::link("repairs.csv", "repairs.csv") + " lists each one.</p>") +
          html::table({"Taken as solid", "Mesh", "Skeleton", "Ratio"},
                      {size_row("Length", found.mesh.length, found.skeleton.length),
                       size_row("Volume", found.mesh.volume, found.skeleton.volume)}) +
          html::table({"At the worst place", "Value", "At node"}, places));
}

/// The count and the largest of each kind.
std::string table_of_kinds(const std::vector<Repair> &repairs)
{
  std::map<std::string, std::pair<std::size_t, const Repair *>> kinds;
  for (const Repair &repair : repairs)
  {
    auto &[count, largest] = kinds[repair.kind];
    if (count++ == 0 || repair.size > largest->size)
      largest = &repair;
  }
  std::vector<std::string> rows;
  rows.reserve(kinds.size());
  for (const auto &[kind, tally] : kinds)
    rows.push_back(text_cell(kind) + number_cell(double(tally.first)) +
                   number_cell(tally.second->size) + text_cell(std::to_string(tally.second->node)));
  return html::table({"Kind", "Count", "Largest", "At node"}, rows) + "<p>" +
         html::link("repairs.csv", "repairs.csv") + " lists each one.</p>";
}

std::string repair_section(const std::vector<Repair> &repairs)
{
  return html::section("repairs", "Repairs",
                       repairs.empty() ? "<p>The skeleton needed none.</p>"
                                       : table_of_kinds(repairs));
}

std::string overlap_section(const std::vector<Repair> &overlaps)
{
  return html::section(
      "overlaps", "Overlaps",
      "<p>Parts of the plant pass through each other here. They are not fused.</p>" +
          table_of_kinds(overlaps));
}
} // namespace

void write_run_report(const std::filesystem::path &path, const RunReport &report)
{
  const std::vector<JunctionSummary> worst =
      first_few(report.junctions, [](const JunctionSummary &a, const JunctionSummary &b)
                { return std::pair(a.quality, a.node) < std::pair(b.quality, b.node); });
  const bool has_surface = !report.surface.triangles.empty();

  std::string body;
  if (!report.error.empty())
    body += "<p class=\"error\">" + xml_text(report.error) + "</p>\n";
  body += "<main>\n";
  if (has_surface)
    body += embedded::viewer_html;
  body += "<div>\n";
  if (!report.figures.empty())
    body += html::section("figures", "Solution", table_of_values(report.figures));
  if (report.fidelity)
    body += fidelity_section(*report.fidelity);
  if (report.quality.n_cells() > 0)
    body += quality_section(report.quality) + junction_section(worst, report.junctions.size());
  if (report.quality.n_cells() > 0 || !report.repairs.empty())
    body += repair_section(report.repairs);
  if (!report.overlaps.empty())
    body += overlap_section(report.overlaps);
  body += facts_section(report) + "</div>\n</main>\n";

  if (has_surface)
    html::write_page(path, report.title, body,
                     {embedded::three_min_js, embedded::orbitcontrols_js,
                      html::viewer_data(report.surface, report.field_names, report.up, worst),
                      embedded::viewer_js});
  else
    html::write_page(path, report.title, body, {});
}
} // namespace plant_diffusion
