#pragma once

#include "output/report/png.h"
#include "output/report/surface_sample.h"

namespace plant_diffusion
{
/// In a run's folder, where a sweep's page finds it.
inline constexpr const char *thumbnail_name = "thumbnail.png";

/// The whole plant, green on white, drawn without a display. No twig is too thin to show. It has
/// no field, since a sweep's pictures could share no legend. The surface must not be empty.
IndexedPicture draw_thumbnail(const SurfaceSample &surface, const Vector3 &up);
} // namespace plant_diffusion
