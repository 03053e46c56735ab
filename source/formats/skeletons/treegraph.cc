// Treegraph's JSON, whose member `cyls` is a string that holds the table of cylinders. Each has its
// far node p1 and that node's place, its near node p2, and an axis that points to p2.

#include "base/text.h"
#include "formats/containers/json_table.h"
#include "formats/draft/cylinders.h"
#include "formats/skeletons/skeleton_parsers.h"

namespace plant_diffusion::formats
{
bool is_json(const Input &input)
{
  const std::string_view text = trim(input.content);
  return starts_with(text, "{") && starts_with(trim(text.substr(1)), "\"");
}

void parse_treegraph(SkeletonDraft &draft)
{
  const Input &input = draft.input;
  const std::vector<std::string> needed = {"p1", "p2", "sx", "sy",    "sz",
                                           "ax", "ay", "az", "length"};
  std::vector<std::string> wanted = needed;
  wanted.insert(wanted.end(), {"radius", "nbranch"});
  const JsonMember member = find_json_string(input, "cyls");
  // Without that member, the file may be the table itself.
  auto table = read_json_table(input, member.text ? *member.text : input.content, wanted);
  if (!member.text && table.count("p1") == 0)
    input.fail(1,
               "this is JSON with " +
                   (member.names_seen.empty() ? "no members" : "the members " + member.names_seen) +
                   ", and without Treegraph's string \"cyls\"",
               "Give Treegraph's result, or save a table with the columns id, parent, x, y, z and "
               "radius as CSV.");
  for (const std::string &name : needed)
    if (table.count(name) == 0)
      input.fail(1, "the table of cylinders has no column " + in_quotes(name),
                 "Save the result as Treegraph returns it.");

  std::vector<Cylinder> cylinders(table["p1"].size());
  for (const std::string &name : wanted)
    table[name].resize(cylinders.size(), NAN);
  for (std::size_t i = 0; i < cylinders.size(); ++i)
  {
    const auto at = [&](const char *name) { return table[name][i]; };
    Cylinder &cylinder = cylinders[i];
    cylinder.link = {input.integer(at("p1"), 1, "p1"), input.integer(at("p2"), 1, "p2"), 1};
    cylinder.start = {at("sx"), at("sy"), at("sz")};
    cylinder.set_end(input, at("length"), {at("ax"), at("ay"), at("az")});
    std::swap(cylinder.start, cylinder.end);
    cylinder.radius = std::isnan(at("radius")) ? 0 : at("radius");
    if (!std::isnan(at("nbranch")))
      cylinder.branch = at("nbranch");
  }
  add_cylinders(draft, cylinders, {Parents::nodes, ExtraRoots::twigs, true});
}
} // namespace plant_diffusion::formats
