#pragma once

#include <plant_diffusion/base/error.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace plant_diffusion
{
/// A value for a key, from a parameter file, a table of cases or the command line.
struct Assignment
{
  /// Such as "Mesh/Refinements".
  std::string key;
  std::string value;
  Place place;
  /// The folder to which a path in `value` is relative.
  std::filesystem::path base;
};

struct Subsection
{
  std::string name;
  Place place;
};

/// A line before the first statement that is none itself.
struct Title
{
  std::string text;
  Place place;
};

/// The statements of a parameter file, with keys and values as the user spelled them.
struct ParameterFile
{
  std::vector<Assignment> assignments;
  std::vector<Subsection> subsections;
  std::vector<Title> titles;
  /// The decoded file.
  std::string text;
};

/// Reads the statements, JSON or XML of deal.II's `ParameterHandler`, but keeps the place of each
/// value and forgives what editors and spreadsheets do to a file. Throws `InputError`.
ParameterFile read_parameter_file(const std::string &path);

/// The assignment to a key, or null.
const Assignment *find_assignment(const std::vector<Assignment> &assignments,
                                  const std::string &key);

/// Replaces the assignment to the same key, or else appends.
void override_with(std::vector<Assignment> &assignments, const Assignment &later);

/// Without the spaces and the pair of quotes around it.
std::string unquoted(std::string_view text);

/// The path that the value names, with `~` as the home folder. Backslashes separate folders, unless
/// a file has them in its name.
std::filesystem::path path_of(const Assignment &assignment);
} // namespace plant_diffusion
