#pragma once

#include "formats/containers/input.h"

#include <vector>

namespace plant_diffusion::formats
{
/// Decodes the content, unless it is of a binary format, and returns the format that its first
/// bytes name: "las", "npz", "pcd", "ply", "rsml", "treeqsm_mat", "vtp", or "" for other text.
/// Fails for an empty file, and for well-known kinds of file that must be converted first.
std::string decode_and_identify(Input &input);

/// Fails unless `format`, the value of `setting`, is "auto" or one of `names`.
void check_format_name(const Input &input, const std::string &format,
                       const std::vector<std::string> &names, const std::string &setting);

/// "a, b, c"
std::string listed(const std::vector<std::string> &names);
} // namespace plant_diffusion::formats
