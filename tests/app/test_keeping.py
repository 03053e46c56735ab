"""Nothing that is finished is lost or done again, and a stopped run leaves its log."""

import subprocess
import time
import unittest

from program import ProgramTest, command_for, contents, parameter_text, read_rows

SWEEP = {"Skeleton/File": "{tube|fork}.swc"}


class Keeping(ProgramTest):
    def test_meshing_a_solved_sweep_keeps_it_or_is_refused(self):
        self.run_with(SWEEP)
        solved, table = contents(self.output / "case_fork"), read_rows(self.output / "sweep.csv")
        self.assertIn("2 finished earlier", self.run_with(SWEEP, "--mesh-only").stdout)
        for more in [], ["--validate"], ["--case", 2]:
            done = self.run_with(SWEEP | {"Output/Formats": "msh"}, "--mesh-only", *more, status=2)
            self.assert_one_error(done, "params.prm:1", "holds a solution")
        self.assertEqual(contents(self.output / "case_fork"), solved)
        self.assertEqual(read_rows(self.output / "sweep.csv"), table)

    def test_a_single_run_is_refused_in_the_folder_of_a_sweep(self):
        self.run_with(SWEEP, "--mesh-only")
        before = contents(self.output)
        for more in [], ["--validate"]:
            done = self.run_with({"Skeleton/File": "tube.swc"}, *more, status=2)
            self.assert_one_error(done, "params.prm:1", "holds a sweep")
        self.assertEqual(contents(self.output), before)

    def test_a_run_of_another_kind_sets_a_single_runs_results_aside(self):
        self.run_with({"Skeleton/File": "fork.swc"})
        solved = (self.output / "solution-0.vtu").read_bytes()
        self.assertIn("earlier-1", self.call("params.prm", "--mesh-only").stdout)
        self.assertEqual((self.output / "earlier-1/solution-0.vtu").read_bytes(), solved)
        self.assertIn("flux", self.summary("earlier-1"))
        self.assertFalse((self.output / "solution-0.vtu").exists())

        self.assertIn("earlier-2", self.run_with(SWEEP, "--mesh-only", "--case", 1).stdout)
        self.assertTrue((self.output / "earlier-2/mesh.vtu").exists())
        self.assertFalse((self.output / "summary.json").exists())

    def test_a_key_that_starts_to_vary_runs_only_its_new_values(self):
        self.run_with(SWEEP | {"Diffusion/Leaf flux": 1})
        first = self.summary("case_fork")
        more = SWEEP | {"Diffusion/Leaf flux": "{1|2}"}
        self.assertIn("1 finished earlier", self.run_with(more, "--case", 3).stdout)
        self.assertIn("2 finished earlier, 2 to run", self.run_with(more).stdout)
        self.assertEqual(self.summary("case_fork_1"), first)
        self.assertEqual(self.summary("case_fork"), first)
        self.assertIn("<title>fork.swc, Leaf flux = 2",
                      (self.output / "case_fork_2/report.html").read_text())
        for case in "case_fork", "case_fork_1":
            self.assertRegex((self.output / case / "parameters-used.prm").read_text(),
                             rf"set Directory += \S*/{case}\s")

    def test_a_row_that_shifts_the_names_of_others_runs_alone(self):
        def sweep(*radii, name="bean", job=()):
            self.write("cases.csv", "Name,Radius\n" + "".join(f"{name},{r}\n" for r in radii))
            return self.run_with({"Skeleton/File": "tube.swc", "Sweep/Table": "cases.csv"},
                                 "--mesh-only", *job).stdout

        sweep(1, 2)
        self.assertIn("2 finished earlier, 1 to run", sweep(3, 1, 2))
        surfaces = [float(row["surface"]) for row in read_rows(self.output / "sweep.csv")]
        self.assertEqual([round(surface / surfaces[1], 6) for surface in surfaces], [3, 1, 2])
        log = (self.output / "log.txt").read_text()
        self.assertRegex(log, "(?s)0 finished earlier, 2 to run.*2 finished earlier, 1 to run")

        jobs = [sweep(4, 3, 1, 2, job=("--case", k + 1)) for k in range(4)]
        self.assertEqual(["1 finished" in job for job in jobs], [False, True, True, True])
        self.assertEqual(list(self.output.glob(".sweep/*.kept")), [])
        self.assertIn("0 finished earlier", sweep(1, name="soy"), "a report shows its own name")

    def test_a_stopped_run_leaves_its_log_and_the_earlier_results(self):
        self.run_with({"Skeleton/File": "tube.swc"})
        earlier, log = self.summary(), self.output / "running.log"
        self.write("params.prm", parameter_text({"Skeleton/File": "fork.swc",
                                                 "Mesh/Refinements": 3}))
        with subprocess.Popen(command_for(["params.prm"]), cwd=self.folder,
                              stdout=subprocess.DEVNULL) as run:
            while run.poll() is None and not (log.exists() and "quality" in log.read_text()):
                time.sleep(0.01)
            run.kill()
        self.assertRegex(log.read_text(), r"mesh .* \d+ cells")
        self.assertEqual(self.summary(), earlier)

        self.run_with({"Skeleton/File": "tube.swc", "Limits/Cells": 1}, status=2)
        self.assertIn("fork.swc", log.read_text())
        self.run_with({"Skeleton/File": "tube.swc"})
        self.assertFalse(log.exists())


if __name__ == "__main__":
    unittest.main()
