#pragma once

#include "app/settings/request.h"

#include <string>

namespace plant_diffusion::app
{
/// Stands for all that decides the results of a case: `--mesh-only`, the keys that are not at their
/// defaults, the content of the input files, and the revisions of the mesher and the physics. The
/// program's version is no part of it, so a new release or a new key keeps stored cases.
std::string fingerprint_of(const Request &request, const Case &one);
} // namespace plant_diffusion::app
