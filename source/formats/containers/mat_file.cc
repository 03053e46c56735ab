#include "formats/containers/mat_file.h"
#include "base/text.h"
#include "formats/containers/binary.h"
#include "formats/containers/mat_sizes.h"
#include "formats/containers/octave_text.h"

#include <matio.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <unistd.h>

namespace plant_diffusion::formats
{
namespace
{
using Variable = std::unique_ptr<matvar_t, void (*)(matvar_t *)>;

/// matio does not tell where a variable lies, so messages name the end of the file's header.
constexpr std::size_t place = mat_header_size;

/// matio reads only files. One that it has opened stays readable when this object has removed it.
struct TemporaryCopy
{
  TemporaryCopy(const Input &input, const std::string &bytes)
  {
    std::error_code ignored; // the folder is then the current one
    path = std::filesystem::temp_directory_path(ignored) / "plant_diffusion-XXXXXX";
    const int descriptor = mkstemp(path.data());
    if (descriptor >= 0 && close(descriptor) == 0 &&
        std::ofstream(path, std::ios::binary).write(bytes.data(), bytes.size()).flush())
      return;
    if (descriptor >= 0)
      std::remove(path.c_str());
    input.fail(0, "Octave gave this file wrong sizes, and a corrected copy cannot be written",
               "Set TMPDIR to a folder with free space, or save the model with Octave's -text.");
  }
  ~TemporaryCopy() { std::remove(path.c_str()); }

  std::string path;
};

std::vector<double> numbers_of(const matvar_t &array, std::size_t n_elements)
{
  // Signed and unsigned classes alternate.
  const bool is_signed = (array.class_type - MAT_C_INT8) % 2 == 0;
  const Scalar type{array.class_type <= MAT_C_SINGLE ? 'f' : (is_signed ? 'i' : 'u'),
                    Mat_SizeOfClass(array.class_type), __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__};
  std::vector<double> values(array.data ? std::min(n_elements, array.nbytes / type.size) : 0);
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = type.load(static_cast<const char *>(array.data) + i * type.size);
  return values;
}

MatValue convert(const Input &input, matvar_t *variable, std::size_t depth)
{
  input.check_nesting(depth, place);
  MatValue value;
  value.line = place;
  if (!variable)
    return value;
  value.name = variable->name ? variable->name : "";
  if (!variable->dims || variable->rank < 1)
    return value;
  value.n_rows = variable->dims[0];
  double n_columns = 1;
  for (int d = 1; d < variable->rank; ++d)
    n_columns = std::min(n_columns * variable->dims[d], largest_count);
  value.n_columns = std::size_t(n_columns);
  const auto n_elements = std::size_t(std::min(n_columns * value.n_rows, largest_count));

  const matio_classes kind = variable->class_type;
  if (kind >= MAT_C_DOUBLE && kind <= MAT_C_UINT64 && !variable->isComplex)
  {
    value.kind = MatValue::Kind::numbers;
    value.numbers = numbers_of(*variable, n_elements);
  }
  else if ((kind == MAT_C_CELL || kind == MAT_C_STRUCT) && variable->data)
  {
    value.kind = kind == MAT_C_CELL ? MatValue::Kind::cells : MatValue::Kind::structs;
    const std::size_t n_fields = kind == MAT_C_CELL ? 1 : Mat_VarGetNumberOfFields(variable);
    char *const *names = kind == MAT_C_CELL ? nullptr : Mat_VarGetStructFieldnames(variable);
    auto *const *parts = static_cast<matvar_t *const *>(variable->data);
    const std::size_t n_parts = variable->nbytes / sizeof(matvar_t *);
    for (std::size_t i = 0; n_fields > 0 && i < n_parts && i / n_fields < n_elements; ++i)
    {
      value.parts.push_back(convert(input, parts[i], depth + 1));
      if (names && names[i % n_fields])
        value.parts.back().name = names[i % n_fields];
    }
  }
  return value;
}
} // namespace

const MatValue *MatValue::field(std::string_view field_name, std::size_t index) const
{
  const std::size_t n_structs = n_rows * n_columns;
  if (kind != Kind::structs || index >= n_structs)
    return nullptr;
  const std::size_t n_fields = parts.size() / n_structs;
  for (std::size_t i = index * n_fields; i < (index + 1) * n_fields; ++i)
    if (parts[i].name == field_name)
      return &parts[i];
  return nullptr;
}

struct MatFile::Handle
{
  explicit Handle(const std::string &path) : file(Mat_Open(path.c_str(), MAT_ACC_RDONLY), Mat_Close)
  {
  }

  std::unique_ptr<mat_t, int (*)(mat_t *)> file;
};

MatFile::MatFile(const Input &input) : input(input)
{
  if (is_octave_text(input))
  {
    outlines = read_octave_text(input);
    return;
  }
  const std::optional<std::string> mended = check_mat_sizes(input);
  // matio would print its own messages, and abort on some.
  // The message is `char *` before matio 1.5.27 and `const char *` since.
  Mat_LogInitFunc("plant_diffusion", [](int, auto *) {});
  handle = std::make_unique<Handle>(mended ? TemporaryCopy(input, *mended).path : input.file);
  if (!handle->file)
    input.damaged(0, "the MATLAB file cannot be opened");
  while (const Variable info{Mat_VarReadNextInfo(handle->file.get()), Mat_VarFree})
  {
    outlines.push_back(convert(input, info.get(), 1));
    outlines.back().n_bytes = Mat_VarGetSize(info.get());
  }
}

MatFile::~MatFile() = default;

MatValue MatFile::read(const MatValue &variable) const
{
  if (!handle)
    return variable;
  input.check_unpacked(variable.n_bytes, place);
  const Variable whole(Mat_VarRead(handle->file.get(), variable.name.c_str()), Mat_VarFree);
  if (!whole)
    input.damaged(place, "the variable " + in_quotes(variable.name) + " cannot be read");
  return convert(input, whole.get(), 1);
}
} // namespace plant_diffusion::formats
