#pragma once

#include "diffusion/element.h"
#include <plant_diffusion/model/mesh_options.h>

#include <memory>
#include <optional>
#include <string>

namespace plant_diffusion
{
/// A user's formula, as `PhysicsOptions` describes them.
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

  /// Throws `DiffusionError` for a malformed text, or a constant that is out of range.
  Expression(std::string key, std::string text, Range range = Range::any);

  /// A value out of range is noted in `fault` and replaced by 1, so that the ranks stay in step.
  double at(const Site &site) const;
  double at(const Element &element, const Sample &sample) const
  {
    return constant ? *constant : at(element.site(sample));
  }

  bool is_zero() const { return constant == 0.0; }
  /// The first value that was out of range.
  const std::optional<OptionFault> &fault() const { return first_fault; }

private:
  double evaluate(const Site &site) const;
  bool allows(double value) const;
  OptionFault out_of_range(double value, const std::string &where) const;

  struct Parsers;
  std::string key, text;
  Range range;
  std::shared_ptr<Parsers> parsers;
  std::optional<double> constant;
  mutable std::optional<OptionFault> first_fault;
};
} // namespace plant_diffusion
