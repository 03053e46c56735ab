"""Opens the reports in headless Chromium, and draws results with scripts/render."""

import csv
import html
import json
import os
import subprocess
import sys
import unittest
from pathlib import Path
from urllib.parse import unquote

import numpy as np
from vtkmodules import vtkIOImage
from vtkmodules.util.numpy_support import vtk_to_numpy

from runs import PLANT, RunCase

HERE = Path(__file__).parent
NAME = "<b>maïs & 'bean'"
CHROMIUM = [os.environ.get("CHROMIUM", "chromium"), "--headless", "--disable-gpu", "--disable-quic",
            "--enable-unsafe-swiftshader", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--window-size=1200,700",
            *(["--no-sandbox"] if os.geteuid() == 0 else [])]


class Reports(RunCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.output = cls.run_plant("run", {"Output/Formats": "vtu"}, file=NAME + ".swc", n_ranks=3)

    def use(self, output):
        """Opens a copy of the report away from its folder, and returns what use_report.js saw."""
        page = self.folder / "page.html"
        script = f"<script>{(HERE / 'use_report.js').read_text()}</script></body>"
        page.write_text(script.join((output / "report.html").read_text().rsplit("</body>", 1)))
        browser = subprocess.run(
            [*CHROMIUM, f"--user-data-dir={self.folder / 'profile'}", "--dump-dom", page.as_uri()],
            capture_output=True, text=True, check=True, timeout=300)
        seen = json.loads(html.unescape(browser.stdout.split("<output>")[1].split("</output>")[0]))
        self.assertEqual((seen["markup"], seen["requests"]), (0, 0))
        self.assertTrue(seen["links"])
        for link in seen["links"]:
            self.assertTrue((output / unquote(link)).exists(), link)
        return seen

    def test_run(self):
        seen = self.use(self.output)
        summary = json.loads((self.output / "summary.json").read_text())
        self.assertIn(NAME, seen["title"])

        self.assertEqual(seen["fields"], ["concentration", "quality"])
        self.assertEqual(seen["legend"][1], 1)
        self.assertAlmostEqual(seen["legend"][0] / summary["solver"]["min_concentration"], 1, 2)
        self.assertTrue(0.01 < seen["whole"]["plant"] < 0.3)
        self.assertGreater(min(seen["whole"]["blue"], seen["whole"]["yellow"]), 100)
        self.assertNotEqual(seen["turned"]["place"], seen["whole"]["place"])
        self.assertGreater(seen["zoomed"]["plant"], 1.1 * seen["turned"]["plant"])
        self.assertGreater(seen["junction"]["plant"], 1.5 * seen["whole"]["plant"])
        self.assertEqual(seen["again"], seen["whole"])
        self.assertLess(seen["quality"]["blue"], seen["whole"]["blue"] / 10)

        self.assertEqual(sum(seen["histogram"]), summary["mesh"]["cells"])
        root_flux = float(dict(seen["figures"])["Flux in at the root"])
        self.assertAlmostEqual(root_flux / summary["flux"]["root"], 1, 2)
        shown = {row[0].split(",")[0]: row[1] for row in seen["fidelity"]}
        fidelity = summary["fidelity"]
        for name, value in {"Length": fidelity["length"]["mesh"], "Neck": fidelity["neck"],
                            "Volume": fidelity["volume"]["mesh"],
                            "Skeleton outside the mesh": fidelity["gap"],
                            "Mesh outside the skeleton": fidelity["bulge"]}.items():
            self.assertAlmostEqual(float(shown[name]) / value, 1, 2, name)
        qualities = [float(row[2]) for row in seen["junctions"][1:]]
        self.assertEqual(len(qualities), 2)
        self.assertEqual(qualities, sorted(qualities))
        with open(self.output / "repairs.csv") as file:
            n_repairs = len(list(csv.DictReader(file))) - fidelity["findings"]["count"]
        self.assertGreater(n_repairs, 0)
        self.assertEqual(sum(int(row[1]) for row in seen["repairs"][1:]), n_repairs)

    def test_mesh_alone_in_map_coordinates(self):
        nodes = np.loadtxt(PLANT.splitlines())
        nodes[:, 2:6] = 0.01 * nodes[:, 2:6] + [5e5, 5e6, 0, 0]
        plant = "".join(" ".join(f"{value:.15g}" for value in node) + "\n" for node in nodes)
        seen = self.use(self.run_plant("far", {}, "--mesh-only", plant=plant))
        self.assertEqual((seen["fields"], seen["figures"]), (["quality"], []))
        self.assertTrue(0.01 < seen["whole"]["plant"] < 0.3)

    def test_sweep(self):
        seen = self.use(self.run_plant("sweep", {"Skeleton/File": "{plant.swc|<b>missing.swc}",
                                                 "Diffusion/Leaf flux": "{9|10}"}, status=2))
        headings, *cases = seen["cases"]
        self.assertEqual(len(cases), 4)
        self.assertGreaterEqual(sum(link.endswith("report.html") for link in seen["links"]), 2)
        self.assertEqual(sum("<b>missing.swc" in error for _, error in seen["failures"]), 2)
        column = headings.index("root flux")
        flux = {case[0]: case[column] for case in cases}
        high, low, *blank = (flux[name] for name in seen["sorted"][column])
        self.assertAlmostEqual(float(high) / float(low), 10 / 9, 2)
        self.assertEqual(blank, ["", ""])

    def render(self, file, *options):
        """The share of coloured pixels in the left and the right half of the picture."""
        picture = self.folder / "picture.png"
        subprocess.run([sys.executable, HERE.parents[1] / "scripts" / "render", self.output / file,
                        "-o", picture, "--width", "400", "--no-legend", *options], check=True)
        reader = vtkIOImage.vtkPNGReader()
        reader.SetFileName(str(picture))
        reader.Update()
        pixels = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars())[:, :3]
        return (np.ptp(pixels, axis=1) > 20).reshape(-1, 2, 200).mean(axis=(0, 2))

    def test_render(self):
        whole = self.render("solution.pvtu", "--no-edges")
        self.assertTrue(0.01 < whole.mean() < 0.15)
        self.assertGreater(self.render("mesh.vtu", "--worst", "2", "--cut").min(), whole.max())


if __name__ == "__main__":
    unittest.main()
