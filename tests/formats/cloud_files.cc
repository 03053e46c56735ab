// The readers of point clouds.

#include "formats/clouds/parse_cloud.h"
#include "saved_forms.h"

namespace plant_diffusion::reading
{
namespace
{
using namespace std::string_literals;
using Points = std::vector<Vector3>;

CloudFile cloud_file(const std::string &content, const CloudFileOptions &options = {},
                     const std::string &name = "scan")
{
  return parse_cloud({name, content, options.limits}, options);
}

Points cloud_from(const std::string &content)
{
  return cloud_file(content).points;
}

std::string cloud_sample(const std::string &name)
{
  return read_bytes(sample("clouds/" + name));
}

TEST(Clouds, EveryCloudFileGivesThePointsScaled)
{
  const std::vector<Vector3> doubled = {{0, 0, 0}, {0, 0, 4}, {0, 0, 8}, {3, 0, 4}, {3, 2, 4}};
  ASSERT_GE(samples("clouds").size(), cloud_formats().size());
  for (const std::string &path : samples("clouds"))
    EXPECT_EQ(read_cloud(path, {"auto", 2, {}}).points, doubled) << path;
}

TEST(Clouds, EncodingsAndDialectsChangeNothing)
{
  const std::vector<Vector3> points = {{1.5, -2, 3}, {4, 5.25, 6}};
  for (const char *csv : {"1.5,-2,3\n4,5.25,6\n", "Z,label,X (m),Y\n3,a,1.5,-2\n6,b,4,5.25\n"})
    for (const std::string &dialect : dialects(csv))
      for (const std::string &saved : encodings(dialect + '\n'))
        EXPECT_EQ(cloud_from(saved), points) << saved;
  for (const char *text : {"1,5 -2 3\n4 5,25 6\n", "2\n 1.5\t\t-2\t3 \n+4\t5.25e0\t6 # last\n",
                           "1.5\xC2\xA0\xE2\x88\x92"
                           "2 3\n4 5.25 6\n",
                           "# i z y x\n0 3 -2 1.5\n1 6 5.25 4\n"})
    EXPECT_EQ(cloud_from(text), points) << text;
}

TEST(Clouds, WhatIsAmbiguousIsRefusedWithItsCause)
{
  for (const auto &[text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"1,5,2,5,3,5\n4,5,2,5,3,5\n", "1: error: the commas may separate"},
           {"1.5;2;3\n1,234;2;3\n",
            "2: error: x is \"1,234\", but earlier numbers have a decimal point"},
           {"1;2;3\n1.234,5;2;3\n", "2: error: x is \"1.234,5\", which is not a number"},
           {"1 0.5 0 0\n2 0.5 0 1\n3 0.5 0 2\n", "1: error: the first column may be x"},
           {"x,y,z,x\n1,2,3,4\n", "1: error: two columns are named \"x\""},
           {"red,y,z\n1,2,3\n", "1: error: the header names only two"},
           {"x,y,z\n1,2,3\n#REF!,2,3\n", "3: error: x is \"#REF!\""}})
    EXPECT_TRUE(refuses([&text = text] { cloud_from(text); }, cause)) << text;
}

TEST(Clouds, DamageIsRefusedWithItsPlaceAndCause)
{
  struct Damage
  {
    std::string file, old, with, message;
  };
  for (const Damage &damage : std::vector<Damage>{
           {"npz.by_columns.npy", "(5, 3)", "(6, 3)", "where 72 are announced"},
           {"npz.by_columns.npy", ">f4", "<U4", "not an array of plain numbers"},
           {"pcd.ascii.pcd", "POINTS 6", "POINTS 7", "announces 7"},
           {"pcd.compressed.pcd", "\xE0\x0A\x00"s, "\xE0\x0A\x07", "before their start"},
           {"las.1_2.las", "\x03\x22\x00\x05\x00"s, "\x03\x22\x00\x05\x7F"s,
            ":227: error: the data end"},
           {"xyz.xyz", "1.5 1 2", "1.5 1e31 2", ":5: error: a point has y = 1e+31"},
       })
  {
    const std::string content = replaced(cloud_sample(damage.file), damage.old, damage.with);
    EXPECT_TRUE(refuses([&] { cloud_file(content); }, damage.message))
        << damage.file << ": " << damage.with;
  }
}

TEST(Clouds, EveryCutOfAFileThatKnowsItsLengthIsRefused)
{
  for (const char *name :
       {"las.1_4.las", "pcd.binary.pcd", "pcd.compressed.pcd", "ply.big_endian.ply"})
  {
    const std::string content = cloud_sample(name);
    for (std::size_t size = 0; size < content.size(); ++size)
      ASSERT_TRUE(refuses([&] { cloud_file(content.substr(0, size)); }, ": error: "))
          << name << " cut to " << size;
  }
}

TEST(Clouds, TheLimitsApplyToEveryFormat)
{
  CloudFileOptions few_points, few_bytes;
  few_points.limits.points = 4;
  for (const std::string &path : samples("clouds"))
    EXPECT_TRUE(refuses([&] { read_cloud(path, few_points); }, "Limits/Points")) << path;
  few_bytes.limits.unpacked_bytes = 50;
  for (const char *name : {"npz.with_leaf.npz", "pcd.compressed.pcd"})
    EXPECT_TRUE(refuses([&] { cloud_file(cloud_sample(name), few_bytes); }, "Limits/Unpacked size"))
        << name;
}
} // namespace
} // namespace plant_diffusion::reading
