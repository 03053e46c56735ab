// The Root System Markup Language. Producers disagree on what `parent-node` counts, so a lateral is
// joined to the nearest point of the root that it is nested in.

#include "base/text.h"
#include "formats/containers/xml.h"
#include "formats/draft/laterals.h"
#include "formats/skeletons/skeleton_parsers.h"

#include <algorithm>

namespace plant_diffusion::formats
{
namespace
{
/// What turns the values of a function or property with this name into radii; 0 for other names.
double radius_factor(std::string_view name)
{
  const std::string key = to_lower(name);
  if (key == "radius")
    return 1;
  return key == "diameter" ? 0.5 : 0;
}

/// Piecewise linear, and constant beyond the ends.
double interpolate(const std::vector<std::pair<double, double>> &samples, double position)
{
  const auto after = std::lower_bound(samples.begin(), samples.end(), position,
                                      [](const auto &s, double p) { return s.first < p; });
  if (after == samples.begin() || after == samples.end())
    return (after == samples.end() ? samples.back() : samples.front()).second;
  const auto before = after - 1;
  return before->second + (position - before->first) / (after->first - before->first) *
                              (after->second - before->second);
}

struct RsmlReader
{
  double value(pugi::xml_node element) const
  {
    std::string_view text = attribute_named(element, "value");
    if (text.empty())
      text = trim(element.child_value());
    return text.empty() ? 0 : draft.input.number(text, xml.line(element), "the thickness");
  }

  Vector3 position(pugi::xml_node point) const
  {
    const auto coordinate = [&](const char *name)
    { return draft.input.number(attribute_named(point, name), xml.line(point), name); };
    return {coordinate("x"), coordinate("y"),
            attribute_named(point, "z").empty() ? 0 : coordinate("z")};
  }

  /// The function's values at the points. Its samples belong to the points, to the segments, to
  /// positions along the root, or else lie evenly along it.
  std::vector<double> evaluate(pugi::xml_node function, const std::vector<Vector3> &points)
  {
    const std::vector<pugi::xml_node> elements = children_named(function, "sample");
    const std::size_t n = elements.size();
    std::vector<double> values(points.size());
    const bool has_positions = !attribute_named(elements[0], "position").empty();
    if (!has_positions && (n == points.size() || n + 1 == points.size()))
    {
      for (std::size_t i = 0; i < points.size(); ++i)
        values[i] = value(elements[n == points.size() || i == 0 ? i : i - 1]);
      return values;
    }

    std::vector<double> distance(points.size());
    for (std::size_t i = 1; i < points.size(); ++i)
      distance[i] = distance[i - 1] + (points[i] - points[i - 1]).norm();
    std::vector<std::pair<double, double>> samples;
    for (const pugi::xml_node element : elements)
    {
      const double along = has_positions
                               ? draft.input.number(attribute_named(element, "position"),
                                                    xml.line(element), "the position")
                               : distance.back() * samples.size() / std::max<double>(n - 1, 1);
      if (!samples.empty() && !(along >= samples.back().first))
        draft.input.fail(xml.line(element), "the samples are not in order along the root",
                         "Sort them by position, and check the root's coordinates.");
      samples.emplace_back(along, value(element));
    }
    if (!has_positions && n > 1)
      ++n_spread;
    std::transform(distance.begin(), distance.end(), values.begin(),
                   [&](double along) { return interpolate(samples, along); });
    return values;
  }

  std::vector<double> radii(pugi::xml_node root, const std::vector<Vector3> &points)
  {
    for (const pugi::xml_node functions : children_named(root, "functions"))
      for (const pugi::xml_node function : functions.children())
        if (const double factor = radius_factor(attribute_named(function, "name"));
            factor > 0 && child_named(function, "sample"))
        {
          std::vector<double> values = evaluate(function, points);
          for (double &value : values)
            value *= factor;
          return values;
        }
    std::vector<double> values(points.size());
    for (const pugi::xml_node property : child_named(root, "properties").children())
      if (const double factor = std::max(radius_factor(property.name()),
                                         radius_factor(attribute_named(property, "name")));
          factor > 0)
        values.assign(points.size(), factor * value(property));
    return values;
  }

  /// Returns the axis that the root's laterals stand on: its own or, if it is empty, its parent's.
  int add_root(pugi::xml_node root, int parent)
  {
    const std::vector<pugi::xml_node> elements =
        children_named(child_named(child_named(root, "geometry"), "polyline"), "point");
    if (elements.empty())
    {
      if (!child_named(root, "geometry").first_child().first_child().empty())
        ++n_unread;
      return parent;
    }
    std::vector<Vector3> points;
    points.reserve(elements.size());
    for (const pugi::xml_node element : elements)
      points.push_back(position(element));
    const std::vector<double> radius = radii(root, points);
    DraftAxis &axis = axes.emplace_back();
    for (std::size_t i = 0; i < points.size(); ++i)
      axis.extend(draft, points[i], radius[i], xml.line(elements[i]));
    if (parent >= 0)
      axes[parent].laterals.push_back(axis.nodes[0]);
    return axes.size() - 1;
  }

  void add_plant(pugi::xml_node plant)
  {
    ++draft.n_plants;
    std::vector<std::pair<pugi::xml_node, int>> stack = {{plant, -1}};
    while (!stack.empty())
    {
      const auto [element, parent] = stack.back();
      stack.pop_back();
      const int axis = add_root(element, parent);
      const std::vector<pugi::xml_node> laterals = children_named(element, "root");
      for (auto lateral = laterals.rbegin(); lateral != laterals.rend(); ++lateral)
        stack.emplace_back(*lateral, axis);
    }
  }

  void add_warnings() const
  {
    if (n_spread > 0)
      draft.warnings.push_back("In " + std::to_string(n_spread) +
                               " roots the thicknesses do not match the points in number; they "
                               "were spread evenly along the root.");
    if (n_unread > 0)
      draft.warnings.push_back(std::to_string(n_unread) +
                               " roots have a geometry but no polyline, and were left out.");
    const pugi::xml_node metadata = child_named(xml.root(), "metadata");
    const std::string_view resolution = trim(child_named(metadata, "resolution").child_value());
    if (parse_number(resolution).value_or(1) != 1 && draft.options.scale == 1)
      draft.warnings.push_back("The file gives the unit " +
                               in_quotes(trim(child_named(metadata, "unit").child_value())) +
                               " and the resolution " + in_quotes(resolution) +
                               ", which producers use in different ways. Lengths are taken as "
                               "written; set Skeleton/Scale to convert them.");
  }

  SkeletonDraft &draft;
  const XmlFile &xml;
  std::vector<DraftAxis> axes;
  std::size_t n_spread = 0, n_unread = 0;
};
} // namespace

void parse_rsml(SkeletonDraft &draft)
{
  const XmlFile xml(draft.input, draft.input.content, "rsml");
  RsmlReader reader{draft, xml, {}};
  for (const pugi::xml_node scene : children_named(xml.root(), "scene"))
    for (const pugi::xml_node plant : children_named(scene, "plant"))
      reader.add_plant(plant);
  reader.add_warnings();
  join_laterals(draft, reader.axes);
}
} // namespace plant_diffusion::formats
