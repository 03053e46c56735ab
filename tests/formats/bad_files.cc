#include "formats/containers/input.h"
#include "formats/read_text.h"
#include "reading.h"

namespace plant_diffusion::reading
{
namespace
{
/// A change to a sample, and what the message must then say.
struct Damage
{
  std::string file, old, with, message;
};

void read_saved(const std::string &content, const SkeletonOptions &options = without_radii())
{
  const ScratchFile file(content);
  read_skeleton(file.path, options);
}

void expect_refused(const std::vector<Damage> &cases,
                    const SkeletonOptions &options = without_radii())
{
  for (const Damage &damage : cases)
  {
    const std::string content = replaced(read_bytes(sample(damage.file)), damage.old, damage.with);
    EXPECT_TRUE(refuses([&] { read_saved(content, options); }, damage.message))
        << damage.file << ": " << damage.with;
  }
}

TEST(BadFiles, SwcFaultsNameTheirLine)
{
  const std::string swc = "skeletons/swc.swc";
  expect_refused({{swc, "0.125 4", "0.125 112", ":6: error: node 5 names parent 112, which is not"},
                  {swc, "5 0 1.5", "3 0 1.5",
                   ":6: error: node 3 is repeated; its id was first used on line 4"},
                  {swc, "0.125 2", "0.125 5", ":6: error: node 5 is its own ancestor"},
                  {swc, "0.25 -1", "0.25 1", ":2: error: node 1 is its own ancestor"},
                  {swc, "1.5 1 2", "1.5 NaN 2", ":6: error: node 5 has y = nan"},
                  {swc, "1.5 1 2", "1.5 1e999 2", ":6: error: y is \"1e999\""},
                  {swc, "0.125 4", "inf 4", ":6: error: node 5 has the radius inf"},
                  {swc, "0.125 4", "-2 4", ":6: error: the radius is negative"},
                  {swc, "0.125 4", "0.125 3.5", ":6: error: the parent is 3.5"},
                  {swc, " 0.125 4", "", ":6: error: this row has 5 values where 7"}},
                 {});
}

TEST(BadFiles, WhatIsNoSkeletonIsNamed)
{
  for (const auto &[content, message] : std::vector<std::pair<std::string, std::string>>{
           {" \n", "plant:1: error: the file is empty"},
           {"1 0 0 0 0 0 -1\n2 0 0 0 1 0 1\n", "plant:1: error: there is no radius"},
           {"1 0 0 0 0 1 -1\n2 0 0 0 0 1 1\n", "no edge of any length"},
           {"id,parent,x,y,z,r,g,b\n1,,0,0,0,9,9,9\n2,1,0,0,1,9,9,9\n", "there is no radius"},
           {"1 2 3\n4 5 6\n", "this is a point cloud"},
           {read_bytes(sample("clouds/las.1_2.las")), "this is a point cloud"},
           {read_bytes(sample("clouds/ply.big_endian.ply")), "5 points but no lines"},
           {read_bytes(sample("clouds/npz.with_leaf.npz")), "no array \"skeleton_xyz\""},
           {"\x1F\x8B\x08", "gzip archive"},
           {std::string("abcd\n\0", 6), "plant:2: error: the file holds binary data"},
           {"Dear reader\n", "not recognized"}})
    EXPECT_TRUE(refuses([&content = content] { skeleton_from(content); }, message)) << message;
  EXPECT_TRUE(refuses([] { read_skeleton(sample("none.swc")); }, "none.swc:1: error: cannot read"));
  EXPECT_TRUE(refuses([] { read_skeleton(sample("clouds")); }, "a folder"));
}

TEST(BadFiles, SettingsMustFitTheFile)
{
  const auto refused = [](const std::function<void(SkeletonOptions &)> &set, const char *message)
  {
    SkeletonOptions options;
    set(options);
    return refuses([&] { read_skeleton(sample("skeletons/swc.swc"), options); }, message);
  };
  EXPECT_TRUE(refused([](SkeletonOptions &o) { o.root_node = 6; }, "no node has this id"));
  EXPECT_TRUE(refused([](SkeletonOptions &o) { o.plant = 2; }, "the file holds 1"));
  EXPECT_TRUE(refused([](SkeletonOptions &o) { o.scale = 1e300; }, "out of range"));
  EXPECT_TRUE(refused([](SkeletonOptions &o) { o.format = "doc"; }, "no format \"doc\""));
  for (const std::string &format : skeleton_formats())
    if (format != "swc" && format != "table")
    {
      EXPECT_TRUE(refused([&](SkeletonOptions &o) { o.format = format; }, "error")) << format;
    }
}

TEST(BadFiles, BrokenReferencesAndCountsAreRefused)
{
  expect_refused({
      {"skeletons/bonn.graph.txt", "e 2 4", "e 2 5", ":10: error: an edge names node 5"},
      {"skeletons/bonn.graph.txt", "e 2 4\n", "", "announces \"NE:4\""},
      {"skeletons/obj.obj", "l -2", "l -9", ":11: error: an edge names node"},
      {"skeletons/mtg.mtg", "\tXX\tYY", "\tLength\tYY", ":16: error: the MTG has no coordinates"},
      {"skeletons/mtg.mtg", "\t/A1", "\t^/A1", ":18: error: \"^/A1\" has no entity to follow"},
      {"skeletons/raycloud.txt", "3,2\n", "9,2\n", ":3: error: segment 4 names parent 9"},
      {"skeletons/raycloud.txt", ",3,2\n", "", "whole segments"},
      {"skeletons/rsml.rsml", "x=\"1.5\" y=\"1\"", "y=\"1\"", ":10: error: x is missing"},
      {"skeletons/table.axes.csv", "0,1,0,1,0", "0,1,0,8,0",
       ":3: error: cylinder 2 names parent 8"},
      {"skeletons/table.pypetree.csv", "4,3,", "4,8,", ":6: error: node 4 names parent 8"},
      {"skeletons/table.catmaid.csv", "7,2,1,", "7,2,-8,", ":6: error: node 2 names parent -8"},
      {"skeletons/vtk.vmtk_ascii.vtk", "POINTS 9", "POINTS 10",
       ":5: error: \"POINTS\" does not have"},
      {"skeletons/vtk.vmtk_ascii.vtk", "7 8\n", "7 9\n", "a line names point 9 of 9"},
      {"skeletons/tomatowur.output.csv", "3.0,4.0", "3.0,5.0", ":3: error: an edge names node 5"},
      {"skeletons/treeqsm.14_columns.txt", "0 1 0 0 1", "0 1 0 3 1", "the last is 2"},
      {"skeletons/treeqsm.14_columns.txt", "2 0 1 0", "2 0 3 0", ":2: error: cylinder 2 has"},
      {"skeletons/ply.toporoot.ply", "vertex 5", "vertex 4000000000", ":3: error: the file ends"},
      {"skeletons/ply.toporoot.ply", "edge 4", "edge 3", "more records than"},
      {"skeletons/vtp.ascii.vtp", "Points=\"6\"", "Points=\"7\"", "18 values where 21"},
      {"skeletons/vtp.base64_zlib.vtp", "Points=\"6\"", "Points=\"9999999\"", "72 bytes where"},
      {"skeletons/vtp.base64_zlib.vtp", "ZLib", "LZ4", "is not supported"},
      {"skeletons/npz.npz", "(4, 3)", "(3, 4)", "cannot be unpacked"},
  });
}

TEST(BadFiles, EveryCutOfAFileThatKnowsItsLengthIsRefused)
{
  for (const char *name :
       {"skeletons/npz.npz", "skeletons/ply.adtree.ply", "skeletons/ply.toporoot.ply",
        "skeletons/rsml.rsml", "skeletons/treeqsm_mat.compressed.mat",
        "skeletons/treeqsm_mat.two_models.mat", "skeletons/vtp.base64.vtp",
        "skeletons/treeqsm_mat.octave_v7.mat"})
  {
    const std::string content = read_bytes(sample(name));
    // The last byte may be a line end.
    for (std::size_t size = 0; size + 1 < content.size(); ++size)
      ASSERT_TRUE(refuses([&] { read_saved(content.substr(0, size)); }, ": error: "))
          << name << " cut to " << size;
  }
}

TEST(Limits, EachAppliesToEveryFormatThatItConcerns)
{
  const auto expect_limit = [](std::size_t ReadLimits::*limit, std::size_t value,
                               const std::vector<std::string> &paths, const std::string &setting)
  {
    SkeletonOptions options = without_radii();
    options.limits.*limit = value;
    for (const std::string &path : paths)
      EXPECT_TRUE(refuses([&] { read_saved(read_bytes(path), options); }, "Limits/" + setting))
          << path;
  };
  const std::string mat = sample("skeletons/treeqsm_mat.compressed.mat");
  expect_limit(&ReadLimits::file_bytes, 20, samples("skeletons"), "File size");
  expect_limit(&ReadLimits::nodes, 4, samples("skeletons"), "Nodes");
  expect_limit(&ReadLimits::nesting, 2, {mat, sample("skeletons/rsml.rsml")}, "Nesting");
  expect_limit(&ReadLimits::unpacked_bytes, 50, {mat, sample("skeletons/vtp.base64_zlib.vtp")},
               "Unpacked size");
}

TEST(Limits, DeepNestingWithinARaisedLimitDoesNotOverflowTheStack)
{
  constexpr int depth = 200'000;
  std::string opening, closing;
  for (int i = 0; i < depth; ++i)
  {
    opening += "<root>";
    closing += "</root>";
  }
  const std::string text =
      replaced(read_text(sample("skeletons/rsml.rsml")), "<root/>", opening + closing);
  EXPECT_TRUE(refuses([&] { skeleton_from(text); }, "plant:11: error: 201 levels"));
  SkeletonOptions options;
  options.limits.nesting = depth + 10;
  EXPECT_EQ(shape(skeleton_from(text, options)), sample_shape());
}
} // namespace
} // namespace plant_diffusion::reading
