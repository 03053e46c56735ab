#pragma once

#include "app/sweep/case_records.h"
#include "runtime/log.h"

#include <vector>

namespace plant_diffusion::app
{
/// Positions in `Request::cases`.
using Cases = std::vector<std::size_t>;

/// Throws `InputError` if --mesh-only would replace the solution of one of these cases, whose
/// records have been read.
void refuse_to_remove_solutions(const Request &request, const Cases &cases,
                                const CaseRecords &records);

/// A case's name changes when another key starts to vary, or a row of the same name comes before
/// it. This gives each of these cases the results that were finished under another name.
void reuse_renamed_results(const Request &request, const Cases &cases, CaseRecords &records,
                           Log &log);
} // namespace plant_diffusion::app
