#pragma once

#include "formats/containers/input.h"

#include <pugixml.hpp>

#include <vector>

namespace plant_diffusion::formats
{
/// An XML document that knows the lines of its elements.
class XmlFile
{
public:
  /// Fails unless `text` is well formed, within the limit on nesting, and has this root element.
  XmlFile(const Input &input, std::string_view text, std::string_view root_name);

  pugi::xml_node root() const { return document.document_element(); }
  std::size_t line(pugi::xml_node node) const { return line_at(node.offset_debug()); }

private:
  std::size_t line_at(std::ptrdiff_t offset) const;

  pugi::xml_document document;
  std::vector<std::ptrdiff_t> line_ends;
};

/// These ignore the case of letters; `name` is in lower case.
std::vector<pugi::xml_node> children_named(pugi::xml_node node, std::string_view name);
pugi::xml_node child_named(pugi::xml_node node, std::string_view name);
std::string_view attribute_named(pugi::xml_node node, std::string_view name);
} // namespace plant_diffusion::formats
