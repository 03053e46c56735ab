"""Single runs from a skeleton or a scan to their files."""

import math
import re
import unittest
import xml.etree.ElementTree as xml

from program import FORK, TUBE, ProgramTest, contents, read_rows


def tube_scan(radius):
    angles = [2 * math.pi * k / 24 for k in range(24)]
    return "".join(f"{radius * math.cos(a + z)} {radius * math.sin(a + z)} {z / 4}\n"
                   for z in range(81) for a in angles)


class Runs(ProgramTest):
    def test_tube_has_the_exact_solution(self):
        self.run_with({"Skeleton/File": "tube.swc", "Diffusion/Leaf flux": 2})
        summary = self.summary()
        # c = 1 - 2 z lies in the finite element space, so only the solver's tolerance remains.
        self.assertAlmostEqual(summary["solver"]["min_concentration"], -39, delta=1e-4)
        # A polygon of 16 sides has 2.6% less area than its circle.
        self.assertAlmostEqual(summary["flux"]["root"] / (2 * 0.75 * math.pi), 1, delta=0.03)
        for stage in "mesh", "triangulation", "assembly", "solve", "output":
            self.assertTrue(0 < summary["seconds"][stage] < summary["seconds"]["total"], stage)
        self.assertIn("iteration", (self.output / "log.txt").read_text())
        self.assertFalse((self.output / "mesh.vtu").exists())

    def test_more_ranks_than_cells_can_refine(self):
        self.run_with({"Skeleton/File": "tube.swc", "Mesh/Circumferential vertices": 8,
                       "Mesh/Radial vertices": 2, "Mesh/Axial spacing": 100,
                       "Mesh/Adaptive refinements": 1, "Diffusion/Polynomial degree": 2,
                       "Diffusion/Leaf flux": 2}, ranks=9)
        summary = self.summary()
        self.assertEqual(summary["mesh"]["cells"], 8)
        self.assertAlmostEqual(summary["solver"]["min_concentration"], -39, delta=1e-4)

    def test_three_ranks_agree_with_one(self):
        self.run_with({"Skeleton/File": "fork.swc"})
        one = self.summary()
        self.call("params.prm", ranks=3)
        three = self.summary()
        self.assertEqual(three["ranks"], 3)
        self.assertEqual(three["mesh"]["cells"], one["mesh"]["cells"])
        for name, value in one["mesh"]["scaled_jacobian"].items():
            self.assertAlmostEqual(three["mesh"]["scaled_jacobian"][name], value, places=10)
        for group, name in ("flux", "root"), ("solver", "min_concentration"):
            self.assertAlmostEqual(three[group][name] / one[group][name], 1, places=5)

    def test_a_run_replaces_all_earlier_results_and_no_other_file(self):
        self.run_with({"Skeleton/File": "fork.swc", "Growth/Stages": 2}, "--mesh-only", ranks=3)
        self.write("output/notes.txt", "mine")
        self.write("output/stage-001/picture.png", "mine")
        self.run_with({"Skeleton/File": "tube.swc", "Output/Formats": "MSH; ply"}, "--mesh-only")
        self.assertEqual(
            {name for name in contents(self.output) if not name.startswith(".")},
            {"log.txt", "mesh.msh", "mesh.ply", "mesh.vtu", "parameters-given.prm",
             "parameters-used.prm", "repairs.csv", "report.html", "summary.json", "notes.txt",
             "stage-001/picture.png", "thumbnail.png"})
        self.assertNotIn("flux", self.summary())

    def test_the_parameters_as_used_repeat_the_run(self):
        self.run_with({"Skeleton/File": "fork.swc", "Output/Directory": '"output/run #1"'},
                      "--mesh-only", "--set", "Mesh/Axial spacing=0.7123456789")
        folder = self.output / "run #1"
        mesh = (folder / "mesh.vtu").read_bytes()
        (folder / "mesh.vtu").unlink()
        self.call("--mesh-only", folder / "parameters-used.prm")
        self.assertEqual((folder / "mesh.vtu").read_bytes(), mesh)

    def test_a_solve_that_does_not_converge_gives_no_field(self):
        self.run_with({"Skeleton/File": "fork.swc"})
        done = self.run_with({"Skeleton/File": "fork.swc", "Solver/Maximum iterations": 1},
                             ranks=3, status=4)
        self.assert_one_error(done, "params.prm:5", "did not converge")
        self.assertEqual(self.summary()["status"], "not_converged")
        self.assertNotIn("flux", self.summary())
        self.assertEqual(list(self.output.glob("solution*")), [])

    def test_an_invalid_mesh_is_shown_and_never_solved_or_exported(self):
        # Doubles near 1e11 lie 1.5e-5 apart, so sections that are closer fall on each other.
        self.write("far.swc", "1 0 0 0 1e11 1 -1\n77 0 0 0 100000000000.01 1 1\n")
        settings = {"Skeleton/File": "far.swc", "Mesh/Axial spacing": 1e-5, "Output/Formats": "inp"}
        done = self.run_with(settings, ranks=3, status=3)
        self.assert_one_error(done, "far.swc:1", "invalid cells, near .* 77")
        self.assertEqual(self.summary()["mesh"]["invalid_nodes"], [77])
        self.assertNotIn("solver", self.summary())
        self.assertNotIn("fidelity", self.summary())
        self.assertEqual([path.name for path in self.output.glob("mesh.*")], ["mesh.vtu"])

    def test_repairs_are_listed_or_refused(self):
        self.write("fork.swc", FORK + "6 0 12 0 32 1 4\n7 0 20 0 40 1 6\n")
        done = self.run_with({"Skeleton/File": "fork.swc"}, "--mesh-only")
        rows = read_rows(self.output / "repairs.csv")
        self.assertIn("6", [row["node"] for row in rows])
        self.assertEqual(self.summary()["repairs"]["count"], len(rows))
        self.assertIn(rows[0]["kind"], done.stdout)
        done = self.run_with({"Skeleton/File": "fork.swc", "Skeleton/Strict": "yes"}, status=2)
        self.assert_one_error(done, "params.prm:5", rows[0]["kind"])

    def test_crossings_are_reported_but_are_not_repairs(self):
        self.write("cross.swc", "1 0 0 0 0 1 -1\n2 0 0 0 20 1 1\n"
                                "3 0 -10 0 10 1 -1\n4 0 10 0 10 1 3\n")
        self.run_with({"Skeleton/File": "cross.swc", "Skeleton/Strict": "true"}, "--mesh-only")
        self.assertEqual(self.summary()["repairs"], {"count": 0, "by_kind": {}, "crossings": 1})
        self.assertEqual(read_rows(self.output / "repairs.csv")[0]["kind"], "branches_cross")
        sections = dict(re.findall(r'<section id="(\w+)">(.*?)</section>',
                                   (self.output / "report.html").read_text(), re.DOTALL))
        self.assertIn("needed none", sections["repairs"])
        self.assertIn("branches_cross", sections["overlaps"])

    def test_collisions_are_reported_but_are_not_repairs(self):
        self.write("pair.swc", "1 0 0 0 0 1 -1\n2 0 0 0 14.5 1 1\n3 0 11.6 0 17.6 0.3 2\n"
                               "4 0 0 0 15.5 1 2\n5 0 11.6 0 12.4 0.3 4\n6 0 0 0 30 1 4\n")
        done = self.run_with({"Skeleton/File": "pair.swc"}, "--mesh-only")
        rows = read_rows(self.output / "repairs.csv")
        kinds = [row["kind"] for row in rows]
        self.assertEqual({row["node"] for row in rows if row["kind"] == "lateral_collides"},
                         {"3", "5"})
        self.assertIn("at the base of 2 laterals", done.stdout + done.stderr)
        repairs = self.summary()["repairs"]
        self.assertNotIn("lateral_collides", repairs["by_kind"])
        self.assertEqual(repairs["crossings"], kinds.count("branches_cross"))

    def test_a_true_mesh_has_figures_and_no_warning(self):
        done = self.run_with({"Skeleton/File": "fork.swc"}, "--mesh-only")
        self.assertNotIn("warning", done.stdout)
        fidelity = self.summary()["fidelity"]
        # One arm counts from where it comes out of the other, a radius from the node. That place is
        # found to half a radius, and the fork's blend may cut off another radius.
        length = 20 + 2 * math.hypot(12, 12) - 1
        self.assertAlmostEqual(fidelity["length"]["skeleton"], length, delta=0.5)
        self.assertAlmostEqual(fidelity["length"]["mesh"], length, delta=1.5)
        self.assertAlmostEqual(fidelity["volume"]["mesh"] / fidelity["length"]["mesh"], math.pi,
                               delta=0.1)
        self.assertAlmostEqual(fidelity["neck"], 1, delta=0.1)
        self.assertEqual(fidelity["findings"], {"count": 0, "by_kind": {}})
        self.assertIn("within all limits", (self.output / "report.html").read_text())

    def test_findings_warn_on_any_number_of_ranks_and_are_never_refused(self):
        # One layer of cells cannot lead from the whole wall into hairs that are 500 times thinner.
        self.write("hairs.swc", TUBE + "4 0 5 0 12 0.002 2\n5 0 -5 0 12 0.002 2\n")
        settings = {"Skeleton/File": "hairs.swc", "Skeleton/Strict": "true",
                    "Mesh/Target quality": 0.6, "Mesh/Circumferential vertices": 8,
                    "Mesh/Radial vertices": 2, "Volume/Inner radius ratio": 0.001}
        results = []
        for ranks in 1, 3:
            done = self.run_with(settings, "--mesh-only", ranks=ranks)
            self.assertRegex(done.stdout, "warning: .*Target quality.*poor_cells")
            results.append((self.summary()["fidelity"], read_rows(self.output / "repairs.csv")))
        self.assertEqual(*results)
        fidelity, rows = results[0]
        self.assertEqual(fidelity["findings"]["count"], len(rows))
        self.assertEqual(self.summary()["repairs"]["count"], 0)
        worst = min(float(row["size"]) for row in rows if row["kind"] == "poor_cells")
        self.assertAlmostEqual(worst, self.summary()["mesh"]["scaled_jacobian"]["min"], places=4)
        self.assertIn("Outside the limits", (self.output / "report.html").read_text())

    def test_growth_writes_a_series(self):
        self.run_with({"Skeleton/File": "fork.swc", "Growth/Stages": 3})
        for series in "growth.pvd", "solution.pvd":
            files = [data.get("file") for data in xml.parse(self.output / series).iter("DataSet")]
            self.assertEqual([(self.output / name).is_file() for name in files], [True] * 3)
        cells = [self.summary(f"stage-00{k}")["mesh"]["cells"] for k in range(3)]
        self.assertTrue(cells[0] < cells[1] < cells[2], cells)
        self.assertEqual([stage["mesh"]["cells"] for stage in self.summary()["stages"]], cells)
        lengths = [stage["fidelity"]["length"] for stage in self.summary()["stages"]]
        self.assertTrue(lengths[0]["mesh"] < lengths[1]["mesh"] < lengths[2]["mesh"], lengths)
        for length in lengths:
            self.assertAlmostEqual(length["mesh"] / length["skeleton"], 1, delta=0.1)

    def test_a_cloud_replaces_the_radii_unless_they_are_kept(self):
        self.write("scan.xyz", tube_scan(1.5))
        settings = {"Skeleton/File": "tube.swc", "Skeleton/Point cloud": "scan.xyz"}
        # The sides of a polygon of 16 lie up to 2% of the radius inside its circle.
        self.run_with(settings, "--mesh-only")
        self.assertLess(self.summary()["reconstruction_error"]["mean"], 0.03)
        self.run_with(settings | {"Cloud/Radii": "keep"}, "--mesh-only")
        self.assertAlmostEqual(self.summary()["reconstruction_error"]["mean"], 0.5, delta=0.03)

    def test_an_extracted_skeleton_can_be_run_from_where_it_was_written(self):
        self.write("scan.xyz", tube_scan(1.5))
        settings = {"Skeleton/Point cloud": "scan.xyz", "Skeleton/Scale": 10}
        self.run_with(settings, "--mesh-only", ranks=3)
        error = self.summary()["reconstruction_error"]["mean"]
        skeleton = (self.output / "skeleton.swc").read_text() + "# corrected\n"
        self.write("output/skeleton.swc", skeleton)

        settings["Skeleton/File"] = "output/skeleton.swc"
        self.run_with(settings, "--mesh-only")
        self.assertTrue((self.output / "skeleton-measured.swc").exists())
        self.run_with(settings | {"Cloud/Radii": "keep"}, "--mesh-only")
        self.assertAlmostEqual(self.summary()["reconstruction_error"]["mean"] / error, 1, places=2)
        self.assertEqual((self.output / "skeleton.swc").read_text(), skeleton)


if __name__ == "__main__":
    unittest.main()
