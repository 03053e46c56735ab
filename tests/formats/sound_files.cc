#include "base/escape.h"
#include "formats/containers/input.h"
#include "formats/read_text.h"
#include "reading.h"

#include <matio.h>

#include <sstream>

namespace plant_diffusion::reading
{
namespace
{
/// An RSML root of two points, from (x, 0, z) to (x, 0, z + 8), left open.
std::string rsml_root(int x, int z)
{
  const auto point = [&](int height)
  { return "<point x='" + std::to_string(x) + "' y='0' z='" + std::to_string(height) + "'/>"; };
  return "<root><geometry><polyline>" + point(z) + point(z + 8) + "</polyline></geometry>";
}

TEST(Formats, EverySkeletonFileGivesThePlantWhateverItsName)
{
  std::set<std::string> seen;
  for (const std::string &path : samples("skeletons"))
  {
    SCOPED_TRACE(path);
    const std::string name = std::filesystem::path(path).filename();
    const ScratchFile copy(read_bytes(path));
    const SkeletonFile file = read_skeleton(copy.path, without_radii());
    EXPECT_EQ(file.format, name.substr(0, name.find('.')));
    const bool has_radii = file.format != "bonn" && file.format != "obj" &&
                           file.format != "tomatowur" && name != "ply.adtree.ply" &&
                           name != "ply.smart_tree.ply";
    EXPECT_EQ(shape(file, has_radii), sample_shape(has_radii));
    EXPECT_EQ(shape(read_skeleton(path, without_radii())), shape(file));
    seen.insert(file.format);
  }
  EXPECT_EQ(seen.size(), skeleton_formats().size());
}

TEST(Formats, TheSettingOverridesTheContent)
{
  const std::string wide_swc = "1 0 0 0 0 1 -1 0 0 0\n2 0 0 0 20 1 1 0 0 0\n";
  SkeletonOptions options;
  options.format = "swc";
  EXPECT_EQ(skeleton_from(wide_swc, options).skeleton.nodes.size(), 2);
  EXPECT_TRUE(refuses([&] { skeleton_from(wide_swc); }, "not recognized"));
}

TEST(Swc, ReadsBackWhatWasWritten)
{
  SkeletonFile file;
  file.skeleton.nodes = {{{500000.1, 1.0 / 3, -1e-17}, pi, -1, 9'000'000'000},
                         {{0.1 + 0.2, 2, 3}, 1e-9, 0, 0}};
  std::ostringstream out;
  write_swc(out, file.skeleton);
  const SkeletonFile again = skeleton_from(out.str(), {}, "plant.swc");
  EXPECT_EQ(shape(again), shape(file));
  EXPECT_EQ(again.skeleton.nodes[0].id, 9'000'000'000);
  EXPECT_EQ(describe(again),
            "swc, 2 nodes, 1 root, 1 tip, extent 5e+05 x 1.667 x 3, radii 1e-09 to 3.142");
}

TEST(Swc, AChainOfAMillionNodesMayListItsChildrenFirst)
{
  constexpr int n = 1'000'000;
  std::string text;
  for (int id = n; id > 0; --id)
    text +=
        std::to_string(id) + " 0 0 0 " + std::to_string(id) + " 1 " + std::to_string(id - 1) + '\n';
  SkeletonOptions options;
  options.root_node = n;
  const std::vector<SkeletonNode> nodes = skeleton_from(text, options).skeleton.nodes;
  ASSERT_EQ(nodes.size(), n);
  for (int i = 0; i < n; ++i)
    ASSERT_TRUE(nodes[i].parent == i - 1 && nodes[i].id == n - i);
}

TEST(Options, ScalesApplyToTheFileAndItsRepairsButNotToAConstantRadius)
{
  SkeletonOptions options;
  options.scale = 4;
  options.radius_scale = 0.5;
  const SkeletonFile file = read_skeleton(sample("skeletons/rsml.rsml"), options);
  EXPECT_EQ(shape(file).count("0 0 8 > 6 0 8 r 0.25"), 1);
  EXPECT_EQ(repairs(file), Shape{"joined_lateral 6"});
  EXPECT_EQ(file.repairs[0].position, Vector3(6, 0, 8));
  options.radius = 0.3;
  EXPECT_EQ(
      shape(read_skeleton(sample("skeletons/rsml.rsml"), options)).count("root > 0 0 0 r 0.3"), 1);
}

TEST(Options, TheRootIsNamedElseMarkedElseLowest)
{
  const auto root = [](const char *name, const SkeletonOptions &options)
  { return read_skeleton(sample(name), options).skeleton.nodes[0].position; };
  SkeletonOptions options = without_radii();
  options.up = -Vector3::UnitY();
  EXPECT_EQ(root("skeletons/obj.obj", options), Vector3(1.5, 1, 2));
  EXPECT_EQ(root("skeletons/swc.swc", options), Vector3(0, 0, 0));
  EXPECT_EQ(root("skeletons/vtp.ascii.vtp", options), Vector3(0, 0, 0));
  options.root_node = 3;
  EXPECT_EQ(root("skeletons/obj.obj", options), Vector3(0, 0, 4));
  EXPECT_EQ(root("skeletons/swc.swc", options), Vector3(0, 0, 4));
}

TEST(Options, OnePlantOfSeveralIsChosen)
{
  const std::string two = "<rsml><scene><plant>" + rsml_root(0, 0) + rsml_root(1, 4) +
                          "</root></root></plant><plant>" + rsml_root(9, 0) +
                          "</root></plant></scene></rsml>";
  SkeletonOptions options = without_radii();
  EXPECT_TRUE(warns(skeleton_from(two, options), "2 pieces"));
  options.plant = 2;
  const SkeletonFile second = skeleton_from(two, options);
  EXPECT_EQ(shape(second, false), (Shape{"root > 9 0 0", "9 0 0 > 9 0 8"}));
  EXPECT_EQ(repairs(second), Shape{"left_out_plant 17"});
  const SkeletonFile model = read_skeleton(sample("skeletons/treeqsm_mat.two_models.mat"), options);
  EXPECT_EQ(model.skeleton.nodes[0].radius, 0.375);
}

TEST(Repairs, LateralsSplitOneEdgeInOrder)
{
  const SkeletonFile file =
      skeleton_from("<rsml><scene><plant>" + rsml_root(0, 0) + rsml_root(1, 6) + "</root>" +
                        rsml_root(-2, 2) + "</root>" + rsml_root(3, 6) + "</root>" +
                        rsml_root(0, 8) + "</root></root></plant></scene></rsml>",
                    without_radii());
  EXPECT_EQ(shape(file, false),
            (Shape{"root > 0 0 0", "0 0 0 > 0 0 2", "0 0 2 > 0 0 6", "0 0 6 > 0 0 8",
                   "0 0 8 > 0 0 16", "0 0 6 > 1 0 6", "1 0 6 > 1 0 14", "0 0 2 > -2 0 2",
                   "-2 0 2 > -2 0 10", "0 0 6 > 3 0 6", "3 0 6 > 3 0 14"}));
  EXPECT_EQ(repairs(file), (Shape{"joined_lateral 1", "joined_lateral 2", "joined_lateral 3"}));
}

TEST(Repairs, GraphsAreWeldedCutAndCleared)
{
  const SkeletonFile file =
      skeleton_from("v 0 0 0\nv 0 0 1\nv 2 0 3\nv -2 0 3\nv 0 0 1\nv 7 7 -7\nl 1 2 3 4 5\nl 2 1\n",
                    without_radii());
  EXPECT_EQ(shape(file, false),
            (Shape{"root > 0 0 0", "0 0 0 > 0 0 1", "0 0 1 > 2 0 3", "0 0 1 > -2 0 3"}));
  EXPECT_EQ(repairs(file), (Shape{"welded_point 0", "cut_cycle 4", "dropped_point 0"}));
}

TEST(Repairs, GapsBetweenCylindersAreClosed)
{
  EXPECT_EQ(repairs(read_skeleton(sample("skeletons/treeqsm.17_columns.txt"))),
            (Shape{"closed_gap 0.125", "joined_lateral 1.5"}));
  EXPECT_EQ(repairs(read_skeleton(sample("skeletons/table.simpleforest.csv"))), Shape{});
}

TEST(Repairs, AMissingRadiusComesFromTheChildOrElseTheParent)
{
  const std::string text = read_text(sample("skeletons/swc.swc"));
  const SkeletonFile file =
      skeleton_from(replaced(replaced(text, "0.125 2", "0 2"), "4 0.25", "4 0"));
  EXPECT_EQ(shape(file), sample_shape());
  EXPECT_EQ(repairs(file), (Shape{"filled_radius 0.125", "filled_radius 0.25"}));
}

TEST(Warnings, RadiiSeemToBeInAnotherUnit)
{
  SkeletonOptions options;
  for (const double factor : {0.001, 1.0, 10.0})
  {
    options.radius_scale = factor;
    EXPECT_EQ(warns(read_skeleton(sample("skeletons/swc.swc"), options), "different units"),
              factor != 1);
  }
  const std::string table = read_text(sample("skeletons/table.nodes.csv"));
  EXPECT_TRUE(warns(skeleton_from(replaced(table, "Diameter,X", "Diameter (mm),X (cm)")), "(mm)"));
}

TEST(Mtg, AUnitFollowsTheLastComponentOfTheUnitBefore)
{
  const SkeletonFile file = skeleton_from(
      "MTG:\nTOPO\t\tXX\tYY\tZZ\n/U1\n\t/E1\t0\t0\t0\n\t^<E2\t0\t0\t1\n^<U2\n\t/E1\t0\t0\t2\n",
      without_radii());
  EXPECT_EQ(shape(file, false), (Shape{"root > 0 0 0", "0 0 0 > 0 0 1", "0 0 1 > 0 0 2"}));
}

TEST(Mtg, ALateralMayBeContinuedAfterItsParent)
{
  const SkeletonFile file = skeleton_from("MTG:\nTOPO\t\tXX\tYY\tZZ\n/N\t\t0\t0\t0\n\t+N\t1\t0\t0\n"
                                          "^<N\t\t0\t0\t1\t# a note\n\t^<N\t2\t0\t0\n",
                                          without_radii());
  EXPECT_EQ(shape(file, false),
            (Shape{"root > 0 0 0", "0 0 0 > 1 0 0", "0 0 0 > 0 0 1", "1 0 0 > 2 0 0"}));
}

TEST(Rsml, SamplesMayHavePositions)
{
  const SkeletonFile file = skeleton_from(
      "<rsml><scene><plant>" + rsml_root(0, 0) +
      "<functions><function name='radius' domain='length'><sample position='4' value='3'/>"
      "<sample position='12' value='1'/></function></functions></root></plant></scene></rsml>");
  EXPECT_EQ(shape(file), (Shape{"root > 0 0 0 r 3", "0 0 0 > 0 0 8 r 2"}));
}

TEST(TreeQsm, MatlabFilesOfVersion73AreRead)
{
  const ScratchFile copy("");
  mat_t *from = Mat_Open(sample("skeletons/treeqsm_mat.two_models.mat").c_str(), MAT_ACC_RDONLY);
  mat_t *to = Mat_CreateVer(copy.path.c_str(), nullptr, MAT_FT_MAT73);
  matvar_t *models = Mat_VarReadNext(from);
  const bool is_written = to && Mat_VarWrite(to, models, MAT_COMPRESSION_NONE) == 0;
  Mat_VarFree(models);
  Mat_Close(from);
  Mat_Close(to);
  if (!is_written)
    GTEST_SKIP() << "matio was built without HDF5";
  EXPECT_EQ(shape(read_skeleton(copy.path)), sample_shape());
}

TEST(Bonn, EdgesMayCountFromOne)
{
  const SkeletonFile file = skeleton_from("v 0 0 1\nv 0 0 0\ne 1 2\n", without_radii());
  EXPECT_EQ(file.skeleton.nodes[0].id, 2);
}
} // namespace
} // namespace plant_diffusion::reading
