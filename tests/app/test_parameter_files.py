"""A parameter file means the same however it was saved or typed."""

import re
import unittest

from program import TUBE, ProgramTest

PLAIN = """subsection Skeleton
  set File = gr\u00fcne Bohnen/plant 1.swc
  set Up axis = +y
end
subsection Diffusion
  set Leaf flux = 0.25
  set Source = max(x,y)
end
"""

RETYPED = """My beans
SUBSECTION  skeleton ;;

\tSet file\t=\t\u201cgr\u00fcne Bohnen\\plant 1.swc\u201d  # it's "new"
  set up_axis=Y
End
include more/rest.prm
"""
REST = '"set Diffusion/Leaf flux = 0,25";\nset Source = MAX(x,\\\n   y)\n'

# As deal.II prints them, long and short, and as a script would write them.
TREES = {
    "long.json": """{"Skeleton": {
        "File": {"value": "gr\\u00fcne Bohnen\\/plant 1.swc", "default_value": "", "pattern": "0"},
        "Up_20axis": {"value": "+y", "default_value": "+z", "documentation": ""}},
        "Diffusion": {"Leaf_20flux": {"value": "0.25"}, "Source": {"value": "max(x,y)"}}}""",
    "short.json": """{"Skeleton": {"File": "gr\u00fcne Bohnen/plant 1.swc", "Up axis": "y",
        "Strict": false}, "Diffusion": {"Leaf flux": 2.5e-1, "Source": "max(x,y)"},
        "Physics": {"Problems": ["diffusion"]}, "Mesh/Radial vertices": 3}""",
    "long.xml": """<?xml version="1.0" encoding="utf-8"?>
        <ParameterHandler><Skeleton><File><value>gr\u00fcne Bohnen/plant 1.swc</value>
        <default_value/><pattern>0</pattern></File><Up_20axis>+y</Up_20axis><Point_20cloud/>
        </Skeleton><Mesh/><Diffusion><Leaf_20flux><value>0.25</value></Leaf_20flux>
        <Source>max(x,y)</Source></Diffusion></ParameterHandler>""",
}


class ParameterFiles(ProgramTest):
    def values(self, *arguments):
        printed = self.call("--print-parameters", *arguments).stdout
        return dict(re.findall(r"^ *set (.*?) *= *(.*?) *(?:#.*)?$", printed, re.MULTILINE))

    def test_variants(self):
        self.write("gr\u00fcne Bohnen/plant 1.swc", TUBE)
        self.write("more/rest.prm", REST)
        self.write("params.prm", PLAIN)
        expected = self.values("params.prm")
        self.assertEqual(expected["Leaf flux"], "0.25")
        self.assertEqual(expected["File"],
                         str(self.folder.resolve() / "gr\u00fcne Bohnen/plant 1.swc"))
        for text, encoding in [(PLAIN, "utf-8-sig"), (PLAIN.replace("\n", "\r\n"), "utf-16"),
                               (RETYPED, "cp1252")]:
            with self.subTest(encoding):
                self.write("params.prm", text, encoding)
                self.assertEqual(self.values("params.prm"), expected)

    def test_json_and_xml(self):
        self.write("gr\u00fcne Bohnen/plant 1.swc", TUBE)
        self.write("params.prm", PLAIN)
        expected = self.values("params.prm")
        for name, text in TREES.items():
            with self.subTest(name):
                self.write(name, text)
                self.assertEqual(self.values(name), expected)
        self.call("short.json", "--mesh-only")
        (self.output / "parameters-given.prm").rename(self.folder / "given.prm")
        self.assertEqual(self.values("given.prm"), expected)

    def test_titles_that_start_like_statements_stay_titles(self):
        for title in "Wet season", "Includes all beans", "Plant 12", "Sweep of Mesh/Refinements":
            self.write("params.prm", f"{title}\nset File = tube.swc\n")
            self.assertIn("taken for a title", self.call("params.prm", "--validate").stdout)

    def test_paths_are_relative_to_where_they_are_written(self):
        self.write("deep/params.prm", "set Skeleton/File = a.swc\nset Skeleton/Radius = 2\n")
        values = self.values("--set", "Skeleton/Point cloud=b.xyz", "deep/params.prm",
                             "--set=skeleton/radius=3")
        folder = self.folder.resolve()
        self.assertEqual([values[key] for key in ("File", "Directory", "Point cloud", "Radius")],
                         [f"{folder}/deep/a.swc", f"{folder}/deep/output", f"{folder}/b.xyz", "3"])

    def test_the_printed_defaults_are_a_parameter_file(self):
        self.write("params.prm", self.call("--print-parameters").stdout)
        self.call("params.prm", "--validate", "--set", "Skeleton/File=tube.swc")

    def test_one_rank_speaks(self):
        self.assertRegex(self.call("--version", ranks=3).stdout, r"\Aplant_diffusion [\d.]+\n\Z")


if __name__ == "__main__":
    unittest.main()
