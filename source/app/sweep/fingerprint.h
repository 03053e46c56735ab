#pragma once

#include "app/settings/request.h"

#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// Stands for all that decides the results of a case: `--mesh-only`, the keys that are not at their
/// defaults, the content of the input files, and the revisions of the mesher and the physics. The
/// program's version is no part of it, so a new release or a new key keeps stored cases.
std::string fingerprint_of(const Request &request, const Case &one);

/// That one and, if release 0.1 wrote the case's folder and its results would still hold, the one
/// that 0.1 gave to this case.
std::vector<std::string> accepted_fingerprints(const Request &request, const Case &one);
} // namespace plant_diffusion::app
