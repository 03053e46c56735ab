#include "parameters/parameter_file.h"

#include "base/spelling.h"
#include "base/text.h"
#include "formats/read_text.h"
#include "parameters/parameter_tree.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <sstream>

namespace plant_diffusion
{
namespace
{
/// Deeper than files are nested on purpose, so it ends a circle.
constexpr int max_include_depth = 10;
/// Room for a title, an author and a date. More would let a file of another kind pass for one.
constexpr std::size_t max_title_lines = 3;

std::string without_comment(std::string_view line)
{
  std::string result;
  for (std::size_t i = 0; i < line.size() && line[i] != '#'; ++i)
  {
    const std::size_t closing = line[i] == '"' ? line.find('"', i + 1) : line.npos;
    if (closing != line.npos)
    {
      result += line.substr(i, closing - i);
      i = closing;
    }
    else if (line.substr(i, 2) == "\\#")
      ++i;
    result += line[i];
  }
  return result;
}

/// A spreadsheet pads its rows with separators, and quotes those that hold one.
std::string statement_of(std::string_view line)
{
  std::string statement = without_comment(line);
  statement.erase(statement.find_last_not_of(" \t;,") + 1);
  if (!starts_with(trim(statement), "\""))
    return std::string(trim(statement));
  return std::string(trim(without_comment(unquoted(statement))));
}

/// Whether a name is that of a parameter file beside this one, and not this one's own.
bool names_other_file(std::string_view name, const Place &place)
{
  namespace fs = std::filesystem;
  const fs::path path = fs::path(place.file).parent_path() / unquoted(name);
  const std::string extension = to_lower(path.extension().string());
  std::error_code ignored;
  return (extension == ".prm" || extension == ".inc") && fs::exists(path, ignored) &&
         !fs::equivalent(path, place.file, ignored);
}

/// The form of the statement that a line nearly is, or null. A title may start with a word like a
/// keyword, as "Wet season" does, so the rest of the line must fit too.
const char *intended_statement(std::string_view line, const Place &place)
{
  const std::size_t gap = std::min(line.find_first_of(" \t:"), line.size());
  const std::string word = to_lower(line.substr(0, gap));
  const std::string_view rest = trim(line.substr(std::min(gap + 1, line.size())));
  const bool has_one_argument = split_words(rest).size() <= 1;
  // No short word is within two slips of "include".
  constexpr std::size_t max_slips = 2;
  if ((n_slips_between(word, "include") <= max_slips &&
       (has_one_argument || std::filesystem::path(rest).has_extension())) ||
      names_other_file(rest.empty() ? line : rest, place))
    return "include FILE";
  if (is_nearly(word, "subsection") && has_one_argument)
    return "subsection NAME";
  if (is_nearly(word, "set") && rest.find('=') != rest.npos)
    return "set KEY = VALUE";
  return is_nearly(word, "end") && rest.empty() ? "end" : nullptr;
}

class Reader
{
public:
  void read(const std::string &path, int depth)
  {
    const std::string text = read_text(path);
    const std::optional<ParameterFile> tree = read_parameter_tree(path, text);
    if (depth == 0)
      file.text = tree ? tree->text : text;
    if (!tree)
      return read_statements(text, path, depth);
    file.assignments.insert(file.assignments.end(), tree->assignments.begin(),
                            tree->assignments.end());
    file.subsections.insert(file.subsections.end(), tree->subsections.begin(),
                            tree->subsections.end());
  }

  ParameterFile file;

private:
  void read_statements(const std::string &text, const std::string &path, int depth)
  {
    const std::size_t n_open_before = open.size();
    std::istringstream lines(text);
    std::size_t line_number = 0;
    for (std::string line; std::getline(lines, line);)
    {
      const Place place{path, ++line_number};
      std::string statement = statement_of(line);
      while (!statement.empty() && statement.back() == '\\')
      {
        statement.pop_back();
        if (std::getline(lines, line))
          statement += statement_of(line);
        ++line_number;
      }
      if (!trim(statement).empty())
        follow(trim(statement), place, depth);
    }
    if (open.size() > n_open_before)
      throw InputError(open.back().place,
                       "subsection " + in_quotes(open.back().name) + " has no end",
                       "Add a line \"end\" after its last setting.");
  }

