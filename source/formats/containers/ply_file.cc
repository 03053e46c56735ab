#include "formats/containers/ply_file.h"
#include "base/text.h"

namespace plant_diffusion::formats
{
int PlyElement::find(std::initializer_list<std::string_view> names, bool is_list) const
{
  for (const std::string_view wanted : names)
    for (std::size_t p = 0; p < properties.size(); ++p)
      if (properties[p].name == wanted && properties[p].length_type.has_value() == is_list)
        return p;
  return -1;
}

PlyFile::PlyFile(const Input &input)
    : input(input), rows(input, TextRows::blanks), bytes(input, {}, 0)
{
  Lines lines(input.content);
  read_header(lines);
  rows = TextRows(input, lines, TextRows::blanks);
  bytes = ByteReader(input, lines.rest, input.content.size() - lines.rest.size());

  // A value in text takes a digit and a blank, which the file's last may lack.
  constexpr std::size_t least_text_size = 2;
  double least_size = 0;
  for (const PlyElement &e : elements)
  {
    for (const PlyElement::Property &property : e.properties)
      least_size += double(e.count) *
                    (is_text ? least_text_size : property.length_type.value_or(property.type).size);
    if (e.count > 0 && e.properties.empty())
      input.damaged(e.line, "the element " + in_quotes(e.name) + " has no properties");
    if (least_size > lines.rest.size() + (is_text ? 1 : 0))
      input.damaged(is_text ? e.line : input.content.size(),
                    "the file ends before the " + std::to_string(e.count) + " records of " +
                        in_quotes(e.name) + " that its header announces");
  }
}

void PlyFile::read_header(Lines &lines)
{
  while (lines.next())
  {
    const std::string text = to_lower(lines.text);
    const std::vector<std::string_view> words = split_words(text);
    if (words.empty() || words[0] == "ply" || words[0] == "comment" || words[0] == "obj_info")
      continue;
    if (words[0] == "end_header")
      return;
    if (words[0] == "format" && words.size() > 1 &&
        (words[1] == "ascii" || words[1] == "binary_little_endian" ||
         words[1] == "binary_big_endian"))
    {
      is_text = words[1] == "ascii";
      big_endian = words[1] == "binary_big_endian";
    }
    else if (words[0] == "element" && words.size() == 3)
      elements.push_back({std::string(words[1]),
                          input.count(words[2], lines.number, "the count"),
                          lines.number,
                          {}});
    else if (words[0] == "property" && !elements.empty())
      add_property(words, lines.number);
    else
      input.damaged(lines.number, in_quotes(lines.text) + " does not belong in a PLY header");
  }
  input.damaged(lines.number, "the header has no end_header");
}

void PlyFile::add_property(const std::vector<std::string_view> &words, std::size_t line)
{
  // "property TYPE NAME", or "property list LENGTH_TYPE TYPE NAME"
  const bool is_list = words.size() == 5 && words[1] == "list";
  if (!is_list && words.size() != 3)
    input.damaged(line, "a property needs a type and a name");
  const auto type = [&](std::string_view name)
  {
    const auto scalar = scalar_named(name, big_endian);
    if (!scalar)
      input.damaged(line, in_quotes(name) + " is not a type of PLY");
    return *scalar;
  };
  elements.back().properties.push_back({std::string(words.back()), type(words[words.size() - 2]),
                                        is_list ? std::optional(type(words[2])) : std::nullopt});
}

const PlyElement *PlyFile::find(std::string_view name) const
{
  for (const PlyElement &e : elements)
    if (e.name == name)
      return &e;
  return nullptr;
}

double PlyFile::take(const Scalar &type)
{
  return is_text ? rows.number(n_cells_taken++, "a value of the record") : bytes.number(type);
}

bool PlyFile::next()
{
  while (n_elements_done < elements.size() && n_records_done == elements[n_elements_done].count)
  {
    ++n_elements_done;
    n_records_done = 0;
  }
  const bool has_row = is_text && rows.next();
  place = is_text ? rows.line() : bytes.place();
  if (n_elements_done == elements.size())
  {
    if (has_row)
      input.fail(place, "the file holds more records than its header announces",
                 "Correct the counts in the header.");
    return false;
  }
  element = &elements[n_elements_done];
  if (is_text && !has_row)
    input.damaged(place, "the file ends after " + std::to_string(n_records_done) + " of the " +
                             std::to_string(element->count) + " records of " +
                             in_quotes(element->name));

  values.clear();
  lists.clear();
  n_cells_taken = 0;
  for (const PlyElement::Property &property : element->properties)
    if (property.length_type)
    {
      values.push_back(lists.size());
      lists.push_back(take(*property.length_type));
      const long long length = input.integer(lists.back(), place, "the length of a list");
      if (length < 0)
        input.damaged(place, "a list has a negative length");
      if (!is_text)
        bytes.expect(length, property.type.size);
      for (long long i = 0; i < length; ++i)
        lists.push_back(take(property.type));
    }
    else
      values.push_back(take(property.type));
  if (is_text)
    rows.expect_cells(n_cells_taken, n_cells_taken);
  ++n_records_done;
  return true;
}

PlyVertices::PlyVertices(const Input &input, const PlyFile &file) : element(file.find("vertex"))
{
  if (element)
  {
    x = element->find({"x"});
    y = element->find({"y"});
    z = element->find({"z"});
  }
  if (x < 0 || y < 0 || z < 0)
    input.fail(element ? element->line : 1, "the file has no vertices with x, y and z",
               "Export the PLY file with coordinates.");
}

Vector3 PlyVertices::position(const PlyFile &file) const
{
  return {file.values[x], file.values[y], file.values[z]};
}
} // namespace plant_diffusion::formats
