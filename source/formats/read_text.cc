#include "formats/read_text.h"
#include "formats/containers/decode_text.h"
#include "formats/containers/input.h"

namespace plant_diffusion
{
std::string read_text(const std::string &path, const ReadLimits &limits)
{
  return formats::decode_text(formats::read_bytes(path, limits), path);
}
} // namespace plant_diffusion
