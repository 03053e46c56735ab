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

std::string ends()
{
  return "x0,y0,z0,x1,y1,z1,radius";
}

Vector3 root_of(const std::string &text)
{
  return skeleton_from(text).skeleton.nodes[0].position;
}

TEST(Bases, TheLowestOrderComesFirstThenTheThickestThenTheHeight)
{
  const std::string roots =
      "branch," + ends() + "\n1,0,0,0,0,0,-12,0.2\n2,1,0,-3,4,0,-3,0.05\n3,-1,0,-7,-4,0,-7,0.05\n";
  EXPECT_EQ(root_of(roots), Vector3(0, 0, 0));
  EXPECT_EQ(figures(skeleton_from(roots)), "1 3 20");
  EXPECT_TRUE(warns(skeleton_from(roots), "Cylinder 1 (line 2) starts one of 3 pieces"));
  EXPECT_EQ(root_of(cylinder_heading() + ",branch_order\n2,1,0,0,1,0,0,5,0.1,0\n3,2,0,0,5,0,0,6,0."
                                         "1,0\n4,3,0,0,6,0,0,9,0.1,0\n6,5,1,0,0,1,0,4,0.3,1\n"),
            Vector3(0, 0, 1));
  // Among pieces of about one thickness, it is the lowest of a shoot and the highest of a root.
  const std::string axis = cylinder_heading() +
                           "\n2,1,0,0,Z1,0,0,Z4,0.15\n3,2,0,0,Z4,0,0,Z7,0.15\n5,4,0,0,Z8,0,0,Z12,0."
                           "2\n6,5,0,0,Z12,0,0,Z14,0.2\n";
  EXPECT_EQ(root_of(replaced(axis, "Z", "")), Vector3(0, 0, 1));
  EXPECT_EQ(root_of(replaced(axis, "Z", "-")), Vector3(0, 0, -1));
  EXPECT_EQ(figures(skeleton_from(replaced(axis, "Z", "-"))), "1 1 13");
}

TEST(Bases, TheRootNodeThatTheWarningOffersChoosesThePiece)
{
  const std::string text = "branch," + ends() + "\n1,0,0,0,0,0,-12,0.1\n2,1,0,-3,4,0,-3,0.2\n";
  EXPECT_TRUE(warns(skeleton_from(text), "Root node: 3 is the start of cylinder 1 (line 2)."));
  SkeletonOptions options;
  options.root_node = 3;
  const SkeletonFile file = skeleton_from(text, options);
  EXPECT_EQ(shape(file, false), (Shape{"root > 0 0 0", "0 0 0 > 0 0 -3", "0 0 -3 > 0 0 -12",
                                       "0 0 -3 > 1 0 -3", "1 0 -3 > 4 0 -3"}));
  EXPECT_FALSE(warns(file, "taken for the root"));
  // A piece that has a marked root is not left loose for the sake of a node in it.
  EXPECT_EQ(figures(skeleton_from(
                cylinder_heading() + "\n1,0,0,0,0,0,0,4,0.1\n3,2,0,0,5,0,0,9,0.1\n", options)),
            "1 1 9");
}

TEST(Bases, ANeighbourUphillStaysAPlant)
{
  const std::string tree =
      "\n1,-1,0,0,0,0,0,3,0.15\n2,1,0,0,3,0,0,10,0.1\n3,1,0,0,3,4.5,0,3,0.04\n";
  const auto with = [&](const std::string &row)
  { return figures(skeleton_from(cylinder_heading() + tree + row)); };
  EXPECT_EQ(with("4,-1,5,0,3,5,0,15,0.2\n"), "2 3 26.5");
  EXPECT_EQ(with("4,-1,5,0,3,5,0,15,0.04\n"), "1 2 27");
  EXPECT_EQ(with("4,-1,5,0,3,5,0,4,0.1\n"), "1 2 16");
}

