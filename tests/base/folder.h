#pragma once

#include "base/atomic_file.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <iterator>

namespace plant_diffusion
{
/// Gives a test an empty folder.
class InFolder : public testing::Test
{
protected:
  void SetUp() override { create_output_folder(folder); }
  void TearDown() override { std::filesystem::remove_all(folder); }

  std::string content(const std::filesystem::path &name) const
  {
    std::ifstream in(folder / name, std::ios::binary);
    return {std::istreambuf_iterator<char>(in), {}};
  }

  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("plant output " + std::to_string(getpid()));
};
} // namespace plant_diffusion
