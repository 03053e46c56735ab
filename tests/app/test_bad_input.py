"""Bad input gets exit status 2 and one message, and leaves earlier results as they were."""

import fcntl
import unittest

from program import TUBE, ProgramTest, contents

# Settings beside the skeleton, which is on line 2, with the line and the cause of the message.
BAD_SETTINGS = [
    ({"Mesh/Refinments": 1}, 5, "no setting"),
    ({"Mesch/Refinements": 1}, 4, "no subsection"),
    ({"Volume/Inner radius ratio": 1.5}, 5, "cannot be"),
    ({"Skeleton/Scale": 0}, 5, "cannot be"),
    ({"Mesh/Axial spacing": "nan"}, 5, "cannot be"),
    ({"Mesh/Radial vertices": 2.5}, 5, "cannot be"),
    ({"Mesh/Circumferential vertices": 15}, 5, "Circumferential vertices"),
    ({"Diffusion/Leaf flux": "1,000"}, 5, "thousands"),
    ({"Diffusion/Diffusivity": "0,5 * radius"}, 5, "comma"),
    ({"Diffusion/Diffusivity": "2 *"}, 5, "Diffusivity"),
    ({"Diffusion/Leaf flux": "{1|2"}, 5, "braces"),
    ({"Physics/Problems": "diffusion, heat"}, 5, "cannot be"),
    ({"Physics/Problems": ""}, 5, "is empty"),
    ({"Output/Formats": "vtu, stl"}, 5, "cannot be"),
    ({"Output/Directory": "tube.swc/out"}, 5, "folder"),
    ({"Output/Directory": "{a|b}"}, 5, "cannot vary"),
    ({"Skeleton/Point cloud": "absent.xyz"}, 5, "does not exist"),
    ({"Skeleton/Point cloud": "*.xyz"}, 5, "no file matches"),
    ({"Mesh/Refinements": 8}, 5, "limit"),
    ({"Limits/Cases": 3, "Skeleton/Scale": "{1|2}", "Mesh/Refinements": "{0|1}"}, 11, "3 cases"),
]

BAD_FILES = [
    ("# only a comment\n", 1, "sets nothing"),
    ("subsection Skeleton\nset File = tube.swc\n", 1, "no end"),
    ("subsection Skeleton\nFile = tube.swc\nend\n", 2, "not a statement"),
    ("set Skeleton/File = tube.swc\nend\n", 2, "closes no"),
    ("\ninclude params.prm\n", 2, "circle"),
    ("inlcude flux.prm\nset File = tube.swc\n", 1, "nearly a statement"),
    ("Beans\nimport flux.prm\nset File = tube.swc\n", 2, "nearly a statement"),
    ("subsectoin Skeleton\nset File = tube.swc\nend\n", 1, "nearly a statement"),
    ("Mesh/Refinements 2\nset File = tube.swc\n", 1, "nearly a statement"),
    ("Leaf flux: 2\nset File = tube.swc\n", 1, "nearly a statement"),
    ('{"Skeleton": {\n"File": "tube.swc"\n"Radius": 2}}', 3, "not valid JSON"),
    ('{"Skeleton": {\n"File": "tube.swc",\n"Radius": -2\n}}', 3, "cannot be"),
    ('{"Skeleton": {\n"Radius": null}}', 2, "null"),
    ('{"Skeleton": {"File": "tube.swc"},\n"Mesch": {}}', 2, "no subsection"),
    ('{"a": ' * 10000, 1, "nested"),
    ("<ParameterHandler>\n<Mesh>\n<Refinments>1</Refinments></Mesh></ParameterHandler>", 3,
     "no setting"),
    ('<?xml version="1.0"?>\n<rsml/>', 1, "no element ParameterHandler"),
]


class BadInput(ProgramTest):
    def test_settings(self):
        for settings, line, cause in BAD_SETTINGS:
            with self.subTest(settings):
                done = self.run_with({"Skeleton/File": "tube.swc"} | settings, status=2)
                self.assert_one_error(done, f"params.prm:{line}", cause)
                self.assertFalse(self.output.exists())

    def test_the_remedy_for_an_empty_list_of_problems_works(self):
        done = self.run_with({"Skeleton/File": "tube.swc", "Physics/Problems": ""}, status=2)
        self.assertIn("--mesh-only", done.stderr)
        self.call("params.prm", "--mesh-only", "--validate")
        self.call("params.prm", "--mesh-only")
        self.assertTrue((self.output / "mesh.vtu").exists())

    def test_syntax(self):
        self.write("flux.prm", "set Leaf flux = 1\n")
        for text, line, cause in BAD_FILES:
            with self.subTest(text[:80]):
                self.write("params.prm", text)
                done = self.call("params.prm", status=2)
                self.assert_one_error(done, f"params.prm:{line}", cause)

    def test_command_line(self):
        self.assert_one_error(self.call(status=2), "command line:1", "no parameter file")
        self.assert_one_error(self.call("a.prm", "--mesh", status=2), "line:2", "no option")
        done = self.call("--set", "Mesh/Refinment=1", status=2)
        self.assert_one_error(done, "command line:1", "no setting")
        self.assertIn('Did you mean "Mesh/Refinements"', done.stderr)

    def test_earlier_results_stay_whole_on_three_ranks(self):
        self.run_with({"Skeleton/File": "tube.swc"})
        before = contents(self.output)
        self.write("broken.swc", TUBE + "4 0 0 0 30 1 112\n")
        # These show when the settings are read, in the reader, in the mesher and in the solver.
        for settings, place, cause in [
            ({"Mesh/Refinements": -1}, "params.prm:5", "cannot be"),
            ({"Skeleton/File": "broken.swc"}, "broken.swc:4", "112"),
            ({"Limits/Cells": 10}, r":\d+", "cells"),
            ({"Diffusion/Diffusivity": "19 - z"}, "params.prm:5", "positive"),
        ]:
            with self.subTest(settings):
                done = self.run_with({"Skeleton/File": "tube.swc"} | settings, ranks=3, status=2)
                self.assert_one_error(done, place, cause)
                self.assertEqual(contents(self.output), before)

    def test_two_runs_cannot_share_a_folder(self):
        self.write("output/.lock", "")
        with open(self.output / ".lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            done = self.run_with({"Skeleton/File": "tube.swc"}, status=2)
        self.assert_one_error(done, "output:1", "another run")

    def test_a_result_never_replaces_the_skeleton(self):
        self.write("nodes.csv", TUBE)
        done = self.run_with({"Skeleton/File": "nodes.csv", "Skeleton/Format": "swc",
                              "Output/Directory": "."}, status=2)
        self.assert_one_error(done, "nodes.csv:1", "would replace this input")
        self.assertNotIn("cells", done.stdout)
        self.call("params.prm", "--validate", status=2)
        self.call("params.prm", "--mesh-only")
        self.assertEqual((self.folder / "nodes.csv").read_text(), TUBE)

    def test_validate_reads_the_skeleton_and_writes_nothing(self):
        self.assertIn("valid", self.run_with({"Skeleton/File": "tube.swc"}, "--validate").stdout)
        self.write("tube.swc", TUBE + "3 0 0 0 30 1 2\n")
        self.assert_one_error(self.call("--validate", "params.prm", status=2), "tube.swc:4", "3")
        self.assertFalse(self.output.exists())


if __name__ == "__main__":
    unittest.main()
