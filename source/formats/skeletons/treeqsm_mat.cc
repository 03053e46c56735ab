// TreeQSM's MATLAB file: a struct, or an array of them, whose field `cylinder` holds the columns.

#include "base/text.h"
#include "formats/containers/binary.h"
#include "formats/containers/mat_sizes.h"
#include "formats/skeletons/skeleton_parsers.h"
#include "formats/skeletons/treeqsm_rows.h"

#include <matio.h>

#include <memory>

namespace plant_diffusion::formats
{
namespace
{
using Variable = std::unique_ptr<matvar_t, void (*)(matvar_t *)>;

/// matio does not tell where a variable lies, so messages name the end of the file's header.
constexpr std::size_t place = mat_header_size;

std::size_t n_elements(const matvar_t &variable)
{
  std::size_t n = variable.dims ? 1 : 0;
  for (int d = 0; variable.dims && d < variable.rank; ++d)
    n *= variable.dims[d];
  return n;
}

matvar_t *field(matvar_t *parent, const char *name, std::size_t index = 0)
{
  return parent && parent->class_type == MAT_C_STRUCT && parent->data && index < n_elements(*parent)
             ? Mat_VarGetStructFieldByName(parent, name, index)
             : nullptr;
}

/// The values of a real array, column by column; none if it is missing or something else.
std::vector<double> values_of(const matvar_t *array)
{
  if (!array || !array->data || array->isComplex || array->class_type < MAT_C_DOUBLE ||
      array->class_type > MAT_C_UINT64)
    return {};
  // Signed and unsigned classes alternate.
  const bool is_signed = (array->class_type - MAT_C_INT8) % 2 == 0;
  const Scalar type{array->class_type <= MAT_C_SINGLE ? 'f' : (is_signed ? 'i' : 'u'),
                    Mat_SizeOfClass(array->class_type), __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__};
  std::vector<double> values(std::min(n_elements(*array), array->nbytes / type.size));
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = type.load(static_cast<const char *>(array->data) + i * type.size);
  return values;
}

/// The variable with the models. TreeQSM's choice of the best comes before the others.
Variable read_models(const Input &input)
{
  // matio would print its own messages, and abort on some.
  // The message is `char *` before matio 1.5.27 and `const char *` since.
  Mat_LogInitFunc("plant_diffusion", [](int, auto *) {});
  const std::unique_ptr<mat_t, int (*)(mat_t *)> file(Mat_Open(input.file.c_str(), MAT_ACC_RDONLY),
                                                      Mat_Close);
  if (!file)
    input.damaged(0, "the MATLAB file cannot be opened");
  std::string name;
  while (const Variable info{Mat_VarReadNextInfo(file.get()), Mat_VarFree})
    if (info->name && field(info.get(), "cylinder") &&
        (name.empty() || std::string_view(info->name) == "OptQSM"))
    {
      name = info->name;
      input.check_unpacked(Mat_VarGetSize(info.get()), place);
    }
  if (name.empty())
    input.fail(place, "no variable is a struct with the field \"cylinder\"",
               "Save the variable QSM or OptQSM of TreeQSM 2.3 or later, and check that the file "
               "is not cut short.");
  Variable models(Mat_VarRead(file.get(), name.c_str()), Mat_VarFree);
  if (!models)
    input.damaged(place, "the variable " + in_quotes(name) + " cannot be read");
  return models;
}

std::vector<TreeQsmRow> read_rows(const Input &input, matvar_t *cylinder)
{
  const matvar_t *radius = field(cylinder, "radius");
  const std::size_t n = radius ? n_elements(*radius) : 0;
  input.check_nodes(n, place);
  std::vector<TreeQsmRow> rows(n, {{}, {}, place});
  std::size_t column = 0;
  for (const auto &[name, width] : {std::pair<const char *, std::size_t>{"radius", 1},
                                    {"length", 1},
                                    {"start", 3},
                                    {"axis", 3},
                                    {"parent", 1},
                                    {"extension", 1}})
  {
    const matvar_t *array = field(cylinder, name);
    const std::vector<double> values = values_of(array);
    if (values.empty() || values.size() != n * width || (width > 1 && array->dims[0] != n))
      input.fail(place,
                 std::string("cylinder.") + name + " is missing, empty or not an array of " +
                     std::to_string(n) + " x " + std::to_string(width) + " numbers",
                 "Save the model as TreeQSM returns it.");
    for (std::size_t i = 0; i < values.size(); ++i)
      rows[i % n].values[column + i / n] = values[i];
    column += width;
  }
  if (const std::vector<double> branch = values_of(field(cylinder, "branch")); branch.size() == n)
    for (std::size_t i = 0; i < n; ++i)
      rows[i].branch = branch[i];
  return rows;
}
} // namespace

void parse_treeqsm_mat(SkeletonDraft &draft)
{
  check_mat_sizes(draft.input);
  const Variable models = read_models(draft.input);
  const int n_models = n_elements(*models), model = draft.chosen_plant(n_models);
  if (n_models > 1 && draft.options.plant == 0)
    draft.warnings.push_back("The file holds " + std::to_string(n_models) +
                             " models, and the first is used. Skeleton/Plant picks another.");
  draft.n_plants = model + 1;
  add_treeqsm_rows(draft, read_rows(draft.input, field(models.get(), "cylinder", model)));
}
} // namespace plant_diffusion::formats
