"""Runs the program on a small synthetic plant, for the tests of its output files."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

# An open fork, a twig on the trunk, and one node twice so that there is a repair.
PLANT = """\
10 0 0 0 0 1 -1
20 0 0 0 7 1 10
30 0 0.5 0 14 1 20
31 0 0.5 0 14 1 30
40 0 7 1 22 0.8 31
50 0 -6 0 23 0.9 31
60 0 1 5 9 0.25 20
"""


class RunCase(unittest.TestCase):
    """Gives the tests of a class one temporary folder."""

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)

    @classmethod
    def run_plant(cls, name, settings, *flags, plant=PLANT, file="plant.swc", n_ranks=1, status=0):
        """Returns the output folder."""
        (cls.folder / file).write_text(plant)
        lines = []
        for key, value in {"Skeleton/File": file, "Output/Directory": name, **settings}.items():
            lines += ["subsection {}\n  set {} = {}\nend\n".format(*key.split("/"), value)]
        (cls.folder / "run.prm").write_text("".join(lines))
        launcher = [os.environ["MPIEXEC"], "-n", str(n_ranks)] if n_ranks > 1 else []
        result = subprocess.run(
            [*launcher, os.environ["PLANT_DIFFUSION"], *flags, cls.folder / "run.prm"],
            capture_output=True, text=True, timeout=300)
        if result.returncode != status:
            raise AssertionError(f"status {result.returncode}\n{result.stdout}{result.stderr}")
        return cls.folder / name
