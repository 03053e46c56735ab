#pragma once

#include "fem/site.h"
#include "parameters/key_places.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace plant_diffusion::fem
{
/// A user's formula in the variables of a `Site`, which are x, y, z, radius, order and material,
/// and in any others that a physics names.
///
/// It has the syntax of `dealii::FunctionParser`, which takes no more variables than the
/// coordinates and a time. So muParser is used directly.
class Expression
{
public:
  /// The values that are allowed; all of them are finite.
  enum class Range
  {
    any,
    not_negative,
    positive
  };

  /// `text` is the value of `key`. Throws `InputError` if it is malformed, or a constant that is
  /// out of range. `places` must outlive the expression.
  Expression(const KeyPlaces &places, std::string key, std::string text, Range range = Range::any,
             const std::vector<std::string> &other_variables = {});
  ~Expression();

  /// Takes a value for each of the other variables. Throws `InputError` for a result that is out
  /// of range, so call it inside `Team::on_all`.
  double at(const Site &site, const std::vector<double> &other_values = {}) const;

  /// The value, if the text has no variable.
  const std::optional<double> &constant() const { return constant_value; }
  bool is_zero() const { return constant_value == 0.0; }

private:
  bool allows(double value) const;
  InputError out_of_range(double value, const std::string &where) const;

  class Parser;
  const KeyPlaces &places;
  std::string key, text;
  Range range;
  std::unique_ptr<Parser> parser;
  std::optional<double> constant_value;
};
} // namespace plant_diffusion::fem
