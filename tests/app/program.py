"""What the tests of the whole program share: a folder of small plants, and ways to run in it."""

import csv
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.environ["PLANT_DIFFUSION"]
REPOSITORY = Path(__file__).resolve().parents[2]

TUBE = "1 0 0 0 0 1 -1\n2 0 0 0 10 1 1\n3 0 0 0 20 1 2\n"
FORK = TUBE + "4 0 12 0 32 1 3\n5 0 -12 0 32 1 3\n"


def parameter_text(settings):
    lines = (key.split("/") + [value] for key, value in settings.items())
    return "".join("subsection {}\n  set {} = {}\nend\n".format(*line) for line in lines)


def command_for(arguments, ranks=1, program=PROGRAM):
    launcher = [os.environ["MPIEXEC"], "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, program, *map(str, arguments)]


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


class ProgramTest(unittest.TestCase):
    program = PROGRAM

    def setUp(self):
        temporary = tempfile.TemporaryDirectory()
        self.addCleanup(temporary.cleanup)
        self.folder = Path(temporary.name)
        self.output = self.folder / "output"
        self.write("tube.swc", TUBE)
        self.write("fork.swc", FORK)

    def write(self, name, text, encoding="utf-8"):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode(encoding))

    def call(self, *arguments, ranks=1, status=0, **options):
        done = subprocess.run(command_for(arguments, ranks, self.program), cwd=self.folder,
                              capture_output=True, text=True, errors="replace", timeout=600,
                              **options)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def run_with(self, settings, *arguments, **options):
        """Runs params.prm, in which the k-th setting, counted from 1, is on line 3 k - 1."""
        self.write("params.prm", parameter_text(settings))
        return self.call("params.prm", *arguments, **options)

    def summary(self, folder=""):
        return json.loads((self.output / folder / "summary.json").read_text())

    def assert_one_error(self, done, place, cause):
        """One message with its place and cause, and a remedy below it."""
        messages = re.findall(r"^(.*): error: (.*)\n  \S", done.stderr, re.MULTILINE)
        self.assertEqual(len(messages), 1, done.stderr)
        self.assertRegex(messages[0][0], place + "$")
        self.assertRegex(messages[0][1], cause)
