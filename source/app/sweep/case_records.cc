#include "app/sweep/case_records.h"

#include "app/results/result_folder.h"
#include "base/atomic_file.h"
#include <plant_diffusion/base/error.h>

#include <cmath>

namespace plant_diffusion::app
{
namespace fs = std::filesystem;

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

void record_failure(const fs::path &folder, const Summary &summary)
{
  try
  {
    create_output_folder(folder);
    write_file(folder / failure_name, to_json(summary));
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
}
} // namespace plant_diffusion::app
