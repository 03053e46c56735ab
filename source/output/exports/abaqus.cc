#include "output/exports/abaqus.h"

#include "base/sort_unique.h"
#include "output/exports/origin.h"
#include "output/text_file.h"

#include <map>

namespace plant_diffusion::exports
{
namespace
{
/// Abaqus and CalculiX read 20 characters of a number and silently drop the rest, with its
/// exponent. Every number of size 0.01 to 1e16 fits exactly; smaller ones keep 14 digits.
std::string short_number(double value)
{
  constexpr std::size_t width = 20;
  std::string text = exact_number(value);
  for (int n_digits = 17; text.size() > width; --n_digits)
  {
    text = rounded_number(value, n_digits);
    if (const std::size_t zero = value < 0 ? 1 : 0; text.compare(zero, 2, "0.") == 0)
      text.erase(zero, 1);
  }
  return text;
}

/// `members` count from 0. An empty set is left out, since CalculiX warns about it.
void write_set(TextFile &out, const char *keyword, const std::string &name,
               const std::vector<MeshIndex> &members)
{
  // Abaqus reads at most 16 entries of a line.
  constexpr std::size_t n_per_line = 10;
  if (members.empty())
    return;
  out << '*' << keyword << ", " << keyword << '=' << name << '\n';
  for (std::size_t m = 0; m < members.size(); ++m)
    out << members[m] + 1 << ((m + 1) % n_per_line == 0 || m + 1 == members.size() ? "\n" : ", ");
}

void write_cell_sets(TextFile &out, const WholeMesh &mesh)
{
  std::map<Material, std::vector<MeshIndex>> of_material;
  std::map<int, std::vector<MeshIndex>> of_branch;
  for (const MeshCell &cell : mesh.cells)
  {
    of_material[cell.material].push_back(cell.index);
    of_branch[cell.branch].push_back(cell.index);
  }
  for (const auto &[material, name] : material_sets)
    write_set(out, "ELSET", name, of_material[material]);
  for (const auto &[branch, cells] : of_branch)
    write_set(out, "ELSET", "branch_" + std::to_string(branch), cells);
}

void write_boundary(TextFile &out, const WholeMesh &mesh, const NamedSet<Boundary> &set)
{
  std::vector<MeshIndex> nodes;
  for (const BoundaryFace &face : mesh.faces)
    if (face.boundary == set.kind)
      nodes.insert(nodes.end(), face.vertices.begin(), face.vertices.end());
  if (nodes.empty())
    return;
  sort_unique(nodes);
  write_set(out, "NSET", set.name, nodes);

  constexpr std::array<int, 6> abaqus_side{6, 4, 3, 5, 1, 2};
  out << "*SURFACE, NAME=" << set.name << ", TYPE=ELEMENT\n";
  for (const BoundaryFace &face : mesh.faces)
    if (face.boundary == set.kind)
      out << face.cell + 1 << ", S" << abaqus_side[face.side] << '\n';
}
} // namespace

void write_abaqus(const std::filesystem::path &path, const WholeMesh &mesh,
                  const std::string &title)
{
  TextFile out(path);
  out << "** " << title << '\n' << origin_comment("** ", mesh.origin, "\n");
  out << "*NODE, NSET=plant\n";
  for (const MeshVertex &vertex : mesh.vertices)
  {
    out << vertex.index + 1;
    for (int d = 0; d < 3; ++d)
      out << ", " << short_number(vertex.position[d]);
    out << '\n';
  }
  out << "*ELEMENT, TYPE=C3D8, ELSET=plant\n";
  for (const MeshCell &cell : mesh.cells)
  {
    out << cell.index + 1;
    for (const std::uint32_t v : cell.vertices)
      out << ", " << v + 1;
    out << '\n';
  }
  write_cell_sets(out, mesh);
  for (const NamedSet<Boundary> &set : boundary_sets)
    write_boundary(out, mesh, set);
  out.commit();
}
} // namespace plant_diffusion::exports
