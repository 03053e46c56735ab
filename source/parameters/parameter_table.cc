#include "parameters/parameter_table.h"

#include "base/spelling.h"
#include "base/text.h"

#include <deal.II/base/parameter_handler.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <stdexcept>

namespace plant_diffusion
{
namespace
{
using Kind = ValueRule::Kind;

std::unique_ptr<dealii::Patterns::PatternBase> pattern_of(const ValueRule &rule)
{
  using namespace dealii::Patterns;
  if (rule.kind == Kind::choice)
    return std::make_unique<Selection>(joined(rule.choices, "|"));
  // `Patterns::Integer` ends at 2^31, which the limits exceed.
  if (rule.kind == Kind::whole_number || rule.kind == Kind::number ||
      rule.kind == Kind::positive_number)
    return std::make_unique<Double>(rule.least, rule.most);
  return std::make_unique<Anything>();
}

std::string last_part(const std::string &key)
{
  return plain_name(key.substr(key.rfind('/') + 1));
}

/// The remedy for a name that is not among those known.
std::string suggestion(const std::string &name, const std::vector<std::string> &known)
{
  const std::string wanted = last_part(name);
  const auto distance = [&](const std::string &other)
  {
    return std::pair(n_slips_between(wanted, last_part(other)),
                     n_slips_between(plain_name(name), plain_name(other)));
  };
  const std::string &nearest =
      *std::min_element(known.begin(), known.end(),
                        [&](const auto &a, const auto &b) { return distance(a) < distance(b); });
  // A name of which more than half would have to change is another name, and no slip.
  const bool is_near = 2 * distance(nearest).first <= wanted.size();
  return (is_near ? "Did you mean \"" + nearest + "\"? " : "") +
         "The option --print-parameters lists all settings.";
}
} // namespace

ParameterTable::ParameterTable() : handler(std::make_unique<dealii::ParameterHandler>()) {}

ParameterTable::~ParameterTable() = default;

void ParameterTable::add(const Entry &entry, const Store &store)
{
  for (const Entry &other : declared)
    if (other.name == entry.name && other.subsection == entry.subsection)
      throw std::logic_error("The key " + entry.key() + " is declared twice.");
  handler->enter_subsection(entry.subsection);
  handler->declare_entry(entry.name, entry.default_value, *pattern_of(entry.rule),
                         entry.meaning + " Takes " + entry.rule.describe() + '.');
  handler->add_action(entry.name, [store](const std::string &value) { store(unquoted(value)); });
  handler->leave_subsection();
  declared.push_back(entry);
}

const ParameterTable::Entry &ParameterTable::find(const std::string &key, const Place &place) const
{
  const std::string wanted = plain_name(key);
  std::vector<const Entry *> matches;
  std::vector<std::string> keys;
  for (const Entry &entry : declared)
  {
    if (plain_name(entry.key()) == wanted || plain_name(entry.name) == wanted)
      matches.push_back(&entry);
    keys.push_back(entry.key());
  }
  if (matches.empty())
    throw InputError(place, "there is no setting " + in_quotes(key), suggestion(key, keys));
  if (matches.size() > 1)
  {
    std::vector<std::string> whole_keys;
    whole_keys.reserve(matches.size());
    for (const Entry *match : matches)
      whole_keys.push_back('"' + match->key() + '"');
    throw InputError(place, "several subsections have a setting " + in_quotes(key),
                     "Write " + joined(whole_keys, " or ") + '.');
  }
  return *matches.front();
}

void ParameterTable::check(const Subsection &subsection) const
{
  std::vector<std::string> names;
  for (const Entry &entry : declared)
  {
    if (plain_name(entry.subsection) == plain_name(subsection.name))
      return;
    names.push_back(entry.subsection);
  }
  throw InputError(subsection.place, "there is no subsection " + in_quotes(subsection.name),
                   suggestion(subsection.name, names));
}

void ParameterTable::set(const Assignment &assignment)
{
  const Entry &entry = find(assignment.key, assignment.place);
  const std::optional<std::string> value = entry.rule.normalize(assignment);
  if (!value || !pattern_of(entry.rule)->match(*value))
    throw InputError(assignment.place, entry.key() + " cannot be " + in_quotes(assignment.value),
                     "Give " + entry.rule.describe() + '.');
  // Quotes keep the value whole when the printed file is read again.
  const bool needs_quotes = value->find_first_of("#;\\") != value->npos;
  handler->enter_subsection(entry.subsection);
  handler->set(entry.name, needs_quotes ? '"' + *value + '"' : *value);
  handler->leave_subsection();
}

std::string ParameterTable::get(const Entry &entry) const
{
  return unquoted(handler->get({entry.subsection}, entry.name));
}

std::string ParameterTable::parameter_file() const
{
  using Handler = dealii::ParameterHandler;
  std::ostringstream out;
  handler->print_parameters(out, Handler::PRM | Handler::KeepDeclarationOrder);
  return out.str();
}

std::string ParameterTable::reference() const
{
  std::ostringstream out;
  out << "# Parameters\n\n"
         "`plant_diffusion --print-reference` writes this page. [Running](running.md) describes "
         "the\nsyntax of a parameter file. Lengths are in the skeleton's unit, times `Scale`.\n";
  // A physics may add keys to a subsection that was begun before it.
  std::vector<std::string> subsections;
  std::map<std::string, std::ostringstream> rows;
  for (const Entry &entry : declared)
  {
    if (!rows.count(entry.subsection))
      subsections.push_back(entry.subsection);
    const char *tick = entry.default_value.empty() ? "" : "`";
    rows[entry.subsection] << "| `" << entry.name << "` | " << tick << entry.default_value << tick
                           << " | " << entry.rule.describe() << " | " << entry.meaning << " |\n";
  }
  for (const std::string &subsection : subsections)
    out << "\n## " << subsection << "\n\n| Key | Default | Takes | Meaning |\n|---|---|---|---|\n"
        << rows[subsection].str();
  return out.str();
}
} // namespace plant_diffusion
