"""The table of a sweep, as R, pandas and spreadsheets write it."""

import unittest

from program import ProgramTest, read_rows

# Each has a solid tube and then a hollow fork.
SAVED = {
    "write.csv": '"","Skeleton.File","Volume.Inner.radius.ratio"\n'
                 '"1","tube.swc",0\n"2","fork.swc",NA\n',
    "write.csv2": '"";"File";"Inner.radius.ratio"\n"a";"tube.swc";0,0\n"b";"fork.swc";NA\n',
    "write.table": '"Skeleton.File" "Inner.radius.ratio"\n"1" "tube.swc" 0\n"2" "fork.swc" NA\n',
    "write.table with tabs": "File\tInner.radius.ratio\n1\ttube.swc\t0\n2\tfork.swc\tNA\n",
    "to_csv": ",Unnamed: 0,File,Inner radius ratio,Radial vertices,Root node\n"
              "0,0,tube.swc,0.0,3.0,1.0\n1,1,fork.swc,,,\n",
}


class Tables(ProgramTest):
    def sweep(self, table, *arguments, **options):
        self.write("cases.csv", table)
        return self.call("--set", "Sweep/Table=cases.csv", *arguments, **options)

    def test_tables_of_r_and_pandas(self):
        for program, table in SAVED.items():
            for case, plant, ratio in (1, "tube", "0"), (2, "fork", "0.5"):
                with self.subTest(program):
                    used = self.sweep(table, "--print-parameters", "--case", case).stdout
                    self.assertRegex(used, rf"set File += \S*/{plant}.swc")
                    self.assertRegex(used, rf"set Inner radius ratio += {ratio}\s")

    def test_a_cell_too_many_does_not_pass_for_the_name_of_a_row(self):
        for table in ("Refinements,Radius\n1,0,5\n", '"Name","Radius"\n"a",1,5\n',
                      "Name;Radius\n101;1;5\n"):
            self.assert_one_error(self.sweep(table, "--list-cases", status=2), "cases.csv:2", "3")

    def test_a_row_that_is_taken_for_a_comment_gets_a_warning(self):
        table = "Name,File\n# beans\n{},tube.swc\nc,tube.swc\n"
        for name in "#1", '"#1"':
            self.assertRegex(self.sweep(table.format(name), "--validate").stdout,
                             "warning: .*cases.csv:3: .* comment")
        self.assertNotIn("warning", self.sweep(table.format("1"), "--validate").stdout)

    def test_labels_come_through_as_text_and_change_no_result(self):
        headings = "Species,Plant ID,Site,Growth.form,Leaf area,Name,File\n"
        self.sweep(headings + '"=Zea, é",007,NA,herb,1.50,first,tube.swc\n', "--mesh-only")
        row, = read_rows(self.output / "sweep.csv")
        self.assertEqual([row[name] for name in headings.split(",")[:-1]],
                         ["'=Zea, é", "007", "NA", "herb", "1.50", "first"])
        self.assertEqual(row["folder"], "case_first")
        done = self.sweep(headings + "Zea,7,,,,first,tube.swc\n", "--mesh-only")
        self.assertIn("1 finished earlier", done.stdout)
        self.assertEqual(read_rows(self.output / "sweep.csv")[0]["Species"], "Zea")

    def test_a_heading_that_is_nearly_a_key_is_refused(self):
        for heading, remedy in [("Leaf flx", "Diffusion/Leaf flux"),
                                ("Mesh.Refinments", "Mesh/Refinements"),
                                ("Raduis", "Skeleton/Radius"), ("radius_mm", "Skeleton/Radius"),
                                ("Radius (mm)", "Skeleton/Radius"),
                                ("Leaf.flux..mol.s.", "Leaf flux"), ("Leaf fluxes", "Leaf flux"),
                                ("Inner radius", "Volume/Inner radius ratio"),
                                ("Mesh/Fineness", "without the slash")]:
            with self.subTest(heading):
                done = self.sweep(f"File,{heading}\ntube.swc,1\n", "--list-cases", status=2)
                self.assert_one_error(done, "cases.csv:1", "nearly a setting|no setting")
                self.assertIn(remedy, done.stderr)

    def test_a_table_without_a_key_gets_a_warning(self):
        done = self.sweep("Path\na\nb\n", "--set", "File=tube.swc", "--validate")
        self.assertRegex(done.stdout, "warning: .*gives no setting")

    def test_a_fault_names_its_row(self):
        self.write("broken.swc", "1 0 0 0 0 1 -1\n2 0 0 0 9 1 7\n")
        table = "Name,File,Inner radius ratio\na,tube.swc,\nb,,\nc,tube.swc,0\nd,broken.swc,\n"
        for action in "--validate", "--mesh-only":
            done = self.sweep(table, action, "--set", "Circumferential vertices=12", status=2)
            self.assertRegex(done.stderr, r"cases.csv:3: error: neither")
            self.assertRegex(done.stderr, r"cases.csv:4: error: .*vertices.*--set")
            self.assertRegex(done.stderr, r"broken.swc:2: error: .*case of \S*cases.csv:5")
            self.assertNotIn("command line", done.stderr)


if __name__ == "__main__":
    unittest.main()
