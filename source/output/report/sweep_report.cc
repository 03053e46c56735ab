#include "output/report/sweep_report.h"

#include "base/escape.h"
#include "output/report/html.h"
#include <embedded_files.h>

#include <algorithm>
#include <cmath>

namespace plant_diffusion
{
namespace
{
double figure_of(const SweepReportCase &sweep_case, std::size_t figure)
{
  return figure < sweep_case.figures.size() ? sweep_case.figures[figure] : NAN;
}

/// A number on a bar that shows its size beside the largest of its column.
std::string bar_cell(double value, double largest)
{
  if (!std::isfinite(value))
    return "<td></td>";
  const double percent = largest > 0 ? 100 * std::abs(value) / largest : 0;
  return std::string("<td class=\"number bar") + (value < 0 ? " negative" : "") +
         "\" data-value=\"" + exact_number(value) +
         "\" style=\"--size: " + rounded_number(percent, 3) + "%\">" + html::number(value) +
         "</td>";
}
} // namespace

void write_sweep_report(const std::filesystem::path &path, const SweepReport &report)
{
  std::vector<double> largest(report.figures.size(), 0);
  for (const SweepReportCase &sweep_case : report.cases)
    for (std::size_t f = 0; f < largest.size(); ++f)
      if (const double value = figure_of(sweep_case, f); std::isfinite(value))
        largest[f] = std::max(largest[f], std::abs(value));

  std::vector<std::string> rows, failures;
  for (const SweepReportCase &sweep_case : report.cases)
  {
    const std::string name = "<td>" + html::link(sweep_case.link, sweep_case.name) + "</td>";
    std::string row = name;
    for (const std::string &value : sweep_case.values)
      row += html::text_cell(value);
    row += (sweep_case.error.empty() ? "<td>" : "<td class=\"failed\">") +
           xml_text(sweep_case.status) + "</td>";
    for (std::size_t f = 0; f < largest.size(); ++f)
      row += bar_cell(figure_of(sweep_case, f), largest[f]);
    rows.push_back(std::move(row));
    if (!sweep_case.error.empty())
      failures.push_back(name + "<td class=\"message\">" + xml_text(sweep_case.error) + "</td>");
  }

  std::vector<std::string> headings{"Case"};
  headings.insert(headings.end(), report.keys.begin(), report.keys.end());
  headings.emplace_back("Status");
  // Headings that can wrap keep the columns narrow.
  for (std::string figure : report.figures)
  {
    std::replace(figure.begin(), figure.end(), '_', ' ');
    std::replace(figure.begin(), figure.end(), '.', ' ');
    headings.push_back(std::move(figure));
  }

  std::string body =
      html::section("cases", "Cases",
                    "<p>" + std::to_string(failures.size()) + " of " + std::to_string(rows.size()) +
                        " failed. Click a heading to sort.</p>\n" + html::table(headings, rows));
  if (!failures.empty())
    body += html::section("failures", "Failures", html::table({"Case", "Error"}, failures));
  html::write_page(path, report.title, body, {embedded::sweep_js});
}
} // namespace plant_diffusion
