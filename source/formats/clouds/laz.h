#pragma once

#include "formats/clouds/cloud_draft.h"
#include "formats/clouds/las_header.h"

namespace plant_diffusion::formats
{
/// Adds the points of a compressed LAS file. In a build without LASzip it fails with a remedy.
void read_laz_points(CloudDraft &cloud, const LasHeader &header);
} // namespace plant_diffusion::formats
