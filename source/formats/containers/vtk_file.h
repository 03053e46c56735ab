#pragma once

#include "formats/containers/binary.h"
#include "formats/containers/xml.h"

namespace plant_diffusion::formats
{
/// One of VTK's XML files, with its arrays as text, base64 or appended bytes.
class VtkFile
{
public:
  explicit VtkFile(const Input &input);

  /// The numbers of a DataArray element. Fails unless there are `n_values`.
  std::vector<double> read(pugi::xml_node array, std::size_t n_values) const;

  const XmlFile xml;

private:
  std::string read_bytes(pugi::xml_node array, std::size_t n_bytes) const;
  std::string unpack(ByteReader &reader, std::size_t n_bytes) const;

  const Input &input;
  /// What follows the underscore in AppendedData.
  std::string_view appended;
  bool appended_is_raw = false;
  /// The type of the sizes before binary data.
  Scalar size_type;
};
} // namespace plant_diffusion::formats
