#include "output/exports/ply.h"

#include "output/text_file.h"

namespace plant_diffusion::exports
{
// The faces carry no tags, since meshio cannot read a binary file that has any.
void write_ply(const std::filesystem::path &path, const Surface &surface, const std::string &title)
{
  TextFile out(path);
  out << "ply\nformat binary_little_endian 1.0\ncomment " << title << '\n';
  out << "element vertex " << surface.points.size() << '\n';
  out << "property double x\nproperty double y\nproperty double z\n";
  out << "element face " << surface.faces.size() << '\n';
  out << "property list uchar int vertex_indices\nend_header\n";
  out.write(bytes_of(surface.points.data(), surface.points.size()));
  for (const BoundaryFace &face : surface.faces)
    out << char(face.vertices.size()) << bytes_of(&face.vertices, 1);
  out.commit();
}
} // namespace plant_diffusion::exports
