#include "output/report/viewer_data.h"

#include "base/atomic_file.h"
#include "base/escape.h"

#include <limits>

namespace plant_diffusion::html
{
namespace
{
template <typename T>
std::string quoted_base64(const std::vector<T> &values)
{
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const std::string_view bytes = bytes_of(values.data(), values.size());
  std::string text(2 + (bytes.size() + 2) / 3 * 4, '=');
  text.front() = text.back() = '"';
  std::size_t end = 1;
  unsigned int bits = 0, n_bits = 0;
  for (const unsigned char byte : bytes)
  {
    bits = bits << 8 | byte;
    for (n_bits += 8; n_bits >= 6; n_bits -= 6)
      text[end++] = digits[bits >> (n_bits - 6) & 63];
  }
  if (n_bits > 0)
    text[end] = digits[bits << (6 - n_bits) & 63];
  return text;
}

std::string list(const Vector3 &vector)
{
  return '[' + exact_number(vector.x()) + ',' + exact_number(vector.y()) + ',' +
         exact_number(vector.z()) + ']';
}
} // namespace

std::string viewer_data(const SurfaceSample &surface, const std::vector<std::string> &field_names,
                        const Vector3 &up, const std::vector<JunctionSummary> &junctions)
{
  Vector3 low = Vector3::Constant(std::numeric_limits<double>::infinity()), high = -low;
  for (const SurfaceSample::Vertex &vertex : surface.vertices)
  {
    low = low.cwiseMin(Vector3(vertex.position.data()));
    high = high.cwiseMax(Vector3(vertex.position.data()));
  }
  const Vector3 centre = (low + high) / 2;
  const double size = (high - low).norm() / 2;

  std::vector<float> positions, quality;
  for (const SurfaceSample::Vertex &vertex : surface.vertices)
  {
    for (int d = 0; d < 3; ++d)
      positions.push_back(static_cast<float>((vertex.position[d] - centre[d]) / size));
    quality.push_back(vertex.quality);
  }

  std::string script = "const plant = {up: " + list(up) + ",\njunctions: [";
  for (const JunctionSummary &junction : junctions)
    script += "{position: " + list((junction.position - centre) / size) +
              ", radius: " + exact_number(junction.radius / size) + "},\n";
  script += "],\npositions: " + quoted_base64(positions);
  script += ",\ntriangles: " + quoted_base64(surface.triangles);
  script += ",\nfields: new Map([";
  for (std::size_t f = 0; f < field_names.size(); ++f)
    script +=
        '[' + json_string(field_names[f]) + ", " + quoted_base64(surface.fields.at(f)) + "],\n";
  script += "[\"quality\", " + quoted_base64(quality) + "]])};";
  return script;
}
} // namespace plant_diffusion::html
