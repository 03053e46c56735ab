#include "diffusion/expression.h"

#include "base/escape.h"
#include "diffusion/solve_diffusion.h"

#include <deal.II/base/function_parser.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <iostream>
#include <map>
#include <set>
#include <sstream>

namespace plant_diffusion
{
namespace
{
const std::string syntax_remedy =
    "Write a formula in x, y, z, radius, order, material (pith or rind) and pi, such as "
    "\"0.04 / (pi * radius^2)\" or \"if(material == pith, 10, 1)\".";

std::set<std::string> words_of(std::string text)
{
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return !std::isalnum(c) && c != '_'; }, ' ');
  std::set<std::string> words;
  std::istringstream stream(text);
  for (std::string word; stream >> word;)
    words.insert(word);
  return words;
}

/// What the parser would accept, but not read as the user means it.
std::optional<std::string> find_trap(const std::string &text)
{
  const std::set<std::string> words = words_of(text);
  if (words.empty())
    return "it has no value";
  if (words.count("rand") + words.count("rand_seed") > 0)
    return "random values would differ from rank to rank";
  int depth = 0;
  for (std::size_t k = 0; k < text.size(); ++k)
  {
    depth += (text[k] == '(') - (text[k] == ')');
    if (text[k] == ';' || (text[k] == ',' && depth == 0))
      return "it is a list; a decimal number needs a point";
    const bool compares = k > 0 && std::string("<>!=").find(text[k - 1]) != std::string::npos;
    if (text[k] == '=' && !compares && text[k + 1] != '=')
      return "a comparison needs == in place of =";
  }
  return std::nullopt;
}

/// `FunctionParser` prints its complaints before it throws them.
class MutedErrorStream
{
public:
  MutedErrorStream() : original(std::cerr.rdbuf(&sink)) {}
  ~MutedErrorStream() { std::cerr.rdbuf(original); }

private:
  std::stringbuf sink;
  std::streambuf *original;
};

std::string complaint_of(const dealii::ExceptionBase &error)
{
  std::ostringstream stream;
  error.print_info(stream);
  std::string text = stream.str();
  const std::string lead = "The parser said: ";
  if (const std::size_t start = text.find(lead); start != std::string::npos)
    text.erase(0, start + lead.size());
  return single_line(text.erase(text.find_last_not_of(" .\n") + 1));
}
} // namespace

/// A `FunctionParser` has three coordinates and a time, which stands for the radius. So each order
/// and material gets a parser of its own, to which they are constants.
struct Expression::Parsers
{
  std::map<std::pair<int, Material>, dealii::FunctionParser<3>> by_kind;
};

Expression::Expression(std::string key, std::string text, Range range)
    : key(std::move(key)), text(std::move(text)), range(range), parsers(std::make_shared<Parsers>())
{
  std::optional<std::string> complaint = find_trap(this->text);
  double value = 0;
  try
  {
    const MutedErrorStream muted;
    if (!complaint)
      value = evaluate({Vector3::Zero(), 1, 0, Material::rind});
  }
  catch (const dealii::ExceptionBase &error)
  {
    complaint = complaint_of(error);
  }
  if (complaint)
    throw DiffusionError({this->key,
                          "cannot read the expression \"" + this->text + "\": " + *complaint,
                          syntax_remedy});

  const std::set<std::string> words = words_of(this->text);
  for (const char *variable : {"x", "y", "z", "radius", "order", "material"})
    if (words.count(variable) > 0)
      return;
  if (!allows(value))
    throw DiffusionError(out_of_range(value, ""));
  constant = value;
}

double Expression::at(const Site &site) const
{
  const double value = constant ? *constant : evaluate(site);
  if (allows(value))
    return value;
  if (!first_fault)
  {
    const Vector3 &p = site.position;
    first_fault =
        out_of_range(value, " at (" + rounded_number(p.x(), 9) + ", " + rounded_number(p.y(), 9) +
                                ", " + rounded_number(p.z(), 9) + ")");
  }
  return 1;
}

double Expression::evaluate(const Site &site) const
{
  const auto [entry, is_new] = parsers->by_kind.try_emplace({site.order, site.material});
  dealii::FunctionParser<3> &parser = entry->second;
  if (is_new)
    parser.initialize("x,y,z,radius", text,
                      {{"pi", pi},
                       {"order", site.order},
                       {"material", static_cast<int>(site.material)},
                       {"rind", static_cast<int>(Material::rind)},
                       {"pith", static_cast<int>(Material::pith)}},
                      true);
  parser.set_time(site.radius);
  return parser.value({site.position.x(), site.position.y(), site.position.z()});
}

bool Expression::allows(double value) const
{
  return std::isfinite(value) &&
         (range == Range::any || value > 0 || (range == Range::not_negative && value == 0));
}

OptionFault Expression::out_of_range(double value, const std::string &where) const
{
  const std::string wanted = range == Range::any        ? "a finite number"
                             : range == Range::positive ? "positive and finite"
                                                        : "finite and not negative";
  return {key,
          "the expression \"" + text + "\" gives " + rounded_number(value) + where +
              ", but must be " + wanted,
          "Change it so that it is " + wanted + " throughout the plant."};
}
} // namespace plant_diffusion
