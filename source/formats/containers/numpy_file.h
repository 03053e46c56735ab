#pragma once

#include "formats/containers/binary.h"
#include <plant_diffusion/base/vector.h>

#include <memory>
#include <vector>

struct zip;

namespace plant_diffusion::formats
{
/// Whether the bytes begin as a .npy file does.
bool is_npy(std::string_view bytes);

/// An array of numbers, seen as a matrix: all axes after the first count as columns.
class NumpyArray
{
public:
  /// Reads the bytes of a .npy file, which messages call `name` at the offset `place`.
  NumpyArray(const Input &input, std::string npy, const std::string &name, std::size_t place);

  double operator()(std::size_t row, std::size_t column = 0) const
  {
    const std::size_t index = by_columns ? column * n_rows + row : row * n_columns + column;
    return type.load(&bytes[header_size + index * type.size]);
  }

  /// The first three columns of a row.
  Vector3 point(std::size_t row) const
  {
    return {(*this)(row, 0), (*this)(row, 1), (*this)(row, 2)};
  }

  std::size_t n_rows = 1, n_columns = 1, place;

private:
  std::string bytes;
  std::size_t header_size = 0;
  Scalar type;
  bool by_columns = false;
};

/// A .npz file: a zip archive of named arrays.
class NumpyArchive
{
public:
  explicit NumpyArchive(const Input &input);

  bool has(const std::string &name) const;

  /// Fails if the array is missing, or has not `n_columns` or, where that is given, `n_rows`.
  NumpyArray read(const std::string &name, std::size_t n_columns,
                  std::optional<std::size_t> n_rows = {}) const;

private:
  const Input &input;
  std::unique_ptr<zip, void (*)(zip *)> archive;
};
} // namespace plant_diffusion::formats
