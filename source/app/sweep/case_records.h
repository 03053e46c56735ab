#pragma once

#include "app/results/summary.h"

#include <filesystem>
#include <string>

namespace plant_diffusion::app
{
/// What the folder of a case says about its last run with this fingerprint. Results of
/// which a file is lost or cut short do not count.
CaseRecord read_record(const std::filesystem::path &folder, const std::string &fingerprint);

/// NaN where the case has none.
double number_at(const CaseRecord &record, const std::string &path);

inline const char *const failure_name = "failure.json";

/// Notes in a case's folder, if the disk allows, that a run left no results.
void record_failure(const std::filesystem::path &folder, const Summary &summary);
void forget_failure(const std::filesystem::path &folder);
} // namespace plant_diffusion::app
