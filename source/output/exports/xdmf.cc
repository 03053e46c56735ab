#include "output/exports/xdmf.h"

#include "output/exports/exports.h"
#include "output/exports/origin.h"
#include "output/text_file.h"

#include <hdf5.h>

#include <stdexcept>

namespace plant_diffusion::exports
{
namespace
{
template <typename Result>
Result checked(Result result)
{
  if (result < 0)
    throw std::runtime_error("HDF5 could not build the mesh's file in memory.");
  return result;
}

/// Closes an HDF5 object of any kind.
struct Handle
{
  explicit Handle(hid_t id) : id(checked(id)) {}
  ~Handle() { H5Idec_ref(id); }
  Handle(const Handle &) = delete;
  Handle &operator=(const Handle &) = delete;

  hid_t id;
};

/// An HDF5 file that is built in memory, so that it reaches the disk like any other result.
class HeavyData
{
public:
  explicit HeavyData(const std::filesystem::path &path)
      : name(path.filename().string()), out(path), file(create(path.string() + ".in-memory"))
  {
  }

  /// Stores an array of `width` columns, and returns the XDMF that refers to it.
  template <typename T>
  std::string add(const std::string &dataset, const std::vector<T> &values, hsize_t width = 1)
  {
    constexpr bool is_real = std::is_same_v<T, double>;
    static_assert(is_real || std::is_same_v<T, std::int64_t> || std::is_same_v<T, std::int32_t>);
    const hid_t type = is_real          ? H5T_NATIVE_DOUBLE
                       : sizeof(T) == 8 ? H5T_NATIVE_INT64
                                        : H5T_NATIVE_INT32;
    const std::array<hsize_t, 2> shape{values.size() / width, width};
    const Handle space(H5Screate_simple(width > 1 ? 2 : 1, shape.data(), nullptr));
    const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
    checked(H5Pset_obj_track_times(creation.id, false));
    const Handle data(H5Dcreate2(file.id, dataset.c_str(), type, space.id, H5P_DEFAULT, creation.id,
                                 H5P_DEFAULT));
    checked(H5Dwrite(data.id, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    return std::string("<DataItem Format=\"HDF\" DataType=\"") + (is_real ? "Float" : "Int") +
           "\" Precision=\"" + std::to_string(sizeof(T)) + "\" Dimensions=\"" +
           std::to_string(shape[0]) + (width > 1 ? ' ' + std::to_string(width) : "") + "\">" +
           name + ":/" + dataset + "</DataItem>";
  }

  /// Gives this file a dataset of another.
  void copy(const HeavyData &from, const char *dataset) const
  {
    checked(H5Ocopy(from.file.id, dataset, file.id, dataset, H5P_DEFAULT, H5P_DEFAULT));
  }

  void commit()
  {
    checked(H5Fflush(file.id, H5F_SCOPE_LOCAL));
    std::string image(checked(H5Fget_file_image(file.id, nullptr, 0)), '\0');
    checked(H5Fget_file_image(file.id, image.data(), image.size()));
    out.write(image);
    out.commit();
  }

private:
  static hid_t create(const std::string &label)
  {
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    // The file grows in steps of this size, which trades copies against unused memory.
    constexpr std::size_t growth_bytes = 4 << 20;
    checked(H5Pset_fapl_core(access.id, growth_bytes, false));
    return H5Fcreate(label.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access.id);
  }

  std::string name;
  AtomicFile out;
  Handle file;
};

/// One grid to a file, which is all that meshio and FEniCS read.
template <typename Item>
class GridFile
{
public:
  GridFile(const std::filesystem::path &path, HeavyData &data, const std::string &name,
           const std::vector<Item> &items, const std::string &points, const Vector3 &origin)
      : out(path), data(data), name(name), items(items)
  {
    constexpr std::size_t n_corners = std::tuple_size_v<decltype(Item::vertices)>;
    std::vector<std::int64_t> corners;
    corners.reserve(n_corners * items.size());
    for (const Item &item : items)
      corners.insert(corners.end(), item.vertices.begin(), item.vertices.end());
    out << "<?xml version=\"1.0\"?>\n" << origin_comment("<!-- ", origin, " -->\n");
    out << "<Xdmf Version=\"3.0\">\n<Domain>\n<Grid Name=\"" << name
        << "\" GridType=\"Uniform\">\n<Geometry GeometryType=\"XYZ\">" << points
        << "</Geometry>\n<Topology TopologyType=\""
        << (n_corners == 8 ? "Hexahedron" : "Quadrilateral") << "\" NumberOfElements=\""
        << items.size() << "\">" << data.add(name, corners, n_corners) << "</Topology>\n";
  }

  void add_attribute(const std::string &attribute, int (*value_of)(const Item &))
  {
    std::vector<std::int32_t> values;
    values.reserve(items.size());
    for (const Item &item : items)
      values.push_back(value_of(item));
    out << "<Attribute Name=\"" << attribute << R"(" AttributeType="Scalar" Center="Cell">)"
        << data.add(name + '_' + attribute, values) << "</Attribute>\n";
  }

  /// Names the boundary tags in the form that meshio reads as field data.
  void add_boundary_names()
  {
    out << "<Information Name=\"Information\" Value=\"" << boundary_sets.size()
        << "\"><![CDATA[<main>";
    for (const auto &[boundary, key] : boundary_sets)
      out << "<map key=\"" << key << R"(" dim="2">)" << tag_of(boundary) << "</map>";
    out << "</main>]]></Information>\n";
  }

  void commit() { (out << "</Grid>\n</Domain>\n</Xdmf>\n").commit(); }

private:
  TextFile out;
  HeavyData &data;
  std::string name;
  const std::vector<Item> &items;
};

std::vector<double> coordinates(const WholeMesh &mesh)
{
  std::vector<double> result;
  result.reserve(3 * mesh.vertices.size());
  for (const MeshVertex &vertex : mesh.vertices)
    result.insert(result.end(), vertex.position.data(), vertex.position.data() + 3);
  return result;
}
} // namespace

void write_xdmf(const std::filesystem::path &folder, const WholeMesh &mesh)
{
  const std::vector<std::string> names = export_file_names(ExportFormat::xdmf);
  HeavyData data(folder / names[2]);
  const std::string points = data.add("points", coordinates(mesh), 3);
  data.add("origin", std::vector(mesh.origin.data(), mesh.origin.data() + 3));

  GridFile<MeshCell> cells(folder / names[0], data, "cells", mesh.cells, points, mesh.origin);
  cells.add_attribute("branch", [](const MeshCell &cell) { return cell.branch; });
  cells.add_attribute("material", [](const MeshCell &cell) { return int(cell.material); });

  GridFile<BoundaryFace> faces(folder / names[1], data, "faces", mesh.faces, points, mesh.origin);
  faces.add_attribute("boundary", [](const BoundaryFace &face) { return tag_of(face.boundary); });
  faces.add_attribute("branch", [](const BoundaryFace &face) { return face.branch; });
  faces.add_boundary_names();

  // DOLFINx ignores the file that an array names, and opens the one with the stem of the XDMF file.
  // All other readers go on finding everything in the first.
  HeavyData boundary_data(folder / names[3]);
  for (const char *dataset : {"points", "origin", "faces", "faces_boundary", "faces_branch"})
    boundary_data.copy(data, dataset);

  boundary_data.commit();
  data.commit();
  faces.commit();
  cells.commit();
}
} // namespace plant_diffusion::exports
