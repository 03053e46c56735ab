// NumPy's .npy and .npz as a cloud. Those of synthetic-trees mark their leaves, which are left out.

#include "formats/clouds/cloud_parsers.h"
#include "formats/containers/numpy_file.h"

namespace plant_diffusion::formats
{
void parse_numpy_cloud(CloudDraft &cloud)
{
  const Input &input = cloud.input;
  const auto add = [&](const NumpyArray &xyz, const std::optional<NumpyArray> &is_leaf)
  {
    // Three long rows are x, y and z, stored the other way round.
    if (xyz.n_columns < 3 || (xyz.n_rows == 3 && xyz.n_columns > 3))
      input.fail(0, "the array has not one row for each point", "Save it with the shape (n, 3).");
    cloud.reserve(xyz.n_rows, xyz.place);
    for (std::size_t i = 0; i < xyz.n_rows; ++i)
      if (!is_leaf || (*is_leaf)(i) != 1)
        cloud.add(xyz.point(i), xyz.place);
  };
  if (is_npy(input.content))
    return add(NumpyArray(input, input.content, "the file", 0), {});

  const NumpyArchive archive(input);
  for (const char *name : {"xyz", "points", "arr_0"})
    if (archive.has(name))
    {
      const NumpyArray xyz = archive.read(name, 3);
      return add(xyz, archive.has("class_l") ? std::optional(archive.read("class_l", 1, xyz.n_rows))
                                             : std::nullopt);
    }
  input.fail(0, "the archive has no array \"xyz\" or \"points\"",
             "Save the cloud under one of these names. Unpack any other zip archive.");
}
} // namespace plant_diffusion::formats
