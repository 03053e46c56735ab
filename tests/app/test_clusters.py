"""Job arrays, file systems without locks, full disks, and faults that must end only their case."""

import os
import subprocess
import threading
import time
import unittest
from pathlib import Path

from program import PROGRAM, REPOSITORY, TUBE, ProgramTest, command_for, contents, read_rows


def environment(**settings):
    """With the file system of preload/file_system.cc."""
    return os.environ | {"LD_PRELOAD": str(Path(PROGRAM).with_name("libfile_system.so"))} | settings


def alternatives(n):
    return "{" + "|".join(str(k + 1) for k in range(n)) + "}"


class SweepTest(ProgramTest):
    def statuses(self):
        return [row["status"] for row in read_rows(self.output / "sweep.csv")]


class Clusters(SweepTest):
    def start(self, *arguments, **options):
        return subprocess.Popen(command_for(["params.prm", *arguments]), cwd=self.folder,
                                stdout=subprocess.DEVNULL, **options)

    def test_jobs_share_the_table_and_the_log_without_locks(self):
        self.run_with({"Skeleton/File": "tube.swc", "Diffusion/Leaf flux": alternatives(8)},
                      "--list-cases")
        jobs = [self.start("--case", k + 1, env=environment(FLOCK=("missing", "local")[k % 2]))
                for k in range(8)]
        self.assertEqual([job.wait() for job in jobs], [0] * 8)
        self.assertEqual(self.statuses(), ["ok"] * 8)
        self.assertEqual((self.output / "log.txt").read_text().count(": ok\n"), 8)

    def test_a_second_job_for_a_case_is_refused_and_leaves_nothing(self):
        self.run_with({"Skeleton/File": "fork.swc", "Mesh/Refinements": "{0|3}"}, "--list-cases")
        log = self.output / "case_3/running.log"
        with self.start("--case", 2) as first:
            self.addCleanup(first.kill)
            while first.poll() is None and not log.exists():
                time.sleep(0.01)
            for locks in "", "local":
                before = set(contents(self.output))
                done = self.call("params.prm", "--case", 2, status=2, env=environment(FLOCK=locks))
                self.assert_one_error(done, "case_3:1", "another run")
                self.assertEqual({name for name in set(contents(self.output)) - before
                                  if ".partial" not in name}, set())
            first.kill()

    def test_the_folder_of_a_run_on_another_machine_is_taken_only_when_that_is_gone(self):
        owner, has_ended = self.output / ".owner", threading.Event()
        self.write("output/.owner", "another machine\n1\n")

        def give_signs():
            while not has_ended.wait(0.1):
                with open(owner, "a") as file:
                    file.write("1")

        other = threading.Thread(target=give_signs)
        other.start()
        try:
            done = self.run_with({"Skeleton/File": "tube.swc"}, "--mesh-only", status=2)
        finally:
            has_ended.set()
            other.join()
        self.assert_one_error(done, "output:1", "another run")
        os.utime(owner, (0, time.time() - 3600))
        self.call("params.prm", "--mesh-only")
        self.assertFalse(owner.exists())

    def test_a_job_reads_only_its_own_input(self):
        for name in "abc":
            self.write(f"plants/{name}.swc", TUBE + f"# {name}\n")
        self.run_with({"Skeleton/File": "plants/*.swc"}, "--mesh-only", "--case", 1)
        opened = self.folder / "opened.txt"
        self.call("params.prm", "--mesh-only", "--case", 2, env=environment(OPENED=str(opened)))
        self.assertEqual({Path(path).name for path in opened.read_text().split()}, {"b.swc"})
        self.assertEqual(self.statuses(), ["ok", "ok", "pending"])

        self.write("plants/a.swc", TUBE + "# changed\n")
        self.call("params.prm", "--mesh-only", "--case", 3)
        self.assertEqual(self.statuses(), ["pending", "ok", "ok"])

    def test_the_tasks_of_a_short_array_stride_through_many_cases(self):
        self.run_with({"Skeleton/File": "tube.swc", "Diffusion/Leaf flux": alternatives(1203)},
                      "--list-cases")
        # Outside Slurm, mpirun would start a rank on every core.
        self.write("bin/mpirun", '#!/bin/sh\n[ "$1" = -n ] && shift 2\nexec "$@"\n')
        (self.folder / "bin/mpirun").chmod(0o755)
        subprocess.run(["bash", REPOSITORY / "scripts/sweep.slurm", "params.prm"], check=True,
                       cwd=self.folder, stdout=subprocess.DEVNULL,
                       env=os.environ | {"PATH": f"{self.folder}/bin:{os.environ['PATH']}",
                                         "SLURM_ARRAY_TASK_ID": "2", "STRIDE": "600"})
        self.assertEqual([k + 1 for k, status in enumerate(self.statuses()) if status == "ok"],
                         [2, 602, 1202])

    def test_a_full_disk_stops_the_sweep_which_then_resumes(self):
        settings = {"Skeleton/File": "tube.swc", "Diffusion/Leaf flux": alternatives(4)}
        done = self.run_with(settings, status=2, env=environment(FULL_AT="case_2/"))
        self.assert_one_error(done, r"case_2/.*", "the disk is full")
        self.assertEqual(self.statuses(), ["ok", "bad_input", "pending", "pending"])
        self.assertIn("disk is full, so the sweep has stopped",
                      (self.output / "log.txt").read_text())
        self.assertIn("1 finished earlier, 3 to run", self.call("params.prm").stdout)

    def test_a_full_disk_stops_the_other_teams_too(self):
        self.run_with({"Skeleton/File": "tube.swc", "Diffusion/Leaf flux": alternatives(200)},
                      ranks=2, status=2, env=environment(FULL_AT="case_1/"))
        self.assertEqual(self.statuses()[0], "bad_input")
        self.assertEqual(self.statuses()[-1], "pending")


class Faults(SweepTest):
    program = Path(PROGRAM).with_name("extended_program")

    def sweep(self, n_faulty, ranks):
        done = self.run_with({"Skeleton/File": "tube.swc", "Physics/Problems": "faulty",
                              "Faulty/Ranks": "{{0|%d|0|0}}" % n_faulty,
                              "Skeleton/Radius": "{{1|2|3|4}}", "Sweep/Ranks per case": 2},
                             ranks=ranks, status=1)
        self.assertIn("a fault in the solve", done.stderr)
        self.assertEqual(self.statuses(), ["ok", "internal_error", "ok", "ok"])
        self.assertIn("3 ok, 1 failed", (self.output / "log.txt").read_text())
        return [row["ranks"] for row in read_rows(self.output / "sweep.csv")]

    def test_a_team_goes_on_after_a_fault_on_all_its_ranks(self):
        self.assertEqual(self.sweep(2, ranks=2), ["2"] * 4)

    def test_a_rank_that_fails_alone_runs_the_cases_that_are_left(self):
        self.assertEqual(self.sweep(1, ranks=2), ["2", "2", "1", "1"])

    def test_the_other_teams_finish_before_such_a_rank_ends_the_program(self):
        self.assertEqual(self.sweep(1, ranks=4), ["2"] * 4)


if __name__ == "__main__":
    unittest.main()
