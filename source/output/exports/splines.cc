// docs/exports.md defines this format. A change that an earlier reader would misread needs a new
// version.

#include "output/exports/splines.h"

#include "model/model.h"
#include "output/text_file.h"

#include <algorithm>

namespace plant_diffusion::exports
{
namespace
{
/// A reader of the first would misread sections with a grade, so only a file with any has the
/// second.
constexpr int plain_version = 1, graded_version = 2;

/// A JSON array of the texts `item(0)` to `item(n - 1)`.
template <typename Item>
std::string list(std::size_t n, const Item &item, const char *separator = ",")
{
  std::string text = "[";
  for (std::size_t i = 0; i < n; ++i)
    text.append(i > 0 ? separator : "").append(item(static_cast<int>(i)));
  return text + ']';
}

template <typename Numbers>
std::string numbers(const Numbers &values)
{
  return list(values.size(), [&](int i) { return exact_number(values[i]); });
}

std::string point_json(const Vector3 &point, const Vector3 &origin)
{
  return numbers(Vector3(point - origin));
}

std::string integers(const std::vector<int> &values)
{
  return list(values.size(), [&](int i) { return std::to_string(values[i]); });
}

const char *name_of(model::TubeEnd end, const char *open)
{
  return end == model::TubeEnd::open    ? open
         : end == model::TubeEnd::joint ? "joint"
         : end == model::TubeEnd::fork  ? "fork"
                                        : "graft";
}

std::string layout_json(const model::SectionLayout &layout)
{
  const auto line = [&](int l) { return numbers(std::array{layout.r[l], layout.theta[l]}); };
  const auto core_cell = [&](int c) { return numbers(layout.core_cells[c]); };
  std::string split;
  if (!layout.caps.empty())
  {
    const auto cap = [&](int c)
    { return '[' + numbers(layout.caps[c].wide) + ',' + numbers(layout.caps[c].narrow) + ']'; };
    split = ",\n\"kept_lines\":" + integers(layout.kept_lines) +
            ",\"n_wall_caps\":" + std::to_string(layout.n_wall_caps) +
            ",\n\"caps\":" + list(layout.caps.size(), cap);
  }
  return "{\"n_wall_lines\":" + std::to_string(layout.n_around) +
         ",\"n_radial_vertices\":" + std::to_string(layout.n_radial) +
         ",\n\"lines\":" + list(layout.n_lines, line) +
         ",\n\"core_cells\":" + list(layout.core_cells.size(), core_cell) + split + '}';
}

int highest_grade(const Model &model)
{
  int grade = 0;
  for (const model::PlacedPart &placed : model.parts)
    for (const model::Section &section : placed.part->sections)
      grade = std::max(grade, section.grade);
  return grade;
}

spline::Basis radial_basis(const VolumeOptions &options)
{
  const int n_spans = options.n_radial_control_points - options.radial_degree;
  std::vector<double> breaks;
  for (int i = 0; i <= n_spans; ++i)
    breaks.push_back(double(i) / n_spans);
  return spline::clamped_basis(options.radial_degree, breaks);
}

/// The periodic direction is written as an ordinary unclamped basis whose last control columns
/// repeat the first, which every spline library can evaluate.
std::string volume_json(const spline::SplineVolume &volume, const spline::Basis &radial,
                        const Vector3 &origin)
{
  const int degree = volume.circumferential_degree, n = volume.n_around, n_before = degree / 2;
  spline::Basis around{degree, {}};
  for (int i = 0; i <= n + 2 * degree; ++i)
    around.knots.push_back((i - n_before - 0.5 * (degree + 1)) / n);

  const auto ring = [&](int k)
  {
    return list(around.size(),
                [&](int j)
                {
                  const spline::WallLine &line = volume.control((j - n_before + n) % n, k);
                  return list(radial.size(), [&](int i)
                              { return point_json(line.at(radial.greville(i)), origin); });
                });
  };
  return "\"degrees\":" + integers({volume.axial.degree, degree, radial.degree}) +
         ",\n\"knots\":[" + numbers(volume.axial.knots) + ',' + numbers(around.knots) + ',' +
         numbers(radial.knots) + "],\n\"control_points\":" + list(volume.axial.size(), ring, ",\n");
}

/// The file has no parts: it numbers the tubes through the plant, and sections within their tube.
class SectionWriter
{
public:
  SectionWriter(const Model &model, const Vector3 &origin)
      : model(model), layout(model.layout), origin(origin), first_tube{0}
  {
    for (const model::PlacedPart &placed : model.parts)
      first_tube.push_back(first_tube.back() + static_cast<int>(placed.part->tubes.size()));
  }

