#include "parameters/parameter_tree.h"

#include "base/escape.h"
#include "base/text.h"
#include "formats/containers/xml.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cctype>
#include <sstream>

namespace plant_diffusion
{
namespace
{
/// A subsection, a key, or what deal.II says of a key, such as its "value" and its "pattern".
struct Element
{
  std::string name;
  std::size_t line = 1;
  /// Nothing for an element that holds others.
  std::optional<std::string> value;
  std::vector<Element> children;
};

/// The file, a subsection, a key and its value.
constexpr std::size_t max_depth = 4;

InputError too_deep(const Place &place)
{
  return {place, "this is nested more deeply than a key within a subsection",
          "Give each subsection its keys, and each key one value."};
}

/// deal.II writes a space as "_20", and likewise every other sign.
std::string unmangled(const std::string &name)
{
  std::string result;
  for (std::size_t i = 0; i < name.size(); ++i)
    if (name[i] == '_' && i + 2 < name.size() && name[i + 1] >= '2' && name[i + 1] <= '7' &&
        std::isxdigit(static_cast<unsigned char>(name[i + 2])))
    {
      result += static_cast<char>(std::stoi(name.substr(i + 1, 2), nullptr, 16));
      i += 2;
    }
    else
      result += name[i];
  return result;
}

Element element_of(pugi::xml_node node, const formats::XmlFile &xml, const std::string &path,
                   std::size_t depth)
{
  Element element{node.name(), xml.line(node), {}, {}};
  if (depth > max_depth)
    throw too_deep({path, element.line});
  for (const pugi::xml_node child : node.children())
    if (child.type() == pugi::node_element)
      element.children.push_back(element_of(child, xml, path, depth + 1));
  if (element.children.empty())
    element.value = trim(node.text().get());
  return element;
}

/// Follows the parser's events, since its document has no lines and keeps one of two equal keys.
class JsonReader : public nlohmann::json::json_sax_t
{
public:
  JsonReader(const std::string &path, const std::string &text) : path(path), text(text), in(text) {}

  Element read()
  {
    nlohmann::json::sax_parse(in, this);
    return root;
  }

  bool null() override
  {
    throw InputError(place(), "null is no value of a setting",
                     "Give a value, or remove the key to keep its default.");
  }
  bool boolean(bool value) override { return take(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return take(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return take(std::to_string(value)); }
  bool number_float(number_float_t value, const string_t &) override
  {
    return take(exact_number(value));
  }
  bool string(string_t &value) override { return take(value); }
  bool binary(binary_t &) override { return false; }

  bool start_object(std::size_t) override
  {
    if (is_in_list || open.size() == max_depth)
      throw too_deep(place());
    open.push_back(open.empty() ? &root : &open.back()->children.back());
    return true;
  }

  bool key(string_t &name) override
  {
    open.back()->children.push_back({name, place().line, {}, {}});
    return true;
  }

  bool end_object() override
  {
    open.pop_back();
    return true;
  }

  bool start_array(std::size_t) override
  {
    if (is_in_list)
      throw too_deep(place());
    is_in_list = true;
    return take("");
  }

  bool end_array() override
  {
    is_in_list = false;
    return true;
  }

  bool parse_error(std::size_t, const std::string &,
                   const nlohmann::json::exception &error) override
  {
    // The parser's own words follow its code and its place.
    const std::string words = error.what();
    const std::size_t dash = words.find(" - ");
    throw InputError(
        place(),
        "this is not valid JSON: " +
            single_line(words.substr(dash == words.npos ? words.find(' ') + 1 : dash + 3)),
        "Check the commas, quotes and braces up to here.");
  }

private:
  /// Of the last character that the parser has read.
  Place place()
  {
    const std::streamoff n_read = in.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    for (; n_counted + 1 < n_read; ++n_counted)
      if (text[n_counted] == '\n')
        ++line;
    return {path, line};
  }

  /// The items of a list are joined, as a parameter file has them.
  bool take(const std::string &value)
  {
    if (open.empty())
      throw InputError(place(), "this JSON is no object of subsections",
                       R"(Write {"Skeleton": {"File": "plant.swc"}}, and so on.)");
    std::optional<std::string> &all = open.back()->children.back().value;
    all = all.value_or("").empty() ? value : *all + ", " + value;
    return true;
  }

  const std::string &path, &text;
  std::istringstream in;
  std::streamoff n_counted = 0;
  std::size_t line = 1;
  Element root;
  std::vector<Element *> open;
  bool is_in_list = false;
};

/// The long form has the value beside the key's default, meaning and pattern.
std::optional<std::string> value_of(const Element &key)
{
  for (const Element &part : key.children)
    if (part.name == "value")
      return part.value;
  return key.value;
}

ParameterFile statements_of(const Element &root, const std::string &path)
{
  ParameterFile file;
  const auto assign = [&](const std::string &prefix, const Element &element)
  {
    const std::string key = prefix + unmangled(element.name);
    const std::optional<std::string> value = value_of(element);
    if (!value)
      throw InputError({path, element.line}, in_quotes(key) + " has no value",
                       "Give each subsection its keys, and each key one value.");
    file.assignments.push_back({key,
                                unquoted(single_line(*value)),
                                {path, element.line},
                                std::filesystem::path(path).parent_path()});
    file.text += "set " + key + " = \"" + file.assignments.back().value + "\"\n";
  };
  for (const Element &outer : root.children)
  {
    const std::string name = unmangled(outer.name);
    // XML does not tell an empty subsection from an empty value.
    if (!value_of(outer).value_or("").empty() || name.find('/') != name.npos)
      assign("", outer);
    else
    {
      file.subsections.push_back({name, {path, outer.line}});
      for (const Element &inner : outer.children)
        assign(name + '/', inner);
    }
  }
  return file;
}
} // namespace

std::optional<ParameterFile> read_parameter_tree(const std::string &path, const std::string &text)
{
  // The title of a file of statements may start with a bracket too.
  const std::string extension = to_lower(std::filesystem::path(path).extension().string());
  const std::string_view start = trim(text);
  if (starts_with(start, "<?xml") || starts_with(start, "<ParameterHandler") ||
      (extension == ".xml" && starts_with(start, "<")))
  {
    if (text.find("<ParameterHandler") == text.npos)
      throw InputError({path}, "this XML has no element ParameterHandler",
                       "Give a parameter file. A skeleton goes into its Skeleton/File.");
    const formats::Input input{path, text, {}};
    const formats::XmlFile xml(input, input.content, "parameterhandler");
    return statements_of(element_of(xml.root(), xml, path, 1), path);
  }
  const bool is_object = starts_with(start, "{");
  if ((is_object && starts_with(trim(start.substr(1)), "\"")) ||
      (extension == ".json" && (is_object || starts_with(start, "["))))
    return statements_of(JsonReader(path, text).read(), path);
  return std::nullopt;
}
} // namespace plant_diffusion
