#include "formats/containers/xml.h"
#include "base/text.h"

#include <algorithm>

namespace plant_diffusion::formats
{
XmlFile::XmlFile(const Input &input, std::string_view text, std::string_view root_name)
{
  for (std::size_t end = text.find('\n'); end != std::string_view::npos;
       end = text.find('\n', end + 1))
    line_ends.push_back(end);
  // The text is UTF-8 by now, whatever it declares.
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result)
    input.damaged(line_at(result.offset),
                  "the XML is not well formed: " + to_lower(result.description()));
  if (to_lower(root().name()) != root_name)
    input.fail(line(root()),
               "the outermost element is " + in_quotes(root().name()) + ", not " +
                   in_quotes(root_name),
               "Check that this is the right file, and set Skeleton/Format to auto.");

  std::size_t depth = 1;
  for (pugi::xml_node node = root(); depth > 0;)
    if (node.first_child())
    {
      node = node.first_child();
      input.check_nesting(++depth, line(node));
    }
    else
    {
      for (; depth > 0 && !node.next_sibling(); --depth)
        node = node.parent();
      node = node.next_sibling();
    }
}

std::size_t XmlFile::line_at(std::ptrdiff_t offset) const
{
  return 1 + (std::lower_bound(line_ends.begin(), line_ends.end(), offset) - line_ends.begin());
}

std::vector<pugi::xml_node> children_named(pugi::xml_node node, std::string_view name)
{
  std::vector<pugi::xml_node> children;
  for (const pugi::xml_node child : node.children())
    if (to_lower(child.name()) == name)
      children.push_back(child);
  return children;
}

pugi::xml_node child_named(pugi::xml_node node, std::string_view name)
{
  return node.find_child([&](pugi::xml_node child) { return to_lower(child.name()) == name; });
}

std::string_view attribute_named(pugi::xml_node node, std::string_view name)
{
  return trim(node.find_attribute([&](pugi::xml_attribute attribute)
                                  { return to_lower(attribute.name()) == name; })
                  .value());
}
} // namespace plant_diffusion::formats
