#include "output/report/html.h"
#include "output/report/viewer_data.h"

#include "base/escape.h"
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
  const double step = std::pow(10, std::floor(std::log10(resolution)));
  std::string text;
  for (int d = 0; d < 3; ++d)
    text += (d > 0 ? ", " : "") + rounded_number(std::round(position[d] / step) * step + 0.0, 13);
  return text_cell(text);
}

std::string facts_section(const RunReport &report)
{
  std::vector<std::string> rows;
  rows.reserve(report.facts.size());
  for (const auto &[name, value] : report.facts)
    rows.push_back(text_cell(name) + text_cell(value));
  std::string links;
  for (const std::string &file : report.files)
    links += html::link(file, file) + '\n';
  return html::section("run", "Run",
                       html::table({}, rows) + "<p class=\"files\">" + links + "</p>");
}

std::string flux_section(const ReportFluxes &flux)
{
  return html::section(
      "fluxes", "Fluxes",
      html::table({}, {text_cell("In through the root") + number_cell(flux.root),
                       text_cell("From the source") + number_cell(flux.source),
                       text_cell("Out through the leaves") + number_cell(flux.leaves),
                       text_cell("Out through the wall") + number_cell(flux.wall),
                       text_cell("In minus out") +
                           number_cell(flux.root + flux.source - flux.leaves - flux.wall)}));
}

/// The scale is logarithmic, since the few poor cells matter most.
std::string histogram(const QualityReport &quality)
{
  constexpr int n_bars = 20, n_bins_per_bar = QualityReport::n_bins / 2 / n_bars;
  // The first bar holds all cells below 0.
  std::vector<std::uint64_t> counts(n_bars + 1, 0);
  for (int bin = 0; bin < QualityReport::n_bins; ++bin)
    counts[std::max(0, bin / n_bins_per_bar - n_bars + 1)] += quality.histogram[bin];
  const double top = std::log(2.0 * double(*std::max_element(counts.begin(), counts.end())));
  const auto height = [&](double count) { return count > 0 ? 140 * std::log(2 * count) / top : 0; };
  const auto label = [](double x, double y, const char *anchor, const std::string &text)
  {
    return "<text x=\"" + rounded_number(x) + "\" y=\"" + rounded_number(y) + "\" text-anchor=\"" +
           anchor + "\">" + text + "</text>";
  };

  std::string svg = R"(<svg viewBox="-78 -150 528 188" role="img" aria-label="Cells by quality">)";
  for (std::uint64_t count = 1; height(double(count)) <= 140; count *= 10)
    svg += "<path d=\"M0 " + rounded_number(-height(double(count))) + "h440\"/>" +
           label(-5, 4 - height(double(count)), "end", std::to_string(count));
  for (int bar = 0; bar <= n_bars; ++bar)
  {
    const double right = double(bar) / n_bars, size = height(double(counts[bar]));
    const std::string range = bar == 0 ? "below " : rounded_number(right - 1.0 / n_bars) + " to ";
    svg += "\n<rect x=\"" + std::to_string(20 * bar + 11) + R"(" width="18" y=")" +
           rounded_number(-size) + "\" height=\"" + rounded_number(size) + "\"><title>" +
           std::to_string(counts[bar]) + " cells " + range + rounded_number(right) +
           "</title></rect>";
    if (bar % 4 == 0)
      svg += label(20 * bar + 30, 15, "middle", rounded_number(right));
  }
  return svg + label(230, 33, "middle", "Cells by scaled Jacobian") + "</svg>\n";
}

std::string quality_section(const QualityReport &quality)
{
  return html::section(
      "quality", "Quality",
      html::table({"Cells", "Invalid", "Least", "P10", "Mean"},
                  {number_cell(double(quality.n_cells())) + number_cell(double(quality.n_invalid)) +
                   number_cell(quality.min) + number_cell(quality.quantile(0.1)) +
                   number_cell(quality.mean())}) +
          histogram(quality));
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

std::string repair_section(const std::vector<Repair> &repairs)
{
  if (repairs.empty())
    return html::section("repairs", "Repairs", "<p>The skeleton needed none.</p>");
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
  return html::section("repairs", "Repairs",
                       html::table({"Kind", "Count", "Largest", "At node"}, rows) + "<p>" +
                           html::link("repairs.csv", "repairs.csv") + " lists each one.</p>");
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
  if (report.fluxes)
    body += flux_section(*report.fluxes);
  if (report.quality.n_cells() > 0)
    body += quality_section(report.quality) + junction_section(worst, report.junctions.size());
  if (report.quality.n_cells() > 0 || !report.repairs.empty())
    body += repair_section(report.repairs);
  body += facts_section(report) + "</div>\n</main>\n";

  if (has_surface)
    html::write_page(path, report.title, body,
                     {embedded::three_min_js, embedded::orbitcontrols_js,
                      viewer_data(report.surface, report.up, worst), embedded::viewer_js});
  else
    html::write_page(path, report.title, body, {});
}
} // namespace plant_diffusion
