#include "output/exports/ply.h"

#include "output/exports/origin.h"
#include "output/text_file.h"

#include <algorithm>

namespace plant_diffusion::exports
{
namespace
{
using Quadrilateral = std::array<std::uint32_t, 4>;

Quadrilateral turned(const Quadrilateral &face)
{
  return {face[1], face[2], face[3], face[0]};
}

/// Whether the diagonal from the first corner cuts a face into two triangles that face as it does.
bool splits_from_first_corner(const Quadrilateral &face, const std::vector<Vector3> &points)
{
  const Vector3 &a = points[face[0]], &b = points[face[1]], &c = points[face[2]],
                &d = points[face[3]];
  const Vector3 normal = cross(c - a, d - b);
  return cross(b - a, c - a).dot(normal) > 0 && cross(c - a, d - a).dot(normal) > 0;
}

/// Open3D cuts off the triangle of the first three corners, and gives up on the whole file if the
/// fourth lies inside it as seen along z. On a steep face that is slightly twisted it often does.
/// Open3D counts the sides that reach from a point's y to above it, so it finds no corner inside
/// that has the largest y, or alone the least.
bool suits_open3d(const Quadrilateral &face, const std::vector<Vector3> &points)
{
  const auto [least, largest] =
      std::minmax({points[face[0]].y(), points[face[1]].y(), points[face[2]].y()});
  const double y = points[face[3]].y();
  return y >= largest || y < least;
}

/// The same face, from a corner at which readers that make triangles of it do so rightly.
Quadrilateral from_best_corner(Quadrilateral face, const std::vector<Vector3> &points)
{
  for (int corner = 0; corner < 4; ++corner, face = turned(face))
    if (suits_open3d(face, points) && splits_from_first_corner(face, points))
      return face;
  // A face that is not convex may have no such corner. Its reflex corner then comes first.
  return splits_from_first_corner(face, points) ? face : turned(face);
}

template <std::size_t n_corners>
void write_face(TextFile &out, const std::array<std::uint32_t, n_corners> &corners)
{
  out << char(n_corners) << bytes_of(corners.data(), n_corners);
}

/// Cuts along the shorter diagonal, unless that lies outside the face.
void write_triangles(TextFile &out, Quadrilateral face, const std::vector<Vector3> &points)
{
  if ((points[face[2]] - points[face[0]]).norm() > (points[face[3]] - points[face[1]]).norm())
    face = turned(face);
  if (!splits_from_first_corner(face, points))
    face = turned(face);
  write_face(out, std::array{face[0], face[1], face[2]});
  write_face(out, std::array{face[0], face[2], face[3]});
}
} // namespace

// The faces carry no tags, since meshio cannot read a binary file that has any.
void write_ply(const std::filesystem::path &path, Surface surface, const Vector3 &origin,
               PlyFaces kind, const std::string &title)
{
  for (Vector3 &point : surface.points)
    point -= origin;
  TextFile out(path);
  out << "ply\nformat binary_little_endian 1.0\ncomment " << title << '\n';
  out << origin_comment("comment ", origin, "\n");
  out << "element vertex " << surface.points.size() << '\n';
  out << "property double x\nproperty double y\nproperty double z\n";
  out << "element face " << surface.faces.size() * (kind == PlyFaces::triangles ? 2 : 1) << '\n';
  out << "property list uchar int vertex_indices\nend_header\n";
  out.write(bytes_of(surface.points.data(), surface.points.size()));
  for (const BoundaryFace &face : surface.faces)
    if (kind == PlyFaces::triangles)
      write_triangles(out, face.vertices, surface.points);
    else
      write_face(out, from_best_corner(face.vertices, surface.points));
  out.commit();
}
} // namespace plant_diffusion::exports
