#include "formats/skeletons/mtg_entities.h"
#include "base/text.h"

#include <algorithm>

namespace plant_diffusion::formats
{
namespace
{
constexpr std::string_view relations = "/<+", digits = "0123456789";

bool is_letter(char c)
{
  return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

/// A label without its index.
std::string_view class_of(std::string_view label)
{
  return label.substr(0, label.find_last_not_of(digits) + 1);
}
} // namespace

/// A range such as "E1<<E9" or "E1<.<E9" is one step, since only its last entity can have a place.
std::vector<MtgEntities::Step> MtgEntities::split(std::string_view code, std::size_t line) const
{
  std::vector<Step> steps;
  for (std::string_view rest = code; !rest.empty() || steps.empty();)
  {
    const std::size_t start = rest.find_first_not_of("/<+.");
    if (rest.find_first_of(relations) != 0 || start == std::string_view::npos ||
        !is_letter(rest[start]))
      input.fail(line, in_quotes(code) + " is not an entity's code",
                 "A code begins with /, < or +, after an optional ^, and then a letter.");
    const std::size_t end = std::min(rest.find_first_of(relations, start), rest.size());
    steps.push_back({rest[0], trim(rest.substr(start, end - start))});
    rest.remove_prefix(end);
  }
  return steps;
}

/// A successor is named within its series, so that a range and the steps it stands for agree.
std::tuple<int, char, std::string_view> MtgEntities::name_of(const Step &step, int position) const
{
  return {step.relation == '<' && position >= 0 ? entities[position].series : position,
          step.relation, step.label};
}

int MtgEntities::scale_of(const Step &step, int position)
{
  const int outer = position < 0 ? 0 : entities[position].scale;
  return scales
      .try_emplace(std::string(class_of(step.label)), outer + (step.relation == '/' ? 1 : 0))
      .first->second;
}

int MtgEntities::follow(std::string_view code, int position, bool is_placed, std::size_t line)
{
  const std::vector<Step> steps = split(code, line);
  // The way so far may have been named before. Labels without an index name nothing.
  std::vector<int> known = {position};
  for (const Step &step : steps)
  {
    const auto found = named.find(name_of(step, known.back()));
    if (found == named.end() || found->second <= known.back() || class_of(step.label) == step.label)
      break;
    known.push_back(found->second);
  }
  // Many files give all laterals one label, so only a whole path can name the same entity again,
  // and not to give it a second place.
  if (known.size() > steps.size() &&
      (position >= 0 || (is_placed && entities[known.back()].node >= 0)))
  {
    std::size_t first_new = steps.size() - 1;
    for (std::size_t s = 0; s < steps.size(); ++s)
      if (steps[s].relation == '+')
        first_new = s;
    known.resize(first_new + 1);
  }
  position = known.back();
  for (std::size_t s = known.size() - 1; s < steps.size(); ++s)
  {
    const auto name = name_of(steps[s], position);
    named[name] = position = add(steps[s], position, line);
  }
  return position;
}

int MtgEntities::add(Step step, int position, std::size_t line)
{
  const int index = entities.size();
  input.check_nodes(index / 2, line); // most scales have no nodes
  Entity entity;
  entity.scale = scale_of(step, position);
  // After a lateral of a coarser scale that has no place, a code carries on from its bearer.
  if (position >= 0 && step.relation != '/')
  {
    const Entity &last = entities[position];
    if (last.relation == '+' && last.node < 0 && last.from >= 0 &&
        entities[last.from].scale > last.scale &&
        (entity.scale > last.scale || step.relation == '+'))
      position = last.from;
    if (step.relation == '<' && entity.scale > entities[position].scale)
      step.relation = '/';
  }

  int peer = -1, complex = position;
  for (; complex >= 0 && entities[complex].scale >= entity.scale;
       complex = entities[complex].complex)
    peer = complex;
  // A further component in the same column carries on from the last; a further plant does not.
  if (step.relation == '/' && peer >= 0 && peer == position && complex >= 0)
    step.relation = '<';
  entity.relation = step.relation;
  entity.from = step.relation == '/' ? complex : position;
  entity.complex = complex;
  entity.depth = complex < 0 ? 1 : entities[complex].depth + 1;
  input.check_nesting(entity.depth, line);
  entity.predecessor = step.relation == '<' ? peer : -1;
  entity.series = entity.predecessor < 0 ? index : entities[peer].series;
  entity.axis = step.relation == '+' || entity.from < 0 ? index : entities[entity.from].axis;
  if (complex >= 0 && entities[complex].axis == entity.axis)
    entities[complex].last_component = index;
  entities.push_back(entity);
  return index;
}

void MtgEntities::reverse_series()
{
  const std::vector<Entity> listed = entities;
  std::vector<int> next(entities.size(), -1);
  for (int e = 0; e < int(listed.size()); ++e)
    if (listed[e].predecessor >= 0)
      next[listed[e].predecessor] = e;
  for (int e = 0; e < int(listed.size()); ++e)
  {
    const Entity &top = listed[listed[e].series];
    entities[e].relation = next[e] < 0 ? top.relation : '<';
    entities[e].from = next[e] < 0 ? top.from : next[e];
    if (const int last = listed[e].last_component; last >= 0)
      entities[e].last_component = listed[last].series;
  }
}

std::vector<int> MtgEntities::parents_of_nodes(std::size_t n_nodes) const
{
  // Each entity has two places: its own, from which its components hang, and its top, which is that
  // of its last component. A place without a node is the same as one other place.
  const auto own = [](int e) { return e < 0 ? -1 : 2 * e; };
  const auto top = [](int e) { return e < 0 ? -1 : 2 * e + 1; };
  const auto base = [&](const Entity &entity)
  {
    const bool is_borne = entity.relation == '+' && entity.from >= 0;
    return entity.relation == '/' || (is_borne && entities[entity.from].node >= 0)
               ? own(entity.from)
               : top(entity.from);
  };
  constexpr int unknown = -2;
  std::vector<int> same_as(2 * entities.size()), node_at(same_as.size(), unknown);
  for (int e = 0; e < int(entities.size()); ++e)
  {
    const Entity &entity = entities[e];
    same_as[own(e)] = base(entity);
    same_as[top(e)] = entity.last_component < 0 ? own(e) : top(entity.last_component);
    node_at[own(e)] = entity.node < 0 ? unknown : entity.node;
  }

  std::vector<int> parents(n_nodes, -1), way;
  for (const Entity &entity : entities)
  {
    if (entity.node < 0)
      continue;
    int place = base(entity);
    for (way.clear(); place >= 0 && node_at[place] == unknown; place = same_as[place])
    {
      node_at[place] = -1; // which also ends a walk that comes round again
      way.push_back(place);
    }
    parents[entity.node] = place < 0 ? -1 : node_at[place];
    for (const int passed : way)
      node_at[passed] = parents[entity.node];
  }
  return parents;
}
} // namespace plant_diffusion::formats
