#include "output/report/sweep_report.h"

#include "base/counted.h"
#include "base/escape.h"
#include "output/report/html.h"
#include "output/report/sweep_data.h"
#include "output/report/sweep_notes.h"
#include <embedded_files.h>

namespace plant_diffusion
{
namespace
{
std::string badges(const std::vector<SweepReportCase> &cases)
{
  std::size_t n_ok = 0, n_failed = 0, n_pending = 0, n_warned = 0;
  for (const SweepReportCase &one : cases)
  {
    if (one.is_pending())
      ++n_pending;
    else if (one.error.empty())
      ++n_ok;
    else
      ++n_failed;
    if (!one.warnings.empty())
      ++n_warned;
  }
  const auto badge = [](const char *kind, std::size_t n, const char *words)
  { return n > 0 ? html::badge(kind, std::to_string(n) + ' ' + words) : ""; };
  return "<span>" + counted(cases.size(), "case") + ":</span>\n" + badge("ok", n_ok, "OK") +
         badge("failed", n_failed, "failed") + badge("pending", n_pending, "pending") +
         badge("warning", n_warned, "with warnings");
}
} // namespace

void write_sweep_report(const std::filesystem::path &path, const SweepReport &report)
{
  const std::vector<html::SweepNote> notes = html::collect_notes(report);
  html::write_page(path, report.title, badges(report.cases),
                   html::list_of_notes(notes, report.cases) + std::string(embedded::sweep_html),
                   {html::sweep_data(report, notes), embedded::drawing_js, embedded::sweep_cases_js,
                    embedded::sweep_plot_js, embedded::sweep_table_js, embedded::sweep_js});
}
} // namespace plant_diffusion
