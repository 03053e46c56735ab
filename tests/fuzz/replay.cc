// Stands in for libFuzzer: gives its entry point each file that the arguments name.

#include "formats/containers/input.h"

extern "C" int LLVMFuzzerTestOneInput(const unsigned char *data, std::size_t size);

int main(int argc, char **argv)
{
  for (int i = 1; i < argc; ++i)
  {
    const std::string bytes = plant_diffusion::formats::read_bytes(argv[i]);
    LLVMFuzzerTestOneInput(reinterpret_cast<const unsigned char *>(bytes.data()), bytes.size());
  }
  return argc > 1 ? 0 : 1;
}
