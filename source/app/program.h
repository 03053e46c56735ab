#pragma once

#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// All that the program does once MPI has started. Returns the exit status, which is the same on
/// every rank. `arguments` lacks the program's name.
int run_program(const std::vector<std::string> &arguments);
} // namespace plant_diffusion::app