TEST(Bases, AColumnOfTreesKeepsThemApart)
{
  for (const char *name : {",treeID", ",tree_id"})
  {
    const std::string text =
        cylinder_heading() + name + "\n1,-1,0,0,0,0,0,10,0.5,7\n2,-1,1,0,8,2,0,8,0.1,9\n";
    EXPECT_EQ(figures(skeleton_from(text)), "2 2 11");
    SkeletonOptions options;
    options.plant = 2;
    EXPECT_EQ(figures(skeleton_from(text, options)), "1 1 1");
    // With one number for all, the plants are still the connected components.
    EXPECT_EQ(
        figures(skeleton_from(replaced(text, "1,0,8,2,0,8,0.1,9", "5,0,0,5,0,8,0.5,7"), options)),
        "1 1 8");
  }
}

TEST(Places, DoNotStandInForParentsThatTheyCannotTell)
{
  const std::string apart = "\n0,0,0,0,0,4,1,0\n0,0,3,0,0,8,1,1\n0,0,7,0,0,12,1,2\n";
  EXPECT_TRUE(
      refuses([&] { skeleton_from(ends() + ",parent_cyl" + apart); }, "If \"parent_cyl\" holds"));
  EXPECT_TRUE(refuses([&] { skeleton_from(ends() + ",mother" + apart); },
                      "\"mother\", and 3 of its 3 cylinders start where no other ends"));
  const SkeletonFile file = skeleton_from(ends() + "\n0,0,0,0,0,4,0.1\n0,0,4,0,0,8,0.1\n");
  EXPECT_EQ(figures(file), "1 1 8");
  EXPECT_TRUE(warns(file, "found from their places"));
}

TEST(Places, TheOrderOfABranchsRowsDoesNotMatter)
{
  const std::vector<std::string> meeting = {"0,0,0,0,0,4,0.2,1,1\n", "0,0,4,0,0,8,0.2,1,2\n",
                                            "0,0,8,0,0,12,0.2,1,3\n"},
                                 overlapping = {"0,0,0,0,0,4,0.2,1,1\n", "0,0,3,0,0,8,0.2,1,2\n",
                                                "0,0,7,0,0,12,0.2,1,3\n"};
  const Shape stem = {"root > 0 0 0", "0 0 0 > 0 0 4", "0 0 4 > 0 0 8", "0 0 8 > 0 0 12"};
  std::vector<int> order = {0, 1, 2};
  const auto read = [&](const char *last_column, const std::vector<std::string> &rows)
  {
    return shape(skeleton_from(ends() + ",branch," + last_column + '\n' + rows[order[0]] +
                               rows[order[1]] + rows[order[2]]),
                 false);
  };
  do
  {
    EXPECT_EQ(read("note", meeting), stem);
    EXPECT_EQ(read("position_in_branch", overlapping), stem);
  } while (std::next_permutation(order.begin(), order.end()));
  order = {2, 1, 0};
  EXPECT_EQ(read("note", overlapping), stem);
}

TEST(Places, AComputedEndMeetsARoundedStart)
{
  std::string text = "radius,length,start_x,start_y,start_z,axis_x,axis_y,axis_z\n";
  for (int i = 0; i < 30; ++i)
    text += "0.02,0.1," + rounded_number(0.0577 * i, 4) + ',' + rounded_number(0.0577 * i, 4) +
            ',' + rounded_number(-0.0577 * i, 4) + ",0.577,0.577,-0.577\n";
  EXPECT_EQ(figures(skeleton_from(text)), "1 1 3");
  // A very short sibling is no parent.
  EXPECT_EQ(shape(skeleton_from(ends() + "\n0,0,0,0,0,-100,1\n0,0,0,1,0,0,1\n"), false)
                .count("0 0 0 > 0 0 -100"),
            1);
}

