#pragma once

#include "formats/containers/input.h"

#include <memory>
#include <vector>

namespace plant_diffusion::formats
{
/// A MATLAB variable, or a part of one. Only real numbers, cells and structs have a content.
struct MatValue
{
  /// The field of this name in the struct at `index`; null if there is none.
  const MatValue *field(std::string_view field_name, std::size_t index = 0) const;

  enum class Kind
  {
    other,
    numbers,
    cells,
    structs
  };
  Kind kind = Kind::other;
  std::string name;
  /// The columns stand for all further dimensions too.
  std::size_t n_rows = 0, n_columns = 0;
  /// Column by column.
  std::vector<double> numbers;
  /// The cells, or the fields of one struct after those of another.
  std::vector<MatValue> parts;
  /// What a whole variable of a binary file takes when it is read.
  std::size_t n_bytes = 0;
  /// For messages.
  std::size_t line = 1;
};

/// A MATLAB file of version 5 or later, which must lie at `input.file`, or Octave's text.
class MatFile
{
public:
  explicit MatFile(const Input &input);
  ~MatFile();

  /// The variables with their sizes and parts, but perhaps without their numbers.
  const std::vector<MatValue> &variables() const { return outlines; }

  /// One of those with its numbers.
  MatValue read(const MatValue &variable) const;

private:
  struct Handle;
  const Input &input;
  std::unique_ptr<Handle> handle;
  std::vector<MatValue> outlines;
};
} // namespace plant_diffusion::formats
