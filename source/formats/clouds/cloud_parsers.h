#pragma once

#include "formats/clouds/cloud_draft.h"

namespace plant_diffusion::formats
{
// Each format has a source file with a parser that fills the draft from `cloud.input`. The table
// in parse_cloud.cc lists them.

void parse_las(CloudDraft &cloud);
void parse_numpy_cloud(CloudDraft &cloud);
void parse_pcd(CloudDraft &cloud);
void parse_ply_cloud(CloudDraft &cloud);
void parse_ptx(CloudDraft &cloud);
void parse_xyz(CloudDraft &cloud);

/// Whether the text begins with the header of a scan in PTX.
bool is_ptx(const Input &input);
} // namespace plant_diffusion::formats
