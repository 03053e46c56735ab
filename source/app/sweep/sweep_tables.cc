#include "app/sweep/sweep_tables.h"

#include "app/sweep/case_records.h"
#include "base/atomic_file.h"
#include "base/escape.h"
#include "output/report/sweep_report.h"

#include <cmath>
#include <map>
#include <set>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

/// More than any figure is accurate to, and few enough to hide the rounding of sums.
constexpr int n_digits = 12;

/// Users' scripts count on the places of the columns up to those of fidelity, so every sweep has
/// those. Each other number that a physics returned for some case follows them.
std::vector<SweepColumn> columns_of(const std::vector<RegisteredPhysics> &all_physics,
                                    const std::vector<CaseRecord> &records)
{
  std::vector<SweepColumn> columns{{"cells", "mesh.cells"},
                                   {"min_scaled_jacobian", "mesh.scaled_jacobian.min"},
                                   {"mean_scaled_jacobian", "mesh.scaled_jacobian.mean"},
                                   {"p10_scaled_jacobian", "mesh.scaled_jacobian.p10"},
                                   {"repairs", "repairs.count"}};
  for (const SweepColumn &column : all_physics.front().physics->sweep_columns())
    columns.push_back(column);
  columns.push_back({"ranks", "ranks"});
  columns.push_back({"seconds", "seconds.total"});
  for (const char *path : {"fidelity.gap", "fidelity.bulge", "fidelity.neck", n_findings_path})
    columns.push_back({path, path});

  std::set<std::string> paths, headings;
  for (const SweepColumn &column : columns)
  {
    paths.insert(column.path);
    headings.insert(column.heading);
  }
  std::map<std::string, std::string> heading_of_path;
  for (const RegisteredPhysics &registered : all_physics)
    for (const SweepColumn &column : registered.physics->sweep_columns())
      if (headings.insert(column.heading).second)
        heading_of_path.emplace(column.path, column.heading);

  for (const CaseRecord &record : records)
    for (const auto &[path, value] : record.numbers)
      if (!is_own_figure(path) && paths.insert(path).second)
        columns.push_back({heading_of_path.count(path) ? heading_of_path[path] : path, path});
  return columns;
}

/// The value that a case gives to each of the varied keys.
std::vector<std::string> varied_values(const Request &request, const Case &one)
{
  std::vector<std::string> values;
  for (const std::string &key : request.varied_keys)
  {
    const Assignment *own = find_assignment(one.assignments, key);
    const Assignment *used = own ? own : find_assignment(request.shared_assignments, key);
    values.push_back(used ? used->value : "");
  }
  return values;
}

std::string link_to(const Request &request, const Case &one, const CaseRecord &record)
{
  if (!record.status)
    return "";
  const bool has_results =
      record.status != Status::bad_input && record.status != Status::internal_error;
  for (const char *name : {has_results ? "report.html" : failure_name, "log.txt"})
    if (std::error_code ignored; fs::exists(request.folder_of(one) / name, ignored))
      return one.name + '/' + name;
    else if (!has_results)
      break;
  return "";
}

std::string csv_line(std::vector<std::string> fields)
{
  for (std::string &field : fields)
    field = csv_field(single_line(field));
  return joined(fields, ",") + '\n';
}

std::string to_csv(const SweepReport &report)
{
  std::vector<std::string> headings = report.keys;
  headings.insert(headings.begin(), {"case", "folder"});
  headings.insert(headings.end(), {"status", "error"});
  headings.insert(headings.end(), report.figures.begin(), report.figures.end());
  std::string table = csv_line(headings);
  for (std::size_t k = 0; k < report.cases.size(); ++k)
  {
    const SweepReportCase &one = report.cases[k];
    std::vector<std::string> fields = one.values;
    fields.insert(fields.begin(), {std::to_string(k + 1), one.name});
    fields.insert(fields.end(), {one.status, one.error.substr(0, one.error.find('\n'))});
    for (const double figure : one.figures)
      fields.push_back(std::isnan(figure) ? "" : rounded_number(figure, n_digits));
    table += csv_line(fields);
  }
  return table;
}
} // namespace

void write_sweep_tables(const fs::path &folder, const Request &request,
                        const std::vector<CaseRecord> &records)
{
  const std::vector<SweepColumn> columns = columns_of(request.shared.physics, records);
  SweepReport report{fs::path(request.source).filename().string(), request.varied_keys, {}, {}};
  for (const SweepColumn &column : columns)
    report.figures.push_back(column.heading);
  for (std::size_t k = 0; k < request.cases.size(); ++k)
  {
    const Case &one = request.cases[k];
    const CaseRecord &record = records[k];
    report.cases.push_back({one.name,
                            link_to(request, one, record),
                            varied_values(request, one),
                            name_of(record.status),
                            record.error,
                            {}});
    for (const SweepColumn &column : columns)
      report.cases.back().figures.push_back(number_at(record, column.path));
  }
  write_file(folder / "sweep.csv", to_csv(report));
  if (request.shared.output.report)
    write_sweep_report(folder / "report.html", report);
}
} // namespace plant_diffusion::app