  std::string json(int p, int s) const
  {
    const model::Section &section = model.parts[p].part->sections[s];
    const model::Tube &tube = model.parts[p].part->tubes[section.tube];
    const bool in_collar = s < tube.first_section + tube.n_collar_sections;
    std::string text = "{\"u\":" + (in_collar ? "null" : exact_number(section.u));
    const model::SectionLayout &own = layout.graded(section.grade);
    if (section.grade > 0)
      text += ",\"grade\":" + std::to_string(section.grade);
    if (s < tube.last_section())
      text += ",\"node\":" + std::to_string(section.node);
    if (!section.points.empty())
      text += ",\"points\":" + list(section.points.size(),
                                    [&](int i) { return point_json(section.points[i], origin); });
    if (s == tube.first_section && tube.start != model::TubeEnd::open)
      text += ",\"glue\":" + list(own.n_lines, [&](int line) { return glue(p, s, line); });
    std::vector<int> open_columns;
    for (int column = 0; column < own.n_around; ++column)
      if (s < tube.last_section() && is_open(layout, section, column))
        open_columns.push_back(column);
    if (!open_columns.empty())
      text += ",\"open_columns\":" + integers(open_columns);
    return text + '}';
  }

private:
  std::string glue(int p, int s, int line) const
  {
    const model::PlacedPart &placed = model.parts[p];
    if (s == 0 && placed.parent >= 0)
    {
      const model::Tube &before = model.parts[placed.parent].part->tubes[placed.parent_tube];
      return address(placed.parent, {before.last_section(), layout.turned(line, before.end_shift)});
    }
    const std::vector<model::LineRef> &owners = placed.part->sections[s].glue;
    return owners.empty() || owners[line].section < 0 ? "null" : address(p, owners[line]);
  }

  std::string address(int p, const model::LineRef &owner) const
  {
    const model::Part &part = *model.parts[p].part;
    const int tube = part.sections[owner.section].tube;
    return integers(
        {first_tube[p] + tube, owner.section - part.tubes[tube].first_section, owner.line});
  }

  const Model &model;
  const model::SectionLayout &layout;
  const Vector3 &origin;
  std::vector<int> first_tube;
};
} // namespace

void write_splines(const std::filesystem::path &path, const PlantMesh &mesh, const Vector3 &origin)
{
  const Model &model = mesh.model();
  const spline::Basis radial = radial_basis(model.options.volume);
  const SectionWriter sections(model, origin);
  const int n_finer = highest_grade(model);
  TextFile out(path);
  out << R"({"format":"plant_diffusion splines","version":)"
      << (n_finer > 0 ? graded_version : plain_version)
      << ",\n\"skeleton\":" << json_string(mesh.skeleton().source)
      << ",\n\"origin\":" << numbers(origin) << ",\n\"layout\":" << layout_json(model.layout);
  const auto finer = [&](int i) { return layout_json(model.layout.graded(i + 1)); };
  if (n_finer > 0)
    out << ",\n\"finer_layouts\":" << list(n_finer, finer, ",\n");
  out << ",\n\"tubes\":[";
  const char *separator = "\n";
  for (int p = 0; p < static_cast<int>(model.parts.size()); ++p)
    for (const model::Tube &tube : model.parts[p].part->tubes)
    {
      const auto section = [&](int s) { return sections.json(p, tube.first_section + s); };
      out << separator << R"({"start":")" << name_of(tube.start, "root") << R"(","end":")"
          << name_of(tube.end, "tip") << "\"," << volume_json(tube.volume, radial, origin)
          << ",\n\"sections\":" << list(tube.n_sections, section, ",\n") << '}';
      separator = ",\n";
    }
  out << "]}\n";
  out.commit();
}
} // namespace plant_diffusion::exports
