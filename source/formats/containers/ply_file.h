#pragma once

#include "formats/containers/binary.h"
#include "formats/containers/text_rows.h"

namespace plant_diffusion::formats
{
struct PlyElement
{
  struct Property
  {
    std::string name;
    Scalar type;
    /// The type of the length, if this is a list.
    std::optional<Scalar> length_type;
  };

  /// The first property with one of `names` that is, or is not, a list; -1 if there is none.
  int find(std::initializer_list<std::string_view> names, bool is_list = false) const;

  std::string name;
  std::size_t count = 0, line = 1;
  std::vector<Property> properties;
};

/// The records of a PLY file, text or binary, one by one.
class PlyFile
{
public:
  /// Reads the header. Fails if the file is too short for the counts in it.
  explicit PlyFile(const Input &input);

  /// The element with this name, or null.
  const PlyElement *find(std::string_view name) const;

  /// Moves to the next record; false after the last.
  bool next();

  /// The element of the current record.
  const PlyElement *element = nullptr;
  /// Its value for each property; for a list, where its length stands in `lists`.
  std::vector<double> values;
  /// Each list as its length followed by its items.
  std::vector<double> lists;
  /// Its line or byte offset.
  std::size_t place = 1;

private:
  void read_header(Lines &lines);
  void add_property(const std::vector<std::string_view> &words, std::size_t line);
  double take(const Scalar &type);

  const Input &input;
  std::vector<PlyElement> elements;
  bool is_text = true, big_endian = false;
  TextRows rows;
  ByteReader bytes;
  std::size_t n_elements_done = 0, n_records_done = 0, n_cells_taken = 0;
};

/// The element "vertex" of a PLY file, and its properties x, y and z.
struct PlyVertices
{
  /// Fails if the file lacks any of them.
  PlyVertices(const Input &input, const PlyFile &file);

  /// That of the file's current record, which must be a vertex.
  Vector3 position(const PlyFile &file) const;

  const PlyElement *element;
  int x = -1, y = -1, z = -1;
};
} // namespace plant_diffusion::formats