TEST(Cylinders, AnOnlyChildContinuesItsParentHoweverTheyOverlap)
{
  std::string text = cylinder_heading() + '\n';
  int id = 1;
  for (const double overlap : {0., 0.3, 3.5, 1., 2.6, -0.8, 3.9})
  {
    text += std::to_string(id) + ',' + std::to_string(id - 1) + ",0.1,0," +
            exact_number(4 * (id - 1) - overlap) + ",0,0," + std::to_string(4 * id) + ",0.5\n";
    ++id;
  }
  EXPECT_EQ(figures(skeleton_from(text)), "1 1 28");
  // One that ends beside its parent is a lateral, unless it is stout and starts near the end.
  EXPECT_EQ(
      figures(skeleton_from(cylinder_heading() + "\n1,0,0,0,0,0,0,4,0.5\n2,1,0,0,3.2,3,0,4,0.4\n")),
      "1 1 7");
  EXPECT_EQ(
      figures(skeleton_from(cylinder_heading() + "\n1,0,0,0,0,0,0,4,0.5\n2,1,0,0,2,3,0,2,0.1\n")),
      "1 2 7");
  // So is a twig from near the base, however high it reaches.
  EXPECT_EQ(
      figures(skeleton_from(cylinder_heading() + "\n1,0,0,0,0,0,0,4,0.5\n2,1,0,0,1,3,0,5,0.1\n")),
      "1 2 9");
}

TEST(Tables, RowNumbersThatStandInForAnUnknownIdGetAWarning)
{
  const SkeletonFile file =
      skeleton_from(",cyl,parent," + ends() + "\n0,1,0,0,0,0,0,0,9,0.1\n1,2,1,0,0,9,0,0,18,0.1\n");
  ASSERT_EQ(file.warnings.size(), 1U);
  EXPECT_NE(file.warnings[0].find("no column id"), std::string::npos);
}

TEST(Tables, FilteredRowsKeepTheirIdsInTheExtensionOrTheRowNames)
{
  // A stem of five cylinders, of which `kept` are left.
  const auto table =
      [](const std::vector<int> &kept, int extension_shift, std::optional<int> name_shift)
  {
    std::string text = (name_shift ? "\"\"," : "") + ends() + ",parent,extension\n";
    for (const int id : kept)
      text += (name_shift ? std::to_string(id + *name_shift) + ',' : "") + "0,0," +
              std::to_string(id - 1) + ",0,0," + std::to_string(id) + ",0.1," +
              std::to_string(id - 1) + ',' + std::to_string((id + extension_shift) % 6) + '\n';
    return text;
  };
  EXPECT_EQ(figures(skeleton_from(table({2, 3, 4, 5}, 0, {}))), "1 1 4");
  for (const int name_shift : {0, -1}) // R and pandas
  {
    const SkeletonFile file = skeleton_from(table({1, 2, 4, 5}, 1, name_shift));
    EXPECT_EQ(figures(file), "1 1 5");
    EXPECT_EQ(repairs(file), Shape{"joined_piece 1"});
    EXPECT_EQ(file.skeleton.nodes.back().id, 5);
    EXPECT_EQ(figures(skeleton_from(table({5, 3, 1, 2, 4}, 1, name_shift))), "1 1 5");
  }
  // These extensions are true ones, although none is 0.
  EXPECT_EQ(repairs(skeleton_from(table({1, 2, 3, 4}, 1, {}))), Shape{});
  EXPECT_TRUE(refuses(
      [&] {
        skeleton_from(table({1, 2, 4, 5}, 1, {}));
      },
      ":4: error: cylinder 3 is its own ancestor if the parents are numbers of rows, so rows seem "
      "to have been removed"));
}

TEST(Tables, InchesNeedBrackets)
{
  const std::string rows = "\n1,-1,0,0,0,1,3\n2,1,0,0,50,1,3\n";
  EXPECT_TRUE(
      refuses([&] { skeleton_from("id,parent,x,y,z,r_in,r_out" + rows); }, "there is no radius"));
  EXPECT_TRUE(warns(skeleton_from("id,parent,x_cm,y_cm,z_cm,r (in),note" + rows), "scale to 2.54"));
}

TEST(Tables, OnlyAColumnThatIsReadMustBeUnique)
{
  const auto with = [](const std::string &names)
  { return skeleton_from("id,parent,x,y,z," + names + "\n1,-1,0,0,0,1,2,3\n2,1,0,0,50,1,2,3\n"); };
  EXPECT_EQ(figures(with("radius,length_mm,length_px")), "1 1 50");
  EXPECT_EQ(figures(with("radius,diameter_mm,diameter_px")), "1 1 50");
  EXPECT_TRUE(
      refuses([&] { with("note,radius_mm,radius_px"); }, "\"radius_mm\" and \"radius_px\""));
}
} // namespace
} // namespace plant_diffusion::reading
