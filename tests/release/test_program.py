"""The program still takes and gives what each release did."""

import json
import os
import shutil
import tempfile
import unittest
from pathlib import Path

import expectations
import observe

PROGRAM = os.environ["PLANT_DIFFUSION"]


class Release:
    """The tests of the release in the folder `release`."""

    def setUp(self):
        temporary = tempfile.TemporaryDirectory()
        self.addCleanup(temporary.cleanup)
        self.folder = Path(temporary.name)
        observe.prepare(self.release, self.folder)
        self.interface = json.loads((self.release / "interface.json").read_text())
        self.corrections = expectations.corrections_of(self.release)

    def call(self, *arguments, status=0):
        return observe.call(PROGRAM, self.folder, *arguments, status=status)

    def assert_results(self, found, name):
        case = self.release / f"cases/{name}.prm"
        faults = [expectations.describe(*difference)
                  for difference in expectations.differences(found, case, self.corrections)]
        self.assertFalse(faults, "\n" + "\n".join(faults))

    def restore(self, name):
        """The release's own results of a case, with a file of the user's among them."""
        results = self.folder / name
        shutil.copytree(self.release / "stored" / name, results)
        (results / "notes.txt").write_text("mine")
        return results

    def test_flags_keys_defaults_and_choices(self):
        found = observe.interface_of(PROGRAM)
        self.assertLessEqual(set(self.interface["flags"]), set(found["flags"]))
        defaults = expectations.expected_defaults(self.interface, self.corrections)
        self.assertEqual({key: found["defaults"].get(key) for key in defaults}, defaults)
        for key, words in self.interface["choices"].items():
            self.assertLessEqual(set(words), set(found["choices"][key]), key)

    def test_flags_and_exit_statuses(self):
        self.assertRegex(self.call("--version"), r"^plant_diffusion \d+\.\d+\.\d+\n$")
        self.call("--validate", "cases/single.prm")
        self.assertEqual(len(self.call("--list-cases", "cases/sweep.prm").splitlines()), 2)
        self.call("cases/single.prm", "--set", "Mesh/No such key=1", status=2)
        self.assertEqual(list(self.folder.glob("**/output")), [])

        self.call("--mesh-only", "cases/single.prm", "--set", "Output/Directory=mesh")
        self.assertEqual([path.name for path in self.folder.glob("mesh/*vtu")], ["mesh.vtu"])
        self.call("--case", 2, "cases/sweep.prm", "--set", "Output/Directory=one")
        self.assertEqual([path.parent.name for path in self.folder.glob("one/*/summary.json")],
                         ["case_2"])
        self.call("cases/paper.prm", "--set", "Solver/Maximum iterations=1", status=4)

    def test_results(self):
        for case in sorted(self.release.glob("cases/*.prm")):
            with self.subTest(case.name):
                self.assert_results(observe.run_case(PROGRAM, self.folder, case), case.stem)

    def test_corrections_stay_within_their_bounds(self):
        for k, correction in enumerate(self.corrections):
            if "within" not in correction:
                continue
            for stem, files in correction["cases"].items():
                before = expectations.expected_facts(self.release / f"cases/{stem}.prm",
                                                     self.corrections[:k])
                for file, facts in files.items():
                    for name, after in facts.items():
                        change = name, before[file][name], after
                        self.assertTrue(expectations.explains(correction, *change),
                                        f"{stem}/{expectations.describe(file, *change)}")

    def test_stored_settings_repeat_the_run(self):
        self.restore("single")
        self.call("single/parameters-used.prm", "--set", "Output/Directory=again")
        self.assert_results(observe.facts_of(self.folder / "again"), "single")

    def test_stored_results_are_replaced_whole(self):
        results = self.restore("single")
        self.assertTrue((results / "mesh.ply").exists())
        self.call("cases/single.prm", "--set", "Output/Directory=single",
                  "--set", "Output/Formats=")
        self.assertFalse((results / "mesh.ply").exists())
        self.assertEqual((results / "notes.txt").read_text(), "mine")

    def test_a_stored_sweep_is_resumed(self):
        results = self.restore("sweep")
        # As if it had been killed while the second case was moved into place.
        (results / "case_2/summary.json").unlink()
        finished = (results / "case_1/summary.json").read_text()
        case = self.release / "cases/sweep.prm"
        self.assert_results(observe.run_case(PROGRAM, self.folder, case), "sweep")
        is_kept = (results / "case_1/summary.json").read_text() == finished
        self.assertEqual(is_kept, not any(one.get("runs_again") for one in self.corrections))
        self.assertEqual((results / "notes.txt").read_text(), "mine")
        self.assertIn("2 finished earlier",
                      self.call("cases/sweep.prm", "--set", "Output/Directory=sweep"))


def load_tests(loader, tests, pattern):
    return unittest.TestSuite(
        loader.loadTestsFromTestCase(type(f"Release {release.name}", (Release, unittest.TestCase),
                                          {"release": release}))
        for release in observe.releases())


if __name__ == "__main__":
    unittest.main()
