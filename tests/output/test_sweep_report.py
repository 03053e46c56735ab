"""The report of a sweep in a browser, and the columns that sweep.csv has for it."""

import base64
import csv
import json
import unittest

import numpy as np

from browser import BrowserCase

HOSTILE = "</script><b>é"
LONG = "a label that is much too long for its column " * 2
STEM = "1 0 0 0 0 1 -1\n2 0 0 0 20 1 1\n"
TABLE = [["Name", "Species", "height", "label.height", "warnings", "<b>Plot", "Soil", "Site",
          "Skeleton/File", "Solver/Maximum iterations"],
         *([name, species, "0.50", "x", "none", "=1+1", LONG, LONG, file, iterations]
           for name, species, file, iterations in [
               ("fork", HOSTILE, "plant.swc", ""), ("stem", "Zea, dwarf", "stem.swc", ""),
               ("pair", "Zea, dwarf", "pair.swc", ""), ("unsolved", HOSTILE, "plant.swc", 1),
               ("missing", HOSTILE, "<b>missing.swc", ""), ("later", HOSTILE, "stem.swc", "")])]


def values_at(ticks, places):
    """Reads places off an axis by its ticks."""
    values, pixels = np.array(ticks, float).T
    return np.polyval(np.polyfit(pixels, values, 1), places)


