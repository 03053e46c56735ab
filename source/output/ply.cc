#include "mesh_formats.h"
#include "text_file.h"

namespace plant_diffusion
{
void write_ply(const std::filesystem::path &path, const Surface &surface, const std::string &title)
{
  TextFile out(path);
  out << "ply\nformat binary_little_endian 1.0\ncomment " << title << '\n';
  for (const auto &[boundary, name] : boundary_sets)
    out << "comment boundary " << tag_of(boundary) << " is " << name << '\n';
  out << "element vertex " << surface.points.size()
      << "\nproperty double x\nproperty double y\nproperty double z\n"
      << "element face " << surface.faces.size() << "\nproperty list uchar int vertex_indices\n"
      << "property int boundary\nproperty int branch\nend_header\n";
  out.write(bytes_of(surface.points.data(), surface.points.size()));
  for (const BoundaryFace &face : surface.faces)
  {
    const std::array<std::int32_t, 2> tags{tag_of(face.boundary), face.branch};
    out << char(face.vertices.size()) << bytes_of(&face.vertices, 1) << bytes_of(&tags, 1);
  }
  out.commit();
}
} // namespace plant_diffusion