  void follow(std::string_view statement, const Place &place, int depth)
  {
    const std::string_view first_word = split_words(statement).front();
    const std::string keyword = to_lower(first_word);
    const std::string_view rest = trim(statement.substr(first_word.size()));
    if (keyword == "set")
      assign(rest, place);
    else if (keyword == "subsection" && !rest.empty())
      enter({unquoted(rest), place});
    else if (keyword == "end" && rest.empty())
      leave(place);
    else if (keyword == "include" && !rest.empty())
      include(rest, place, depth);
    else if (const char *intended = intended_statement(statement, place))
      throw InputError(place, in_quotes(statement) + " is nearly a statement",
                       "Write \"" + std::string(intended) + "\", or start a comment with #.");
    else if (is_title(statement))
      file.titles.push_back({std::string(statement), place});
    else
      throw InputError(place, in_quotes(statement) + " is not a statement of a parameter file",
                       "Write \"subsection NAME\", \"set KEY = VALUE\", \"end\" or \"include "
                       "FILE\", or start a comment with #.");
  }

  bool is_title(std::string_view statement) const
  {
    return file.assignments.empty() && file.subsections.empty() &&
           file.titles.size() < max_title_lines && statement.find('=') == statement.npos;
  }

  static Assignment assignment_at(const Place &place, const std::string &key,
                                  std::string_view value)
  {
    return {key, unquoted(value), place, std::filesystem::path(place.file).parent_path()};
  }

  void assign(std::string_view text, const Place &place)
  {
    const std::size_t equals = text.find('=');
    if (equals == text.npos)
      throw InputError(place, "this setting has no \"=\"", "Write \"set KEY = VALUE\".");
    const std::string prefix = open.empty() ? "" : open.back().name + '/';
    file.assignments.push_back(
        assignment_at(place, prefix + unquoted(text.substr(0, equals)), text.substr(equals + 1)));
  }

  void enter(const Subsection &subsection)
  {
    if (!open.empty())
      throw InputError(subsection.place,
                       "this subsection starts inside subsection " + in_quotes(open.back().name),
                       "Add a line \"end\" before it.");
    open.push_back(subsection);
    file.subsections.push_back(subsection);
  }

  void leave(const Place &place)
  {
    if (open.empty())
      throw InputError(place, "this \"end\" closes no subsection",
                       "Remove it, or check the line that should open the subsection.");
    open.pop_back();
  }

  void include(std::string_view name, const Place &place, int depth)
  {
    const std::filesystem::path path = path_of(assignment_at(place, "", name));
    if (depth == max_include_depth)
      throw InputError(place,
                       "files include each other in a circle, or more than " +
                           std::to_string(max_include_depth) + " deep",
                       "Remove this line.");
    if (std::error_code ignored; !std::filesystem::exists(path, ignored))
      throw InputError(place, "the included file " + in_quotes(name) + " does not exist",
                       "Give its path relative to this file.");
    read(path.string(), depth + 1);
  }

  std::vector<Subsection> open;
};
} // namespace

ParameterFile read_parameter_file(const std::string &path)
{
  Reader reader;
  reader.read(path, 0);
  if (reader.file.assignments.empty())
    throw InputError({path}, "this parameter file sets nothing",
                     "Start from the output of plant_diffusion --print-parameters.");
  return reader.file;
}

const Assignment *find_assignment(const std::vector<Assignment> &assignments,
                                  const std::string &key)
{
  for (const Assignment &assignment : assignments)
    if (assignment.key == key)
      return &assignment;
  return nullptr;
}

void override_with(std::vector<Assignment> &assignments, const Assignment &later)
{
  if (const Assignment *earlier = find_assignment(assignments, later.key))
    assignments[earlier - assignments.data()] = later;
  else
    assignments.push_back(later);
}

std::string unquoted(std::string_view text)
{
  constexpr std::array<std::array<std::string_view, 2>, 5> pairs{
      {{"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}, {"\u201e", "\u201c"}}};
  text = trim(text);
  for (const auto &[left, right] : pairs)
    if (starts_with(text, left) && text.size() >= left.size() + right.size() &&
        text.substr(text.size() - right.size()) == right)
      return std::string(text.substr(left.size(), text.size() - left.size() - right.size()));
  return std::string(text);
}

std::filesystem::path path_of(const Assignment &assignment)
{
  std::string name = assignment.value;
  if (std::error_code ignored;
      name.find('\\') != name.npos && !std::filesystem::exists(assignment.base / name, ignored))
    std::replace(name.begin(), name.end(), '\\', '/');
  if (const char *home = std::getenv("HOME"); home && starts_with(name, "~/"))
    return std::filesystem::path(home) / name.substr(2);
  return assignment.base / name;
}
} // namespace plant_diffusion