class SweepReport(BrowserCase):
    @classmethod
    def write_table(cls, name, rows):
        with open(cls.folder / name, "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        (cls.folder / "stem.swc").write_text(STEM)
        (cls.folder / "pair.swc").write_text(STEM + "3 0 9 0 0 2 -1\n4 0 9 0 40 2 3\n")
        cls.write_table("cases.csv", TABLE)
        for case, status in enumerate([0, 0, 0, 4, 2], 1):
            cls.output = cls.run_plant("sweep", {"Sweep/Table": "cases.csv"}, "--case", case,
                                       status=status)
        with open(cls.output / "sweep.csv", newline="", encoding="utf-8") as file:
            cls.headings, *rows = csv.reader(file)
        cls.rows = {row[cls.headings.index("Name")]: dict(zip(cls.headings, row)) for row in rows}
        cls.seen = None

    def setUp(self):
        if SweepReport.seen is None:
            SweepReport.seen = self.use(self.output, "exploreSweep")

    def summary(self, name):
        return json.loads((self.output / self.rows[name]["folder"] / "summary.json").read_text())

    def test_labels_warnings_and_sizes_end_the_table(self):
        self.assertEqual(self.headings[self.headings.index("Name"):], [
            "Name", "Species", "label.label.height", "label.height", "label.warnings", "<b>Plot",
            "Soil", "Site", "warnings", "length", "volume", "surface", "height", "tips",
            "warning_texts"])
        self.assertEqual(len(set(self.headings)), len(self.headings))
        self.assertLess(self.headings.index("solver.unknowns"), self.headings.index("Name"))
        stem = self.rows["stem"]
        self.assertEqual([stem[name] for name in ("Species", "label.label.height", "<b>Plot")],
                         ["Zea, dwarf", "0.50", "'=1+1"])
        np.testing.assert_allclose([float(stem[name]) for name in self.headings[-6:-1]],
                                   [20, 20 * np.pi, 40 * np.pi, 20, 1])
        self.assertEqual([self.rows["later"][name] for name in ("Species", "warnings", "length")],
                         [HOSTILE, "", ""])

    def test_every_warning_and_error_is_in_the_table_and_on_the_page(self):
        self.assertEqual(self.seen["opening"], ["header", "notes"])
        self.assertEqual((self.rows["stem"]["warnings"], self.rows["pair"]["warnings"]), ("0", "1"))
        warning, = self.summary("pair")["warnings"]
        self.assertEqual(self.rows["pair"]["warning_texts"], warning)
        notes = self.seen["notes"]
        self.assertEqual(notes[0], "Failure of case_unsolved: " + self.summary("unsolved")["error"])
        self.assertIn("<b>missing.swc", notes[1])
        self.assertEqual(notes[2:], ["Warning for case_pair: " + warning])
        self.assertEqual(self.seen["ofOneCase"], notes[2:])

    def test_pending_cases_are_counted_as_such(self):
        self.assertEqual(self.seen["badges"], ["3 OK", "2 failed", "1 pending", "1 with warnings"])
        self.assertEqual(self.seen["filtered"], ["later"])

    def test_results_come_first_and_fit_a_laptop(self):
        self.assertEqual(self.seen["overflow"], 0)
        self.assertGreaterEqual(self.seen["belowFirstRow"], 0)
        shown = dict(zip(*self.seen["table"][:2]))
        self.assertEqual(shown["Species"], HOSTILE)
        for name in "root_flux", "min_concentration", "max_concentration":
            self.assertAlmostEqual(
                float(shown[name.replace("_", " ")]) / float(self.rows["fork"][name]), 1, 2)
        order = [self.seen["headings"].index(name) for name in (
            "Site", "root flux", "max concentration", "length", "cells", "Skeleton/File")]
        self.assertEqual(order, sorted(order))

    def test_cases_without_a_value_stay_last_when_sorted(self):
        solved = sorted(["fork", "stem", "pair"], key=lambda n: float(self.rows[n]["root_flux"]))
        rest = ["unsolved", "missing", "later"]
        self.assertEqual(self.seen["sorted"], [solved + rest, solved[::-1] + rest])

    def test_each_plant_has_its_picture_in_the_page(self):
        *pictures, missing, later = self.seen["pictures"]
        self.assertEqual((missing, later, len(set(pictures))), (None, None, 3))
        for address, row in zip(pictures, self.rows.values()):
            self.assertEqual(base64.b64decode(address.removeprefix("data:image/png;base64,")),
                             (self.output / row["folder"] / "thumbnail.png").read_bytes())

    def test_any_column_is_plotted_against_another_and_coloured_by_a_label(self):
        self.assertEqual(self.seen["plot"]["titles"][1], "root flux")
        plot = self.seen["byNumbers"]
        self.assertEqual(plot["titles"], ["length", "volume"])
        self.assertEqual(set(plot["groups"]), {HOSTILE, "Zea, dwarf"})
        for species, names in (HOSTILE, ["fork", "unsolved"]), ("Zea, dwarf", ["stem", "pair"]):
            for axis, places, heading in zip("xy", np.transpose(plot["groups"][species]),
                                             plot["titles"]):
                np.testing.assert_allclose(values_at(plot[axis], places),
                                           [float(self.rows[n][heading]) for n in names], 1e-6)
        plot = self.seen["byLabel"]
        for species, place in plot["x"]:
            self.assertEqual([x for x, _ in plot["groups"][species]], [place] * 2)
        self.assertEqual(len(plot["x"]), 2)

    def test_numbered_labels_are_names_and_an_empty_cell_is_the_default(self):
        lines = "1.1 1.10 1.2 2.1 2.10 3 104 5120 007".split()
        scales = ["", *(2**k for k in range(1, 9))]
        self.write_table("numbered.csv", [["Line", "Plot", "Scale"],
                                          *zip(lines, range(101, 110), scales)])
        output = self.run_plant("numbered", {"Sweep/Table": "numbered.csv"}, "--mesh-only",
                                plant=STEM)
        seen = self.use(output, "colourByNumbers")
        self.assertEqual(sorted(seen["Line"]["key"]), sorted(lines))
        self.assertEqual(seen["Plot"]["key"], [str(plot) for plot in range(101, 110)])
        ranges = seen["length"]["key"]
        self.assertRegex(" | ".join(ranges), r"^20 to .* to 5120$")
        # On logarithmic axes each doubling is the same step.
        steps = np.diff(sorted(seen["Plot"]["spots"]), axis=0)
        np.testing.assert_allclose(steps, [steps[0]] * 8, atol=0.1)

    def test_a_sweep_without_a_success_has_its_page(self):
        output = self.run_plant("failed", {"Skeleton/File": "{a|b}.swc"}, status=2)
        seen = self.use(output, "readSweep")
        self.assertIn("2 failed", seen["badges"])
        self.assertEqual(len(seen["table"]), 3)

    def test_a_large_sweep_of_meshes_is_shown_a_page_at_a_time_in_a_narrow_window(self):
        self.write_table("many.csv", [["Name"], *([f"plant_{k}"] for k in range(1200))])
        output = self.run_plant("many", {"Sweep/Table": "many.csv"}, "--mesh-only", "--case", 2)
        seen = self.use(output, "leafThroughSweep", window=(500, 800), is_mailed=False)
        self.assertEqual(seen["badges"], ["1 OK", "1199 pending", "1 with warnings"])
        note, = seen["notes"]
        self.assertRegex(note, "^Warning for the sweep: .*many.csv gives no setting")
        self.assertEqual((seen["page"], seen["second"]["page"]),
                         ("1 to 50 of 1200", "51 to 100 of 1200"))
        self.assertEqual([len(seen["table"]), seen["second"]["table"][1][0]], [51, "plant_50"])
        self.assertIn("length", seen["table"][0])
        self.assertEqual(seen["filtered"], ["plant_1199"])
        self.assertEqual(seen["plot"]["nPoints"], 1)
        self.assertEqual(seen["pictures"][:3], [None, "case_plant_1/thumbnail.png", None])


if __name__ == "__main__":
    unittest.main()
