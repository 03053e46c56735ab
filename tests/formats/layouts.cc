// What the producers' layouts mean, beyond the one plant that all samples hold.

#include "figures.h"
#include "skeleton/branch_graph.h"

#include <map>
#include <sstream>

namespace plant_diffusion::reading
{
namespace
{
std::vector<double> radii(const SkeletonFile &file)
{
  std::vector<double> values;
  values.reserve(file.skeleton.nodes.size());
  for (const SkeletonNode &node : file.skeleton.nodes)
    values.push_back(node.radius);
  return values;
}

const SkeletonNode &node_at(const SkeletonFile &file, const Vector3 &position)
{
  const std::vector<SkeletonNode> &nodes = file.skeleton.nodes;
  return nodes.at(std::find_if(nodes.begin(), nodes.end(),
                               [&](const SkeletonNode &node)
                               { return node.position == position; }) -
                  nodes.begin());
}

TEST(Axes, EveryFileThatHasThemGivesThem)
{
  for (const char *name :
       {"dgf.dumux.dgf", "mtg.mtg", "mtg.form_b.mtg", "mtg.whole_paths.mtg", "npz.npz",
        "rootsys.txt", "rsml.rsml", "table.archi.csv", "table.archidart.txt", "table.cplantbox.txt",
        "table.rtwig_standard.csv", "table.treegraph.csv", "tomatowur.output.csv", "treegraph.json",
        "treeqsm.pytlidar.txt", "treeqsm_mat.variables.mat", "vtk.binary_4.vtk", "vtp.ascii.vtp"})
  {
    const SkeletonFile file =
        read_skeleton(sample(std::string("skeletons/") + name), without_radii());
    const auto axis = [&](double x, double y, double z) { return node_at(file, {x, y, z}).axis; };
    EXPECT_TRUE(axis(0, 0, 2) >= 0 && axis(0, 0, 4) == axis(0, 0, 2)) << name;
    EXPECT_TRUE(axis(1.5, 0, 2) != axis(0, 0, 2) && axis(1.5, 1, 2) == axis(1.5, 0, 2)) << name;
  }
  for (const SkeletonNode &node : skeleton_from(text_of("swc.swc")).skeleton.nodes)
    EXPECT_EQ(node.axis, -1);
}

TEST(Axes, TurnRoundWithTheirEdges)
{
  SkeletonOptions options;
  options.root_node = 4; // the lateral's tip
  const SkeletonFile file = skeleton_from(text_of("table.cplantbox.txt"), options);
  EXPECT_EQ(node_at(file, {0, 0, 2}).axis, node_at(file, {1.5, 0, 2}).axis);
  EXPECT_NE(node_at(file, {0, 0, 2}).axis, node_at(file, {0, 0, 0}).axis);
}

TEST(Roots, AWeepingBranchIsNotTheRoot)
{
  const auto root = [](const std::string &stem_radius, const std::string &edges)
  {
    const std::string text = "ply\nformat ascii 1.0\nelement vertex 5\nproperty float x\n"
                             "property float y\nproperty float z\nproperty float radius\n"
                             "element edge 4\nproperty int vertex1\nproperty int vertex2\n"
                             "end_header\n0 0 0 R\n0 0 4 R\n0 0 8 R\n3 0 4 1\n3 0 -1 1\n";
    return skeleton_from(replaced(text, "R", stem_radius) + edges).skeleton.nodes[0].id;
  };
  const std::string outwards = "0 1\n1 2\n1 3\n3 4\n", mixed = "0 1\n1 2\n3 1\n3 4\n";
  EXPECT_EQ(root("2", mixed), 0);
  EXPECT_EQ(root("1", outwards), 0);
  // Neither the radii nor the edges tell, or the edges lead from the top; but the shape does.
  EXPECT_EQ(root("1", mixed), 0);
  EXPECT_EQ(root("1", "1 0\n2 1\n1 3\n3 4\n"), 0);
}

TEST(Roots, WithoutRadiiTwoSignsMakeTheRootAndOneAWarning)
{
  const std::string stem = "v 0 0 0\nv 0 0 4\n", weeping = stem + "v 0 0 8\nv 3 0 6\nv 4 0 -1\n",
                    arch = stem + "v 1 0 6\nv 3 0 6\nv 4 0 -1\n",
                    // The stem forks flat, and so looks like another hanging branch.
      flat = stem + "v 3 0 5\nv 4 0 -1\nv -3 0 5\n";
  const std::string taken = "Node 1 was taken and not the lowest node, 5";
  for (const auto &[text, root, warning] : std::vector<std::tuple<std::string, int, std::string>>{
           {arch + "l 1 2 3 4 5\n", 1, taken},
           {weeping + "v 6 0 5\nv 7 0 2\nl 1 2 3\nl 2 4 5\nl 4 6 7\n", 1, taken},
           {weeping + "v -3 0 6\nv -4 0 1\nl 1 2 3\nl 4 2\nl 4 5\nl 2 6 7\n", 1, taken},
           {flat + "l 1 2\nl 3 2\nl 3 4\nl 2 5\n", 4, "4, was taken. Node 1 is the foot"},
           // All edges lead to the lowest node, as they do where each names a child and its parent.
           {weeping + "l 1 2 4 5\nl 3 2\n", 5, "5, was taken. Node 1 is the foot"},
           // The edges start at the tip of a branch that hangs almost to the ground.
           {replaced(weeping, "-1", "1") + "l 5 4 2 1\nl 2 3\n", 1,
            "1, was taken. Node 5 is the end"},
           {replaced(weeping, "-1", "1") + "l 1 2 3\nl 2 4 5\n", 1, ""}})
  {
    const SkeletonFile file = skeleton_from(text, without_radii(), "plant.obj");
    EXPECT_EQ(file.skeleton.nodes[0].id, root) << text;
    EXPECT_TRUE(warning.empty() ? file.warnings.empty()
                                : warns(file, warning) && warns(file, "Skeleton/Root node"))
        << text;
  }
}

/// A straight root of RSML from x = `start` and y = 0.
std::string rsml_root(double start, double x, double y, const std::string &content = "")
{
  return "<root><geometry><polyline><point x='" + exact_number(start) + "' y='0'/><point x='" +
         exact_number(x) + "' y='" + exact_number(y) + "'/></polyline></geometry>" + content +
         "</root>";
}

std::string rsml_radius(double radius)
{
  return "<properties><radius value='" + exact_number(radius) + "'/></properties>";
}

SkeletonFile rsml_plant(const std::string &roots, const SkeletonOptions &options = {})
{
  return skeleton_from("<rsml><scene><plant>" + roots + "</plant></scene></rsml>", options);
}

/// Of the branches at the root, by the x of their ends.
std::map<double, int> first_orders(const SkeletonFile &file)
{
  std::map<double, int> orders;
  for (const Branch &branch : make_branch_graph(file.skeleton).branches)
    if (branch.parent < 0)
      orders[file.skeleton.nodes[branch.last_node].position.x()] = branch.order;
  return orders;
}

TEST(Roots, ThoseOfOnePlantAtOnePointAreOne)
{
  const SkeletonFile file =
      rsml_plant(rsml_root(0, 0, 4) + rsml_root(0, 3, 4) + rsml_root(0, -3, 4) + "</plant><plant>" +
                     rsml_root(0, 0, 4),
                 without_radii());
  EXPECT_EQ(figures(file), "2 4 18");
  EXPECT_EQ(repairs(file), (Shape{"welded_point 0", "welded_point 0"}));
}

TEST(Roots, SoAreThoseThatStartWellWithinEachOthersRadius)
{
  const auto three = [](double gap, double radius)
  {
    return rsml_root(0, 0, 40, rsml_radius(1)) + rsml_root(gap, 30, 40, rsml_radius(radius)) +
           rsml_root(-gap, -30, 40, rsml_radius(radius));
  };
  const SkeletonFile file = rsml_plant(three(0.125, 1));
  EXPECT_EQ(figures(file), "1 3 140");
  EXPECT_EQ(repairs(file), (Shape{"welded_point 0.125", "welded_point 0.125"}));
  EXPECT_EQ(figures(rsml_plant(three(1, 1)))[0], '3');
  EXPECT_EQ(figures(rsml_plant(three(0.125, 0.1)))[0], '3');
  EXPECT_EQ(figures(rsml_plant(rsml_root(0, 0, 40, rsml_radius(1)) + "</plant><plant>" +
                               rsml_root(0.125, 30, 40, rsml_radius(1))))[0],
            '2');
  SkeletonOptions options;
  options.radius_scale = 0.1;
  EXPECT_EQ(figures(rsml_plant(three(0.125, 1), options))[0], '3');
}

TEST(Axes, ALateralAtItsParentsFirstPointStaysALateral)
{
  const std::string main =
      rsml_root(0, 0, 20, rsml_radius(1) + rsml_root(0, 30, 30, rsml_radius(1.1)));
  const SkeletonFile file = rsml_plant(main);
  EXPECT_EQ(first_orders(file), (std::map<double, int>{{0, 0}, {30, 1}}));
  EXPECT_EQ(file.skeleton.nodes[axis_children(SkeletonTree(file.skeleton), {})[0]].position,
            Vector3(0, 20, 0));
  const std::string seminal = rsml_root(0, -20, 20, rsml_radius(1));
  for (const std::string &roots : {main + seminal, seminal + main})
    EXPECT_EQ(first_orders(rsml_plant(roots)), (std::map<double, int>{{-20, 0}, {0, 0}, {30, 1}}));
}

TEST(Roots, OnlyTheTwoPointsOfASomaAreDropped)
{
  const std::string text = text_of("swc.soma.swc");
  EXPECT_EQ(repairs(skeleton_from(text)).count("dropped_soma_point 0.25"), 2);
  EXPECT_EQ(figures(skeleton_from(replaced(text, "0 -0.25 0", "0 -3.25 0"))), "1 4 10");
}

TEST(Mtg, ASuccessorMayBeOfAnotherClassOfItsScale)
{
  const SkeletonFile file = skeleton_from(
      "CLASSES:\nU\t1\nI\t1\nE\t2\nMTG:\nTOPO\t\tXX\tYY\tZZ\n/U1\n\t/E1\t0\t0\t0\n\t^<E2\t0\t0\t1\n"
      "^<I2\n\t/E1\t0\t0\t2\n^<U3/E1\t\t0\t0\t3\n",
      without_radii());
  EXPECT_EQ(figures(file), "1 1 3");
}

TEST(Mtg, AStemCarriesOnAfterLateralsInItsOwnColumn)
{
  const SkeletonFile file = skeleton_from("MTG:\nTOPO\t\tXX\tYY\tZZ\n/B1/S1\t\t0\t0\t0\n^+B2\n"
                                          "\t/S1\t1\t0\t0\n^+B3\n\t/S1\t0\t1\t0\n^<S2\t\t0\t0\t1\n",
                                          without_radii());
  EXPECT_EQ(figures(file), "1 3 3");
}

TEST(Mtg, LateralsWithOneLabelAreNotOneEntity)
{
  const SkeletonFile file = skeleton_from("MTG:\nTOPO\t\tXX\tYY\tZZ\n/U1/E1\t\t0\t0\t0\n"
                                          "\t+U1/E1\t1\t0\t0\n\t+U1/E1\t0\t1\t0\n\t^<E2\t0\t2\t0\n",
                                          without_radii());
  EXPECT_EQ(figures(file), "1 2 3");
}

TEST(Rsml, AFunctionHasADomainAndAnOrigin)
{
  const auto with = [](const std::string &attributes, const std::string &samples)
  {
    return radii(skeleton_from(
        "<rsml><scene><plant><root><geometry><polyline><point x='0' y='0'/><point x='0' y='2'/>"
        "<point x='0' y='4'/><point x='0' y='24'/></polyline></geometry><functions>"
        "<function name='radius' " +
        attributes + '>' + samples + "</function></functions></root></plant></scene></rsml>"));
  };
  const std::string two = "<sample value='4'/><sample value='3'/>",
                    four = two + "<sample value='2'/><sample value='1'/>";
  using Values = std::vector<double>;
  EXPECT_EQ(with("domain='polyline'", four), (Values{4, 3, 2, 1}));
  EXPECT_EQ(with("domain='polyline'", two), (Values{4, 3, 3, 3}));
  EXPECT_EQ(with("domain='uniform'", four), (Values{4, 3.75, 3.5, 1}));
  EXPECT_EQ(with("domain='uniform' origin='tip'", four), (Values{1, 1.25, 1.5, 4}));
  EXPECT_EQ(with("domain='length' origin='tip'",
                 "<sample position='0' value='1'/><sample position='32' value='5'/>"),
            (Values{4, 3.75, 3.5, 1}));
}

/// A legacy VTK file of paths with the radius 1, each a list of points.
std::string vmtk_file(const std::vector<std::vector<Vector3>> &paths,
                      const std::string &array = "MaximumInscribedSphereRadius")
{
  std::string points, lines, sizes;
  std::size_t n = 0;
  for (const std::vector<Vector3> &path : paths)
  {
    lines += std::to_string(path.size());
    for (const Vector3 &p : path)
    {
      points += exact_number(p.x()) + ' ' + exact_number(p.y()) + ' ' + exact_number(p.z()) + '\n';
      lines += ' ' + std::to_string(n++);
      sizes += "1\n";
    }
    lines += '\n';
  }
  return "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS " + std::to_string(n) +
         " double\n" + points + "LINES " + std::to_string(paths.size()) + ' ' +
         std::to_string(n + paths.size()) + '\n' + lines + "POINT_DATA " + std::to_string(n) +
         "\nSCALARS " + array + " double\nLOOKUP_TABLE default\n" + sizes;
}

TEST(Vmtk, PathsShareTheirStretchesHoweverTheyAreSampledDirectedOrCut)
{
  // A trunk of 40 along z, which each further path leaves for 10 along x.
  std::vector<std::vector<Vector3>> paths, reversed, cut;
  for (const auto &[height, step] : {std::pair{40, 0.5}, {10, 0.4}, {30, 0.625}, {20, 0.25}})
  {
    std::vector<Vector3> &path = paths.emplace_back();
    const int n_steps = int(std::round((height == 40 ? 40 : height + 10) / step));
    for (int i = 0; i <= n_steps; ++i)
      path.emplace_back(std::max(i * step - height, 0.0), height == 40 ? 0 : 0.05 * std::sin(i),
                        std::min<double>(i * step, height));
    reversed.emplace_back(path.rbegin(), path.rend());
    cut.emplace_back(path.begin(), path.begin() + n_steps / 3 + 1);
    cut.emplace_back(path.begin() + n_steps / 3, path.end());
  }
  for (const auto &form : {paths, reversed, cut})
  {
    const SkeletonFile file = skeleton_from(vmtk_file(form));
    EXPECT_EQ(shape(skeleton_from(vmtk_file(form, "Radius"))), shape(file));
    EXPECT_EQ(figures(file).substr(0, 6), "1 4 70");
    EXPECT_EQ(file.skeleton.nodes[0].position, Vector3(0, 0, 0));
  }
  const SkeletonFile coarse =
      skeleton_from(vmtk_file({{{0, 0, 0}, {0, 0, 40}}, {{0, 0, 0}, {0.1, 0, 20}, {10, 0, 20}}}));
  EXPECT_EQ(figures(coarse), "1 2 50");
}

/// Steps `first` to `last` of a path that turns to one side by 30 degrees after 60 of its 120.
std::vector<Vector3> arm(int side, int first = 0, int last = 120)
{
  constexpr double step = 0.125;
  std::vector<Vector3> points;
  for (int i = first; i <= last; ++i)
  {
    const double beyond = step * std::max(i - 60, 0);
    points.emplace_back(side * beyond / 2, 0, step * std::min(i, 60) + beyond * std::sqrt(0.75));
  }
  return points;
}

TEST(Vmtk, APathMayBeCutAnywhereAroundItsFork)
{
  const std::string whole = figures(skeleton_from(vmtk_file({arm(1), arm(-1)})));
  EXPECT_EQ(whole, "1 2 22.5");
  for (int cut = 54; cut < 76; ++cut)
  {
    std::vector<std::vector<Vector3>> cells;
    for (const int side : {1, -1})
      for (const auto &[first, last] : {std::pair{0, 52}, {52, cut}, {cut, 120}})
        cells.push_back(arm(side, first, last));
    EXPECT_EQ(figures(skeleton_from(vmtk_file(cells))), whole) << cut;
    std::reverse(cells.begin(), cells.end());
    EXPECT_EQ(figures(skeleton_from(vmtk_file(cells))), whole) << cut;
    for (std::vector<Vector3> &cell : cells)
      std::reverse(cell.begin(), cell.end());
    EXPECT_EQ(figures(skeleton_from(vmtk_file(cells))), whole) << cut;
  }
  std::vector<Vector3> inwards = arm(1);
  std::reverse(inwards.begin(), inwards.end());
  EXPECT_EQ(figures(skeleton_from(vmtk_file({inwards, arm(-1)}))), whole);
}

TEST(Vtk, PathsNeedNotStartAtTheVerySamePoint)
{
  std::vector<Vector3> shifted = arm(-1);
  for (Vector3 &point : shifted)
    point.y() -= 0.001;
  EXPECT_EQ(figures(skeleton_from(vmtk_file({arm(1), shifted}, "Radius"))), "1 2 22.5");
}

TEST(Vtk, BranchesThatOnlyShareAnEndAreNoPaths)
{
  const SkeletonFile file =
      skeleton_from(vmtk_file({arm(1, 0, 60), arm(1, 60), arm(-1, 60)}, "Radius"));
  EXPECT_EQ(repairs(file), (Shape{"welded_point 0", "welded_point 0"}));
  EXPECT_GE(file.skeleton.nodes.back().axis, 0);
}

TEST(Vtk, ArraysOfStringsAreSkipped)
{
  const std::string field = "FIELD FieldData 1\nnotes 1 3 string\n";
  const auto with = [&](const std::string &name, const std::string &strings)
  {
    std::ostringstream bytes;
    bytes << std::ifstream(sample("skeletons/" + name), std::ios::binary).rdbuf();
    return replaced(bytes.str(), "POLYDATA\n", "POLYDATA\n" + field + strings);
  };
  EXPECT_EQ(shape(skeleton_from(with("vtk.vmtk_ascii.vtk", "LPS\n\nPOINTS\n\n"))), sample_shape());
  // Of 3, 0 and 257 bytes.
  const std::string binary = "\xC3LPS\xC0\x81\x01" + std::string(257, '\n') + '\n';
  EXPECT_EQ(shape(skeleton_from(with("vtk.binary_4.vtk", binary))), sample_shape());
  EXPECT_THROW(skeleton_from(with("vtk.binary_4.vtk", "\x7F\xFF\xFF\xFF")), InputError);
}

TEST(Dgf, TheThicknessIsTakenByItsNameAndUnit)
{
  const auto with = [](const std::string &names, const std::string &values)
  {
    return skeleton_from("DGF\nVertex\n0 0 0\n0 0 1\n#\nSimplex\nparameters " + names + "\n0 1 " +
                         values + "\n#\n");
  };
  for (const auto &[names, values] : std::vector<std::pair<std::string, std::string>>{
           {"2: length [m], radius [cm]", "1 5"},
           {"2: length [cm], radius [mm]", "100 50"},
           {"2: length [cm], radius", "100 5"},
           {"2: length, radius [cm]", "1 5"},
           {"2 # id0, id1, length[cm], diameter[mm]", "100 100"},
           {"5: order, brnID, surf [cm2], length [cm], diameter [cm]", "0 1 1 100 10"}})
  {
    const SkeletonFile file = with(names, values);
    EXPECT_DOUBLE_EQ(file.skeleton.nodes[1].radius, 0.05) << names;
    EXPECT_EQ(warns(file, "taken to be in metres"), names == "2: length, radius [cm]") << names;
  }
  EXPECT_TRUE(refuses([&] { with("5: order, brnID, surf, length, age", "0 1 1 100 10"); },
                      "there is no radius"));
}

TEST(Dgf, NamedParametersAreFoundAndUnknownOnesAreNotGuessed)
{
  const std::string start = "DGF\nVertex\n0 0 0\n0 0 1\n#\nSimplex\n";
  EXPECT_EQ(radii(skeleton_from(start + "parameters 2: order, radius [mm]\n0 1 0 50\n#\n")),
            (std::vector<double>{0.05, 0.05}));
  EXPECT_TRUE(refuses([&] { skeleton_from(start + "parameters 5\n0 1 0 1 2 3 4\n#\n"); },
                      ":8: error: the segments' parameters are not DuMux's"));
  EXPECT_TRUE(refuses([&] { skeleton_from(start + "0 1 0\n#\n"); }, "has 3 vertices"));
  EXPECT_TRUE(refuses([&] { skeleton_from(start + "0 1\n"); }, "does not end with #"));
}

TEST(Unknown, AFileIsToldWhatWasSeenInIt)
{
  const std::string wide = "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15\n";
  for (const auto &[content, message] : std::vector<std::pair<std::string, std::string>>{
           {wide + wide, "not recognized: it has rows of 15 values and no heading, first \"1\""},
           {"0.5 1.5 2.5 9 9 9 1\n", "not recognized: it has rows of 7 values"},
           {"from to u v w d kind\n1 0 0 0 0 1 -1\n2 0 0 0 9 1 1\n", "below \"from\", \"to\""},
           {"<svg width='1'>\n1 2 3 4\n</svg>\n", "it begins with \"<svg width='1'>\""},
           {"{\"nodes\": [], \"links\": []}", "JSON with the members \"nodes\", \"links\""},
           {"# Created by Octave\n# name: P\n# type: matrix\n# rows: 1\n# columns: 2\n 1 2\n",
            "the file holds \"P\" (1 x 2)"},
           {replaced(text_of("rootsys.txt"), "records:\n 5", "records:\n 6"), "5 of the 6"},
           {replaced(text_of("rootsys.txt"), "records:\n 5", "records:\n 4"), "more segments"}})
    EXPECT_TRUE(refuses([&content = content] { skeleton_from(content); }, message)) << message;
  EXPECT_TRUE(refuses([] { skeleton_from("id,mother,x,y,z\n1,0,0,0,0\n", {}, "plant.csv"); },
                      "no column parent, only \"id\", \"mother\""));
}
} // namespace
} // namespace plant_diffusion::reading
