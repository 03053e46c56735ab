// Tables of nodes and of cylinders: their columns, parents and loose pieces.

#include "figures.h"

namespace plant_diffusion::reading
{
namespace
{
std::string cylinder_heading()
{
  return "id,parent,x0,y0,z0,x1,y1,z1,radius";
}

TEST(Cylinders, OverlappingOnesMakeOneBranchWithOrWithoutItsColumns)
{
  for (const std::string column : {"branch", "branch_position", "note"})
  {
    std::string text = cylinder_heading() + (',' + column + '\n');
    for (int i = 0; i < 5; ++i)
    {
      const double x = i % 2 == 0 ? 0 : 0.3, z = 3 * i, id = i + 1;
      for (const double value : {id, id - 1, x, 0., z, x, 0., z + 4, 0.1})
        text += exact_number(value) + ',';
      text += exact_number(column == "branch" ? 1 : id) + '\n';
    }
    EXPECT_EQ(figures(skeleton_from(text)), "1 1 16.1") << column;
  }
}

TEST(Cylinders, ALateralNearTheEndIsNotTakenForTheNextCylinder)
{
  const SkeletonFile file = skeleton_from(
      cylinder_heading() + "\n1,0,0,0,0,0,0,4,1\n2,1,0,0,3.5,3,0,7.5,0.2\n3,1,0,0,3,0,0,8,1\n");
  EXPECT_EQ(figures(file), "1 2 13");
  EXPECT_EQ(repairs(file), Shape{"closed_gap 1"});
}

TEST(Cylinders, ALooseTwigJoinsTheNearestWoodAndANeighbourStaysAPlant)
{
  const std::string stem = cylinder_heading() + "\n1,0,0,0,0,0,0,10,0.5\n";
  const SkeletonFile twig = skeleton_from(stem + "2,0,1,0,8,2,0,8,0.1\n");
  EXPECT_EQ(figures(twig), "1 2 12");
  EXPECT_EQ(repairs(twig), Shape{"joined_piece 1"});
  EXPECT_TRUE(warns(twig, "nearest wood"));
  EXPECT_EQ(figures(skeleton_from(stem + "2,0,1,0,0.5,1,0,4.5,0.1\n")), "2 2 14");
  // TreeQSM models one tree, so there a small piece is a twig however low it is.
  EXPECT_EQ(figures(skeleton_from(text_of("treeqsm.14_columns.txt") +
                                  "0.01 0.125 0 1 0.5 0 1 0 0 0 3 0 1 0\n")),
            "1 3 7.62");
}

TEST(Cylinders, PiecesThatLostOneParentJoinInTheOrderOfTheirThickness)
{
  const SkeletonFile file =
      skeleton_from(cylinder_heading() + "\n1,0,0,0,0,0,0,4,0.5\n3,2,0,0,6,0,0,9,0.5\n"
                                         "4,2,0.5,0,5.5,3.5,0,5.5,0.1\n5,3,0,0,9,0,0,10,0.5\n");
  EXPECT_EQ(shape(file, false).count("0 0 4 > 0 0 6"), 1);
  EXPECT_EQ(repairs(file), (Shape{"joined_piece 2", "joined_piece 0.707107"}));
}

TEST(Cylinders, ATwigJoinsALimbThatIsLooseItself)
{
  EXPECT_EQ(
      figures(skeleton_from(cylinder_heading() + "\n1,0,0,0,0,0,0,4,0.5\n3,2,0,0,5,0,0,40,0.5\n"
                                                 "4,0,1,0,30,2,0,30,0.1\n")),
      "1 2 42");
}

TEST(Cylinders, TheFootOfATrunkStaysItsRootHoweverShortItIs)
{
  const SkeletonFile file = skeleton_from(
      cylinder_heading() + ",branch_position\n1,0,0,0,0,0,0,1,0.5,1\n3,2,0,0,2,0,0,40,0.5,3\n");
  EXPECT_EQ(figures(file), "1 1 40");
  EXPECT_EQ(file.skeleton.nodes[0].position, Vector3(0, 0, 0));
}

TEST(Cylinders, AModelWithoutItsBaseWarnsAndOneWithoutMostParentsIsRefused)
{
  const SkeletonFile file =
      skeleton_from(cylinder_heading() + "\n2,1,0,0,0,0,0,4,0.1\n3,2,0,0,4,0,0,8,0.1\n");
  EXPECT_TRUE(warns(file, "Cylinder 2 names parent 1"));
  EXPECT_TRUE(refuses(
      [] { skeleton_from(cylinder_heading() + "\n1,7,0,0,0,0,0,4,1\n2,8,0,0,4,0,0,8,1\n"); },
      ":2: error: cylinder 1 names parent 7"));
}

TEST(Cylinders, AnAxisIsScaledToLengthOne)
{
  EXPECT_EQ(repairs(skeleton_from(text_of("treeqsm.unscaled_axis.txt"))),
            Shape{"rescaled_axis 4.5"});
  EXPECT_EQ(figures(skeleton_from(replaced(text_of("table.axes.csv"), "0,0,1,0,0", "0,0,4,0,0"))),
            "1 2 6.5");
}

TEST(Cylinders, MapCoordinatesOfSixDigitsAreRefused)
{
  std::string text;
  for (int i = 0; i < 30; ++i)
    text += "0.06 0.25 412345 " + rounded_number(5612342.5 + 0.12 * i, 6) + ' ' +
            rounded_number(120 + 0.22 * i, 6) + " 0 0.48 0.877 " + std::to_string(i) +
            " 0 1 0 1 0\n";
  EXPECT_TRUE(refuses([&] { skeleton_from(text); }, "only 6 digits"));
}

TEST(Tables, ArchiDartMayNameALateralAsItsOwnParentAndListSeveralPlants)
{
  const std::string text = text_of("table.archidart.txt");
  EXPECT_EQ(shape(skeleton_from(replaced(text, "2\t2\t1\t1", "2\t2\t2\t1"))), sample_shape());
  const std::string two = text + replaced(text.substr(text.find('\n') + 1), "day1", "day2");
  EXPECT_EQ(figures(skeleton_from(two)), "2 4 13");
  SkeletonOptions options;
  options.plant = 2;
  EXPECT_EQ(shape(skeleton_from(two, options)), sample_shape());
}

TEST(Tables, ATitleMayRepeatTheNameOfAColumn)
{
  EXPECT_EQ(
      shape(skeleton_from("root 1 of root 2, branch by branch\n" + text_of("table.cplantbox.txt"))),
      sample_shape());
}

TEST(Tables, ABaseWithoutARowKeepsItsId)
{
  for (const char *name : {"table.treegraph.csv", "treegraph.json"})
    EXPECT_EQ(skeleton_from(text_of(name)).skeleton.nodes[0].id, 9) << name;
}

TEST(Tables, AUnitAtTheEndOfANameCountsAsOneInBrackets)
{
  const auto with = [](const std::string &names)
  { return skeleton_from("id,parent," + names + "\n1,-1,0,0,0,1\n2,1,0,0,50,1\n"); };
  for (const char *radius : {"radius_mm", "Radius (mm)", "radius..mm.", "r [millimetres]"})
  {
    EXPECT_TRUE(warns(with(std::string("x_cm,y_cm,z_cm,") + radius), "scale to 0.1 ")) << radius;
    EXPECT_TRUE(with(std::string("x_mm,y_mm,z_mm,") + radius).warnings.empty()) << radius;
  }
  EXPECT_TRUE(refuses([&] { with("x_m,y_m,z_cm,radius"); }, "have different units"));
  EXPECT_TRUE(refuses([&] { with("x,y,z,radius_max"); }, "there is no radius"));
}
} // namespace
} // namespace plant_diffusion::reading
