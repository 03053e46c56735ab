// PLY as a cloud: its vertices, whatever else it holds.

#include "formats/clouds/cloud_parsers.h"
#include "formats/containers/ply_file.h"

namespace plant_diffusion::formats
{
void parse_ply_cloud(CloudDraft &cloud)
{
  PlyFile file(cloud.input);
  const PlyVertices vertices(cloud.input, file);
  cloud.reserve(vertices.element->count, vertices.element->line);
  while (file.next())
    if (file.element == vertices.element)
      cloud.add(vertices.position(file), file.place);
}
} // namespace plant_diffusion::formats
