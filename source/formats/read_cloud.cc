#include "base/escape.h"
#include "formats/clouds/cloud_parsers.h"
#include "formats/containers/read_bytes.h"
#include "formats/signature.h"

#include <array>

namespace plant_diffusion
{
namespace
{
constexpr std::array<std::pair<std::string_view, void (*)(CloudDraft &)>, 5> parsers = {{
    {"las", parse_las},
    {"npz", parse_numpy_cloud},
    {"pcd", parse_pcd},
    {"ply", parse_ply_cloud},
    {"xyz", parse_xyz},
}};
} // namespace

void CloudDraft::reserve(std::size_t n_points, std::size_t line)
{
  input.check_points(n_points, line);
  points.reserve(n_points);
}

void CloudDraft::add(const Vector3 &point, std::size_t line)
{
  input.check_points(points.size() + 1, line);
  points.emplace_back(scale * point);
  for (int d = 0; d < 3; ++d)
    if (!(std::abs(points.back()[d]) <= largest_coordinate))
      input.fail(line,
                 std::string("a point has ") + "xyz"[d] + " = " + exact_number(points.back()[d]),
                 "Remove the points whose coordinates are not finite or beyond 1e30.");
}

std::vector<std::string> cloud_formats()
{
  std::vector<std::string> names;
  names.reserve(parsers.size());
  for (const auto &parser : parsers)
    names.emplace_back(parser.first);
  return names;
}

std::vector<Vector3> parse_cloud(Input input, const CloudFileOptions &options)
{
  check_format_name(input, options.format, cloud_formats(), "Skeleton/Point cloud format");
  std::string format = decode_and_identify(input);
  if (options.format != "auto")
    format = options.format;
  else if (format.empty())
    format = "xyz";

  CloudDraft cloud{input, options.scale, {}};
  for (const auto &[name, parse] : parsers)
    if (name == format)
      parse(cloud);
  if (cloud.points.empty())
    input.fail(1, "the file holds no point cloud",
               "Give a scan in one of the formats " + listed(cloud_formats()) +
                   "; a text needs x, y and z in each row.");
  return std::move(cloud.points);
}

std::vector<Vector3> read_cloud(const std::string &path, const CloudFileOptions &options)
{
  return parse_cloud({path, read_bytes(path, options.limits), options.limits}, options);
}
} // namespace plant_diffusion
