"""Slips that nobody is there to see are refused before the work, or warned of in every result."""

import re
import resource
import unittest

from program import REPOSITORY, ProgramTest, read_rows

TOMATO = REPOSITORY / "meshes/tomato.swc"

# Each list of settings leaves its last key without effect.
UNUSED = [
    {"Diffusion/Leaf value": 0.9},
    {"Diffusion/Leaf value": 0},
    {"Diffusion/Leaf condition": "value", "Diffusion/Leaf flux": 2},
    {"Diffusion/Root flux": 1},
    {"Diffusion/Wall ambient value": 1},
    {"Mesh/Adaptive fraction": 0.5},
    {"Cloud/Resolution": 1},
    {"Skeleton/Radius": 1, "Skeleton/Radius scale": 2},
    {"Centerline/Main stem tip": 3},
    {"Centerline/Maximum control points": 9},
    {"Output/Gmsh version": 2.2},
    {"Output/PLY faces": "triangles"},
    {"Output/Export origin": "automatic"},
    {"Output/Formats": "inp", "Output/Export origin": "automatic", "Output/Export origin x": 1},
    {"Sweep/Ranks per case": 2},
]


class Slips(ProgramTest):
    def refused(self, settings, place, cause, **options):
        """By the run and by --validate, in the same words."""
        done = self.run_with(settings, status=2, **options)
        self.assert_one_error(done, place, cause)
        self.assertFalse(self.output.exists())
        self.assertEqual(self.call("params.prm", "--validate", status=2, **options).stderr,
                         done.stderr)
        return done.stderr

    def test_a_run_beyond_the_machines_memory_is_refused(self):
        settings = {"Skeleton/File": TOMATO, "Limits/Cells": "1e15"}
        self.refused(settings | {"Mesh/Refinements": 7}, "params.prm:8", "million cells and .* GB")
        self.refused(settings | {"Mesh/Axial spacing": 1e-7}, "params.prm:8|tomato.swc:1", "GB")

    def test_the_remedy_names_the_most_refinements_that_fit(self):
        settings = {"Skeleton/File": "fork.swc", "Limits/Memory": 300, "Mesh/Refinements": 5}
        error = self.refused(settings, "params.prm:8", "Limits/Memory allows 0.31 GB")
        most = int(re.search(r"Refinements to (\d)", error)[1])
        done = self.run_with(settings | {"Mesh/Refinements": most}, "--validate")
        self.assertRegex(done.stdout, r"estimate .* \d+ cells and 0\.\d+ GB")
        self.run_with(settings | {"Mesh/Refinements": most + 1}, "--validate", status=2)
        self.run_with(settings, "--mesh-only")

    def test_a_limit_of_the_process_counts(self):
        def limit_memory():
            resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))

        self.refused({"Skeleton/File": TOMATO, "Mesh/Refinements": 3}, "params.prm:5",
                     "allows [0-4](\\.\\d)? GB", preexec_fn=limit_memory)

    def test_a_case_too_large_for_its_share_of_the_memory_gets_all_ranks(self):
        settings = {"Skeleton/File": "tube.swc", "Mesh/Axial spacing": 0.02}
        estimate = re.search(r"and (\S+) GB", self.run_with(settings, "--validate").stdout)[1]
        self.run_with(settings | {"Mesh/Axial spacing": "{0.02|5}",
                                  "Limits/Memory": round(1800 * float(estimate))}, ranks=2)
        self.assertEqual([row["ranks"] for row in read_rows(self.output / "sweep.csv")], ["2", "1"])

    def test_validate_refuses_what_shows_only_in_the_mesh(self):
        self.write("buried.swc", "1 0 0 0 0 1 -1\n2 0 0 0 10 1 1\n3 0 0 0 20 1 2\n"
                                 "4 0 0.3 0 10 0.1 2\n")
        self.refused({"Skeleton/File": "buried.swc", "Skeleton/Strict": "true"}, "params.prm:5",
                     "buried_twig_dropped")

    def test_growth_is_refused_before_its_first_stage(self):
        settings = {"Skeleton/File": "fork.swc", "Growth/Stages": 3}
        self.refused(settings | {"Centerline/Main stem tip": 5,
                                 "Centerline/Strategy": "hierarchical"},
                     "params.prm:8", "not grown in the first stage")
        for slip in {"Mesh/Refinements": 8}, {"Skeleton/File": TOMATO, "Skeleton/Radius": 1e3}:
            self.assertNotIn("stage-000", self.run_with(settings | slip, status=2).stdout)

    def test_a_mesh_that_has_lost_its_plant_is_refused(self):
        for scale in 100, 1000:
            self.refused({"Skeleton/File": TOMATO, "Skeleton/Radius scale": scale},
                         "params.prm:5", r"would lose [5-9]\d% of the plant's length")
        self.refused({"Skeleton/File": TOMATO, "Skeleton/Radius": 1e4}, "params.prm:5", "lose")

    def test_a_branch_that_is_listed_four_times_is_no_loss(self):
        self.write("twins.swc", "1 0 0 0 0 1 -1\n2 0 0 0 5 1 1\n"
                   + "".join(f"{k} 0 0 0 60 1 2\n" for k in range(3, 7)))
        self.run_with({"Skeleton/File": "twins.swc"}, "--mesh-only")
        self.assertEqual(self.summary()["repairs"]["by_kind"], {"branch_merged": 3})

    def test_a_disc_gets_a_warning(self):
        self.run_with({"Skeleton/File": "tube.swc", "Skeleton/Radius scale": 1000}, "--mesh-only")
        self.assertIn("different units", " ".join(self.summary()["warnings"]))

    def test_a_setting_without_effect_gets_a_warning(self):
        for settings in UNUSED:
            with self.subTest(settings):
                done = self.run_with({"Skeleton/File": "tube.swc"} | settings, "--validate")
                self.assertEqual(re.findall(r"warning: (.*) has no effect", done.stdout),
                                 [f"params.prm:{3 * len(settings) + 2}: {list(settings)[-1]}"])

    def test_defaults_and_a_solve_that_is_left_out_get_none(self):
        self.write("params.prm", self.call("--print-parameters", "--set", "File=tube.swc").stdout)
        self.assertNotIn("warning", self.call("params.prm", "--validate").stdout)
        done = self.call("params.prm", "--validate", "--mesh-only", "--set", "Leaf value=2")
        self.assertNotIn("warning", done.stdout)

    def test_every_warning_reaches_the_summary_the_table_and_the_sweeps_log(self):
        self.write("params.prm", "My beans\nset File = {tube|absent}.swc\nset Leaf value = 2\n"
                                 "set Leaf condition = {flux|value}\n")
        self.call("params.prm", ranks=3, status=2)
        title, unused = self.summary("case_tube_flux")["warnings"]
        self.assertIn("title", title)
        self.assertIn("Leaf value", unused)
        self.assertEqual([row["warnings"] for row in read_rows(self.output / "sweep.csv")],
                         ["2", "1", "1", "1"])
        log = (self.output / "log.txt").read_text()
        self.assertEqual(log.count(title), 1)
        self.assertIn(f"warning: case_tube_flux: {unused}", log)
        self.assertEqual(log.count("does not exist"), 2)


if __name__ == "__main__":
    unittest.main()
