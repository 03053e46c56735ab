// What the producers' layouts mean, beyond the one plant that all samples hold.

#include "figures.h"
#include "skeleton/branch_graph.h"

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
  const std::string outwards = "0 1\n1 2\n1 3\n3 4\n", mixed = "0 1\n2 1\n1 3\n3 4\n";
  EXPECT_EQ(root("2", mixed), 0);
  EXPECT_EQ(root("1", outwards), 0);
  // Neither the radii nor the edges tell, or the edges lead from the top.
  EXPECT_EQ(root("1", mixed), 4);
  EXPECT_EQ(root("1", "1 0\n2 1\n1 3\n3 4\n"), 4);
}

TEST(Roots, ThoseOfOnePlantAtOnePointAreOne)
{
  const auto root = [](const std::string &x)
  {
    return "<root><geometry><polyline><point x='0' y='0'/><point x='" + x +
           "' y='4'/></polyline></geometry></root>";
  };
  const SkeletonFile file =
      skeleton_from("<rsml><scene><plant>" + root("0") + root("3") + root("-3") +
                        "</plant><plant>" + root("0") + "</plant></scene></rsml>",
                    without_radii());
  EXPECT_EQ(figures(file), "2 4 18");
  EXPECT_EQ(repairs(file), (Shape{"welded_point 0", "welded_point 0"}));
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
std::string vmtk_file(const std::vector<std::vector<Vector3>> &paths)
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
         "\nSCALARS MaximumInscribedSphereRadius double\nLOOKUP_TABLE default\n" + sizes;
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
    EXPECT_EQ(figures(file).substr(0, 6), "1 4 70");
    EXPECT_EQ(file.skeleton.nodes[0].position, Vector3(0, 0, 0));
  }
  const SkeletonFile coarse =
      skeleton_from(vmtk_file({{{0, 0, 0}, {0, 0, 40}}, {{0, 0, 0}, {0.1, 0, 20}, {10, 0, 20}}}));
  EXPECT_EQ(figures(coarse), "1 2 50");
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
