#include "output/exports/gmsh.h"

#include "output/exports/origin.h"
#include "output/text_file.h"

#include <algorithm>

namespace plant_diffusion::exports
{
namespace
{
/// Leaves room for more kinds of boundary below the distinct tags of volumes.
constexpr int distinct_tag_offset = 10;

/// A physical group. In version 4.1 it is also one entity.
struct Group
{
  int dimension, entity, tag;
  const char *name;
  /// Positions in the faces or the cells of the mesh.
  std::vector<std::size_t> members;

  int element_type() const { return dimension == 3 ? 5 : 3; }
};

template <typename Kind, std::size_t n_sets, typename Item>
void add_groups(std::vector<Group> &groups, int dimension,
                const std::array<NamedSet<Kind>, n_sets> &sets, const std::vector<Item> &items,
                Kind Item::*kind, int tag_offset = 0)
{
  for (const NamedSet<Kind> &set : sets)
  {
    Group group{dimension, tag_of(set.kind), tag_of(set.kind) + tag_offset, set.name, {}};
    for (std::size_t i = 0; i < items.size(); ++i)
      if (items[i].*kind == set.kind)
        group.members.push_back(i);
    if (!group.members.empty())
      groups.push_back(std::move(group));
  }
}

class GmshWriter
{
public:
  GmshWriter(const std::filesystem::path &path, const WholeMesh &mesh, GmshVolumeTags volume_tags)
      : out(path), mesh(mesh)
  {
    add_groups(groups, 2, boundary_sets, mesh.faces, &BoundaryFace::boundary);
    add_groups(groups, 3, material_sets, mesh.cells, &MeshCell::material,
               volume_tags == GmshVolumeTags::distinct ? distinct_tag_offset : 0);
  }

  void write(GmshVersion version)
  {
    out << "$MeshFormat\n"
        << (version == GmshVersion::v4_1 ? "4.1" : "2.2") << " 0 8\n$EndMeshFormat\n";
    out << "$PhysicalNames\n" << groups.size() << '\n';
    for (const Group &group : groups)
      out << group.dimension << ' ' << group.tag << " \"" << group.name << "\"\n";
    out << "$EndPhysicalNames\n";
    if (version == GmshVersion::v4_1)
    {
      write_entities();
      write_mesh_4_1();
      write_data("branch", [](const MeshCell &cell) { return cell.branch; });
      write_data("material", [](const MeshCell &cell) { return static_cast<int>(cell.material); });
    }
    else
      write_mesh_2_2();
    // deal.II's GridIn skips no unknown section, but it stops reading after the elements.
    out << origin_comment("$Comments\n", mesh.origin, "\n$EndComments\n");
    out.commit();
  }

private:
  std::size_t n_elements() const { return mesh.cells.size() + mesh.faces.size(); }

  /// The cells keep their numbers, counted from 1, and the faces follow them.
  std::size_t element_number(const Group &group, std::size_t member) const
  {
    return member + 1 + (group.dimension == 3 ? 0 : mesh.cells.size());
  }

  void write_point(const Vector3 &point)
  {
    out << point.x() << ' ' << point.y() << ' ' << point.z();
  }

  void write_element_nodes(const Group &group, std::size_t member)
  {
    if (group.dimension == 3)
      for (const std::uint32_t v : mesh.cells[member].vertices)
        out << ' ' << v + 1;
    else
      for (const std::uint32_t v : mesh.faces[member].vertices)
        out << ' ' << v + 1;
    out << '\n';
  }

  void write_entities()
  {
    Vector3 low = mesh.vertices.front().position, high = low;
    for (const MeshVertex &vertex : mesh.vertices)
    {
      low = low.cwiseMin(vertex.position);
      high = high.cwiseMax(vertex.position);
    }
    const std::size_t n_surfaces = std::count_if(
        groups.begin(), groups.end(), [](const Group &group) { return group.dimension == 2; });
    out << "$Entities\n0 0 " << n_surfaces << ' ' << groups.size() - n_surfaces << '\n';
    for (const Group &group : groups)
    {
      out << group.entity;
      for (const Vector3 &corner : {low, high})
      {
        out << ' ';
        write_point(corner);
      }
      out << " 1 " << group.tag << " 0\n";
    }
    out << "$EndEntities\n";
  }

  void write_mesh_4_1()
  {
    const std::size_t n_nodes = mesh.vertices.size();
    out << "$Nodes\n1 " << n_nodes << " 1 " << n_nodes << '\n';
    out << "3 " << tag_of(Material::rind) << " 0 " << n_nodes << '\n';
    for (std::size_t v = 0; v < n_nodes; ++v)
      out << v + 1 << '\n';
    for (const MeshVertex &vertex : mesh.vertices)
    {
      write_point(vertex.position);
      out << '\n';
    }
    out << "$EndNodes\n$Elements\n";
    out << groups.size() << ' ' << n_elements() << " 1 " << n_elements() << '\n';
    for (const Group &group : groups)
    {
      out << group.dimension << ' ' << group.entity << ' ' << group.element_type() << ' '
          << group.members.size() << '\n';
      for (const std::size_t member : group.members)
      {
        out << element_number(group, member);
        write_element_nodes(group, member);
      }
    }
    out << "$EndElements\n";
  }

  /// Readers of this version take only tags from an element, so the entity tells the branch.
  void write_mesh_2_2()
  {
    out << "$Nodes\n" << mesh.vertices.size() << '\n';
    for (const MeshVertex &vertex : mesh.vertices)
    {
      out << vertex.index + 1 << ' ';
      write_point(vertex.position);
      out << '\n';
    }
    out << "$EndNodes\n$Elements\n" << n_elements() << '\n';
    for (const Group &group : groups)
      for (const std::size_t member : group.members)
      {
        const int entity =
            group.entity + (group.dimension == 3 ? 2 * mesh.cells[member].branch : 0);
        out << element_number(group, member) << ' ' << group.element_type() << " 2 " << group.tag
            << ' ' << entity;
        write_element_nodes(group, member);
      }
    out << "$EndElements\n";
  }

  /// meshio needs a value for every element, in the order of the file, so a face takes its cell's.
  void write_data(const char *name, int (*value_of)(const MeshCell &))
  {
    out << "$ElementData\n1\n\"" << name << "\"\n1\n0\n3\n0\n1\n" << n_elements() << '\n';
    for (const Group &group : groups)
      for (const std::size_t member : group.members)
        out << element_number(group, member) << ' '
            << value_of(mesh.cells[group.dimension == 3 ? member : mesh.faces[member].cell])
            << '\n';
    out << "$EndElementData\n";
  }

  TextFile out;
  const WholeMesh &mesh;
  std::vector<Group> groups;
};
} // namespace

void write_gmsh(const std::filesystem::path &path, const WholeMesh &mesh, GmshVersion version,
                GmshVolumeTags volume_tags)
{
  GmshWriter(path, mesh, volume_tags).write(version);
}
} // namespace plant_diffusion::exports
