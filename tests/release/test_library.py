"""The installed library still serves the projects that were written for each release."""

import json
import math
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import observe

CMAKE = os.environ["CMAKE"]
BUILD = Path(os.environ["PLANT_DIFFUSION"]).parent


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}\n{done.stdout}")
    return done.stdout


class Library(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        temporary = tempfile.TemporaryDirectory()
        cls.addClassCleanup(temporary.cleanup)
        cls.folder = Path(temporary.name)
        cls.prefix = cls.folder / "prefix"
        run(CMAKE, "--install", BUILD, "--prefix", cls.prefix)

    def configure(self, project, *options):
        """A user's project, with the generator and the places of libraries that our build has."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        prefixes = f"{self.prefix};{os.environ['PREFIX_PATH']}".replace(":", ";")
        return folder, run(CMAKE, "-S", project, "-B", folder, f"-DCMAKE_PREFIX_PATH={prefixes}",
                           *options)

    def test_all_of_include_is_installed(self):
        self.assertEqual(observe.headers_in(self.prefix), observe.headers_in(observe.REPOSITORY))

    def test_released_headers_are_installed(self):
        for release in observe.releases():
            released = json.loads((release / "interface.json").read_text())["headers"]
            self.assertLessEqual(set(released), set(observe.headers_in(self.prefix)), release.name)

    def test_each_releases_outside_project_runs(self):
        for release in observe.releases():
            with self.subTest(release.name):
                folder, _ = self.configure(release / "outside")
                run(CMAKE, "--build", folder)
                run(folder / "outside", cwd=folder)

    def test_the_example_of_the_manual_runs(self):
        """Unlike the tests of the stages, it makes a mapping in a program that never starts MPI."""
        project = Path(tempfile.mkdtemp(dir=self.folder))
        page = (observe.REPOSITORY / "docs/library.md").read_text()
        for name, text in re.findall(r"^```\w+ (\S+)\n(.*?)^```", page, re.MULTILINE | re.DOTALL):
            (project / name).write_text(text)
        folder, _ = self.configure(project)
        run(CMAKE, "--build", folder)
        output = run(folder / "count_cells", observe.REPOSITORY / "meshes/single_root.swc")
        self.assertRegex(output, r"^[1-9]\d+ cells\nvolume \S+\n$")
        # A tube of length 50 between the radii 0.1 and 0.2. Straight cells would miss 0.6% of it.
        tube = 50 * math.pi * (0.2**2 - 0.1**2)
        self.assertAlmostEqual(float(output.split()[-1]) / tube, 1, delta=1e-3)

    def test_the_mesher_needs_no_deal_ii_or_mpi(self):
        hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("deal.II", "MPI", "HDF5")]
        folder, log = self.configure(observe.HERE / "mesher_only", *hidden)
        self.assertIn("With the triangulation: FALSE", log)
        run(CMAKE, "--build", folder)
        self.assertRegex(run(folder / "mesher_only", observe.REPOSITORY / "meshes/tomato.swc"),
                         r"^[1-9]\d+ cells, 0 invalid\n$")
        self.assertNotRegex(run("readelf", "--dynamic", folder / "mesher_only"),
                            r"(?i)NEEDED.*(mpi|deal|trilinos)")

        with self.assertRaisesRegex(AssertionError, r"These are missing:\s+deal.II"):
            self.configure(observe.releases()[0] / "outside", *hidden)

    def test_both_components_are_found_together(self):
        _, log = self.configure(observe.HERE / "mesher_only")
        self.assertIn("With the triangulation: TRUE", log)


if __name__ == "__main__":
    unittest.main()
