#include "app/sweep/sweep_tables.h"

#include "app/results/result_folder.h"
#include "app/sweep/case_records.h"
#include "app/sweep/sweep_columns.h"
#include "app/sweep/sweep_csv.h"
#include "base/atomic_file.h"
#include "output/report/thumbnail.h"

#include <algorithm>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

/// Up to here the page holds the pictures itself, and can be mailed. A larger sweep's page refers
/// to them, since it is rewritten often and would have to read them all each time.
constexpr std::size_t max_cases_with_embedded_pictures = 300;

/// A case that finished earlier lacks the warnings that the sweep has earned since.
std::vector<std::string> warnings_of(const Request &request, const CaseRecord &record)
{
  std::vector<std::string> all = record.warnings;
  for (const std::string &warning : request.warnings)
    if (record.status && std::find(all.begin(), all.end(), warning) == all.end())
      all.push_back(warning);
  return all;
}

/// Leaves out what an earlier run left in the folder of a case that is now pending or has failed.
void add_files(SweepReportCase &shown, const fs::path &folder, Status status, bool embeds)
{
  const auto link_to = [&](const char *name)
  {
    std::error_code ignored;
    return fs::exists(folder / name, ignored) ? shown.name + '/' + name : "";
  };
  if (status == Status::bad_input || status == Status::internal_error)
  {
    shown.link = link_to(failure_name);
    return;
  }
  shown.link = link_to("report.html");
  if (shown.link.empty())
    shown.link = link_to("log.txt");
  else if (embeds)
    shown.picture = content_of(folder / thumbnail_name);
  else
    shown.picture_path = shown.name + '/' + thumbnail_name;
}

/// The parameter file's, or else the table's, or else the folder's.
std::string title_of(const Request &request)
{
  std::error_code ignored;
  if (fs::is_regular_file(request.source, ignored))
    return fs::path(request.source).filename().string();
  if (!request.shared.sweep.table_file.empty())
    return fs::path(request.shared.sweep.table_file).filename().string();
  return (fs::path(request.shared.output.directory) / "").parent_path().filename().string();
}
} // namespace

void write_sweep_tables(const fs::path &folder, const Request &request,
                        const std::vector<CaseRecord> &records)
{
  SweepReport report{title_of(request), request.warnings, {}, sweep_columns(request, records)};
  report.cases.resize(records.size());
  for (std::size_t k = 0; k < records.size(); ++k)
  {
    SweepReportCase &shown = report.cases[k];
    shown.name = request.cases[k].name;
    shown.status = name_of(records[k].status);
    shown.error = records[k].error;
    shown.warnings = warnings_of(request, records[k]);
  }
  write_file(folder / "sweep.csv", to_csv(report));
  if (!request.shared.output.report)
    return;

  for (std::size_t k = 0; k < records.size(); ++k)
    if (const std::optional<Status> &status = records[k].status)
      add_files(report.cases[k], request.folder_of(request.cases[k]), *status,
                records.size() <= max_cases_with_embedded_pictures);
  write_sweep_report(folder / "report.html", report);
}
} // namespace plant_diffusion::app
