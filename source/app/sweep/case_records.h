#pragma once

#include "app/results/summary.h"
#include "app/sweep/fingerprint.h"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// What the folders of a sweep's cases say about their runs with the present settings and input.
/// Results of which a file is lost or cut short do not count. With --mesh-only a solution does.
class CaseRecords
{
public:
  explicit CaseRecords(const Request &request);

  /// Reads the record of one case, and its input for the fingerprints.
  void read(std::size_t k);
  /// Reads again what other runs may have changed, which is all but successes and what `set` gave.
  /// It reads the input only of cases whose stamps have changed. Returns whether anything is new.
  bool read_new();

  /// For a case that is to run again.
  void forget(std::size_t k) { records[k] = {}; }
  /// For a case that this run has ended, and perhaps could not record.
  void set(std::size_t k, CaseRecord record);

  /// Those of `read`.
  const Fingerprints &fingerprints(std::size_t k) const { return known[k].value(); }
  const CaseRecord &operator[](std::size_t k) const { return records[k]; }
  const std::vector<CaseRecord> &all() const { return records; }

private:
  const Request &request;
  std::vector<std::optional<Fingerprints>> known;
  std::vector<CaseRecord> records;
  std::vector<bool> is_set;
};

/// What a folder says about its last run with this fingerprint.
CaseRecord read_record(const std::filesystem::path &folder, const std::string &fingerprint);

/// NaN where the case has none.
double number_at(const CaseRecord &record, const std::string &path);

inline const char *const failure_name = "failure.json", *const failure_log_name = "failure.log";

/// Notes in a case's folder, if the disk allows, that a run left no results.
void record_failure(const std::filesystem::path &folder, const Summary &summary,
                    const std::string &log);
void forget_failure(const std::filesystem::path &folder);
} // namespace plant_diffusion::app
