#pragma once

#include "parameters/value_rule.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace dealii
{
class ParameterHandler;
}

namespace plant_diffusion
{
/// The keys, each bound to a variable, in a `dealii::ParameterHandler`.
class ParameterTable
{
public:
  using Store = std::function<void(const std::string &)>;

  struct Entry
  {
    std::string subsection, name, default_value;
    ValueRule rule;
    std::string meaning;

    std::string key() const { return subsection + '/' + name; }
  };

  ParameterTable();
  ~ParameterTable();

  /// `store` is given the default at once, and later each value that is set.
  void add(const Entry &entry, const Store &store);

  /// The entry of a key in any letter case, or of a name that only one subsection has. Throws
  /// `InputError`, with the nearest key as its remedy.
  const Entry &find(const std::string &key, const Place &place) const;
  void check(const Subsection &subsection) const;

  /// Throws `InputError` for an unknown key or a value that the key does not take.
  void set(const Assignment &assignment);
  std::string get(const Entry &entry) const;

  const std::vector<Entry> &entries() const { return declared; }
  /// A parameter file with every key, its value and its meaning.
  std::string parameter_file() const;
  /// The reference of the manual, in Markdown.
  std::string reference() const;

private:
  std::unique_ptr<dealii::ParameterHandler> handler;
  std::vector<Entry> declared;
};
} // namespace plant_diffusion
