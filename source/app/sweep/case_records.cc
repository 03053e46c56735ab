#include "app/sweep/case_records.h"

#include "app/sweep/sweep_folder.h"

#include <cmath>
#include <set>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

CaseRecord record_of(const Request &request, const Case &one, const Fingerprints &fingerprints)
{
  const fs::path folder = request.folder_of(one);
  look_again(folder);
  if (request.mesh_only)
    if (CaseRecord solved = read_record(folder, fingerprints.solved); solved.status == Status::ok)
      return solved;
  return read_record(folder, fingerprints.of(request));
}
} // namespace

CaseRecords::CaseRecords(const Request &request)
    : request(request), known(request.cases.size()), records(request.cases.size()),
      is_set(request.cases.size(), false)
{
}

void CaseRecords::read(std::size_t k)
{
  known[k] = fingerprints_of(request, request.cases[k]);
  records[k] = record_of(request, request.cases[k], *known[k]);
}

void CaseRecords::set(std::size_t k, CaseRecord record)
{
  records[k] = std::move(record);
  is_set[k] = true;
}

bool CaseRecords::read_new()
{
  std::set<std::string> folders;
  for (const fs::directory_entry &entry : fs::directory_iterator(request.shared.output.directory))
    folders.insert(entry.path().filename().string());
  bool has_new = false;
  for (std::size_t k = 0; k < records.size(); ++k)
    if (const Case &one = request.cases[k];
        records[k].status != Status::ok && !is_set[k] && folders.count(one.name) > 0)
    {
      if (!known[k])
        known[k] = noted_fingerprints(request, one);
      CaseRecord record = record_of(request, one, *known[k]);
      has_new = has_new || record.status != records[k].status;
      records[k] = std::move(record);
    }
  return has_new;
}

CaseRecord read_record(const fs::path &folder, const std::string &fingerprint)
{
  CaseRecord record = parse_record(content_of(folder / "summary.json"));
  if (record.fingerprint == fingerprint && holds_whole_results(folder))
    return record;
  record = parse_record(content_of(folder / failure_name));
  return record.fingerprint == fingerprint ? record : CaseRecord();
}

double number_at(const CaseRecord &record, const std::string &path)
{
  for (const auto &[own_path, value] : record.numbers)
    if (own_path == path)
      return value;
  return NAN;
}

void record_failure(const fs::path &folder, const Summary &summary, const std::string &log)
{
  try
  {
    create_output_folder(folder);
    write_file(folder / failure_name, to_json(summary));
    write_file(folder / failure_log_name, log + summary.error + '\n');
  }
  catch (const InputError &)
  {
    // The sweep's table and its messages still tell of the failure.
  }
}

void forget_failure(const fs::path &folder)
{
  std::error_code ignored;
  fs::remove(folder / failure_name, ignored);
  fs::remove(folder / failure_log_name, ignored);
}
} // namespace plant_diffusion::app
