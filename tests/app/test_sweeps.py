"""Sweeps: their cases, their table, and going on after a failure, a kill or a full disk."""

import os
import resource
import shutil
import subprocess
import time
import unittest

from program import (FORK, REPOSITORY, TUBE, ProgramTest, command_for, contents, parameter_text,
                     read_rows)


class Sweeps(ProgramTest):
    def column(self, name):
        return [row[name] for row in read_rows(self.output / "sweep.csv")]

    def summary_times(self):
        return {path.parent.name: path.stat().st_mtime_ns
                for path in self.output.glob("case*/summary.json")}

    def test_all_combinations_run_and_a_failure_is_recorded(self):
        settings = {"Skeleton/File": "{tube.swc|=absent, too.swc|fork.swc}",
                    "Diffusion/Leaf flux": "{1|2}"}
        self.run_with(settings, ranks=3, status=2)
        self.assertEqual(len((self.output / "sweep.csv").read_text().splitlines()), 7)
        self.assertEqual(self.column("status"), ["ok"] * 2 + ["bad_input"] * 2 + ["ok"] * 2)
        self.assertEqual(self.column("Diffusion/Leaf flux"), ["1", "2"] * 3)
        self.assertEqual(self.column("Skeleton/File")[2], "'=absent, too.swc")
        self.assertIn("does not exist", self.column("error")[2])
        self.assertEqual(set(self.column("ranks")), {"1"})
        flux = [float(value or 0) for value in self.column("root_flux")]
        self.assertAlmostEqual(flux[1] / flux[0], 2, places=5)
        self.assertAlmostEqual(flux[4] / flux[0], 2, places=2)
        self.assertIn("case_fork_2/report.html", (self.output / "report.html").read_text())

    def test_a_table_a_wildcard_and_double_braces(self):
        self.write("plants [2026]/a.swc", TUBE)
        self.write("plants [2026]/b.swc", FORK)
        self.write("plants [2026]/cases.csv", "Name;File;Skeleton/Radius;Notes\r\n"
                                              "thin;a.swc;0,5;{new}\r\n;*.swc;;\r\n")
        settings = {"Sweep/Table": "plants [2026]/cases.csv", "Skeleton/Radius": 2,
                    "Mesh/Radial vertices": "{{2|3|4}}"}
        self.run_with(settings, "--mesh-only")
        self.assertEqual(self.column("folder"), ["case_thin_2", "case_a_3", "case_b_4"])
        self.assertEqual(self.column("Skeleton/Radius"), ["0,5", "2", "2"])
        self.assertRegex((self.output / "case_thin_2/parameters-used.prm").read_text(),
                         r"set Radius += 0\.5\b")

    def test_findings_are_counted_and_warned_of_also_for_a_finished_case(self):
        # Four control points cannot follow ten bends.
        self.write("zigzag.swc", "".join(f"{k + 1} 0 {10 * (k % 2)} 0 {10 * k} 1 {k or -1}\n"
                                         for k in range(12)))
        settings = {"Skeleton/File": "{tube.swc|zigzag.swc}", "Centerline/Length bins": 1,
                    "Centerline/Maximum control points": 4}
        self.assertNotIn("warning", self.run_with(settings, "--mesh-only", "--case", 1).stdout)
        for n_finished in 1, 2:
            self.assertRegex(self.run_with(settings, "--mesh-only", ranks=2).stdout,
                             f"(?s){n_finished} finished earlier.*warning: .*warnings for 1 case")
        self.assertEqual([n != "0" for n in self.column("fidelity.findings.count")], [False, True])
        self.assertEqual(self.column("fidelity.neck"), ["", ""])
        self.assertAlmostEqual(float(self.column("fidelity.gap")[1]),
                               self.summary("case_zigzag")["fidelity"]["gap"])

    def test_the_findings_of_every_stage_of_growth_are_counted(self):
        # Four control points cannot follow the bends of any stage.
        self.write("zigzag.swc", "".join(f"{k + 1} 0 {10 * (k % 2)} 0 {10 * k} 1 {k or -1}\n"
                                         for k in range(24)))
        self.run_with({"Skeleton/File": "{tube.swc|zigzag.swc}", "Centerline/Length bins": 1,
                       "Centerline/Maximum control points": 4, "Growth/Stages": 2}, "--mesh-only")
        counts = [stage["fidelity"]["findings"]["count"]
                  for stage in self.summary("case_zigzag")["stages"]]
        self.assertGreater(counts[0], 0)
        self.assertEqual(self.column("fidelity.findings.count"), ["0", str(sum(counts))])

    def test_the_first_columns_do_not_depend_on_what_was_solved(self):
        settings = {"Skeleton/File": "tube.swc", "Skeleton/Radius": "{1|2}"}
        self.run_with(settings, "--mesh-only", "--case", 2)
        self.assertEqual(self.column("status"), ["pending", "ok"])
        first = list(read_rows(self.output / "sweep.csv")[0])
        first = first[:first.index("warnings")]
        self.assertEqual(" ".join(first), (
            "case folder Skeleton/Radius status error cells min_scaled_jacobian "
            "mean_scaled_jacobian p10_scaled_jacobian repairs iterations root_flux leaf_flux "
            "wall_flux source min_concentration max_concentration ranks seconds "
            "fidelity.gap fidelity.bulge fidelity.neck fidelity.findings.count"))
        self.run_with(settings)
        self.assertEqual(list(read_rows(self.output / "sweep.csv")[0])[:len(first)], first)
        self.assertEqual(int(self.column("solver.unknowns")[0]),
                         self.summary("case_1")["solver"]["unknowns"])

    def test_large_cases_get_all_ranks(self):
        self.run_with({"Skeleton/File": "tube.swc", "Mesh/Axial spacing": "{5|0.1|4}",
                       "Sweep/Cells per rank": 2000}, ranks=3)
        self.assertEqual(self.column("ranks"), ["1", "3", "1"])

    def test_the_jobs_of_an_array_share_one_table(self):
        settings = {"Skeleton/File": "tube.swc", "Diffusion/Leaf flux": "{1|2|3}"}
        self.assertEqual(len(self.run_with(settings, "--list-cases").stdout.splitlines()), 3)
        jobs = [subprocess.Popen(command_for(["params.prm", "--case", k]), cwd=self.folder,
                                 stdout=subprocess.DEVNULL) for k in (1, 3)]
        self.assertEqual([job.wait() for job in jobs], [0, 0])
        self.assertEqual(self.column("status"), ["ok", "pending", "ok"])
        self.assert_one_error(self.call("params.prm", "--case", 4, status=2), ":1", "no case 4")

    def test_only_what_changed_runs_again(self):
        for name in "abcd":
            self.write(f"plants/{name}.swc", TUBE)
        settings = {"Skeleton/File": "plants/*.swc"}

        def rerun():
            before = self.summary_times()
            self.run_with(settings, "--mesh-only")
            return sorted(k for k, v in self.summary_times().items() if before.get(k) != v)

        self.assertEqual(len(rerun()), 4)
        self.write("plants/0.swc", TUBE)
        self.write("plants/a.swc", TUBE)
        self.write("plants/b.swc", TUBE.replace("20", "30"))
        self.write("output/case_c/mesh.vtu", "cut short")
        self.assertEqual(rerun(), ["case_0", "case_b", "case_c"])
        settings |= {"Mesh/Radial vertices": 3, "Physics/Problems": "Diffusion", "Limits/Nodes": 9}
        self.assertEqual(rerun(), [], "defaults and limits change no result")
        settings["Mesh/Radial vertices"] = 2
        self.assertEqual(len(rerun()), 5)

    def test_a_sweep_of_0_1_runs_again_and_keeps_the_users_files(self):
        """Release 0.1 solved its first case at degree 1, and its second at degree 2."""
        shutil.copytree(REPOSITORY / "tests/app/sweep_of_0.1", self.folder, dirs_exist_ok=True)
        shutil.copy(REPOSITORY / "meshes/single_root.swc", self.folder)
        notes = "notes.txt", "case_1/notes.txt"
        for name in notes:
            self.write(f"output/{name}", "mine")
        before = self.column("root_flux")

        self.assertIn("0 finished earlier, 2 to run", self.call("params.prm").stdout)
        self.assertEqual(self.column("status"), ["ok"] * 2)
        self.assertIn("fidelity", self.summary("case_1"))
        self.assertEqual([(self.output / name).read_text() for name in notes], ["mine"] * 2)
        # Curved cells have the circle's area, which is 11% more than its octagon's.
        for now, earlier, gain in zip(self.column("root_flux"), before, (1, 1.11)):
            self.assertAlmostEqual(float(now) / float(earlier), gain, delta=0.01)
        self.assertIn("2 finished earlier", self.call("params.prm").stdout)

    def test_a_killed_sweep_resumes(self):
        # The second case is large enough for the kill to find it writing its mesh.
        settings = {"Skeleton/File": "tube.swc", "Mesh/Axial spacing": "{5|0.002|4}",
                    "Output/Formats": "msh"}
        self.write("params.prm", parameter_text(settings))
        draft = self.output / "case_0.002/.partial"
        with subprocess.Popen(command_for(["params.prm", "--mesh-only"]), cwd=self.folder,
                              stdout=subprocess.DEVNULL) as sweep:
            while sweep.poll() is None and not any(draft.glob("*mesh*")):
                time.sleep(0.002)
            sweep.kill()
        finished = self.summary_times()
        self.assertEqual(list(finished), ["case_5"])
        self.assertEqual(list(draft.parent.glob("[!.]*")), [draft.parent / "running.log"])
        self.assertEqual(self.column("status")[1:], ["pending"] * 2)

        self.assertIn("1 finished earlier", self.call("params.prm", "--mesh-only").stdout)
        self.assertEqual(self.column("status"), ["ok"] * 3)
        self.assertEqual(self.summary_times()["case_5"], finished["case_5"])
        self.assertEqual(list(self.output.rglob("*.partial")), [])

    def test_a_file_too_large_leaves_nothing_that_looks_finished(self):
        def limit_file_size():
            resource.setrlimit(resource.RLIMIT_FSIZE, (2**20, 2**20))

        settings = {"Skeleton/File": "tube.swc", "Mesh/Axial spacing": "{0.02|5}"}
        self.run_with(settings)
        earlier = contents(self.output / "case_0.02")
        settings["Diffusion/Leaf flux"] = 1
        # Open MPI would otherwise keep its own data in a file beyond the limit.
        done = self.run_with(settings, status=2, preexec_fn=limit_file_size,
                             env=os.environ | {"PMIX_MCA_gds": "hash"})
        self.assert_one_error(done, r":\d+", "cannot write")
        self.assertEqual(self.column("status"), ["bad_input", "ok"])
        now = contents(self.output / "case_0.02")
        self.assertIn(b"cannot write", now.pop("failure.json"))
        self.assertRegex(now.pop("failure.log"), rb"(?s)iteration.*cannot write")
        self.assertEqual(now, earlier)

        self.assertIn("1 finished earlier", self.call("params.prm").stdout)
        self.assertEqual(self.column("status"), ["ok", "ok"])
        self.assertFalse((self.output / "case_0.02/failure.json").exists())


if __name__ == "__main__":
    unittest.main()
