"""Rebuilds mesh.vtu from mesh.splines.json with SciPy, following docs/exports.md alone."""

import json
import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from runs import PLANT, RunCase, example, read_mesh

# A long arm that ends in a fork of three, so that there are joints as well.
LARGER_PLANT = PLANT + """\
70 0 20 3 40 0.8 40
71 0 20 3 52 0.8 70
72 0 30 4 41 0.7 70
73 0 14 9 48 0.7 70
"""

# A whorl of thin roots and a thick one, for which the stem needs finer layouts.
CROWN = "1 0 0 0 0 1 -1\n2 0 0 0 8 1 1\n3 0 0 0 16 1 2\n4 0 6 0 8 0.4 2\n" + "".join(
    f"{j + 5} 0 {3 * np.cos(j * np.pi / 6)} {3 * np.sin(j * np.pi / 6)} 8 0.05 2\n"
    for j in range(2, 11))

MANUAL = {}
exec(example("python"), MANUAL)
volume_point = MANUAL["volume_point"]


def line_vertices(layout, tube, section, line):
    r, theta = layout["lines"][line]
    if "points" in section:
        inner = section["points"][line]
    else:
        inner = volume_point(tube, section["u"], theta, r)
    if line >= layout["n_wall_lines"]:
        return np.array([inner])
    if "points" in section:
        outer = section["points"][len(layout["lines"]) + line]
    else:
        outer = volume_point(tube, section["u"], theta, 1)
    return np.linspace(inner, outer, layout["n_radial_vertices"])


def quads(layout, lines, is_wall):
    """The cells on four lines as seen from their end; a corner is a line and a place on it."""
    if not is_wall:
        return [[(line, 0) for line in lines]]
    return [list(zip(lines, (i, i + 1, i + 1, i))) for i in range(layout["n_radial_vertices"] - 1)]


def stacks(layouts, sections, s):
    """For each column or core cell of a slice: the section and lines of both ends, and its kind."""
    grades = {k: sections[k].get("grade", 0) for k in (s, s + 1)}
    coarse, fine = sorted(grades, key=grades.get)
    layout = layouts[grades[coarse]]
    split = layouts[grades[fine]] if grades[fine] > grades[coarse] else {}
    kept = split.get("kept_lines", range(len(layout["lines"])))
    n = layout["n_wall_lines"]
    columns = [[j, j, (j + 1) % n, (j + 1) % n] for j in range(n)
               if j not in sections[s].get("open_columns", [])]
    step = fine - coarse
    for c, lines in enumerate(columns + layout["core_cells"]):
        yield [(coarse, lines), (fine, [kept[line] for line in lines])][::step], c < len(columns)
    for c, (wide, narrow) in enumerate(split.get("caps", [])):
        yield [(fine, wide), (fine, narrow)][::step], c < split["n_wall_caps"]


def rebuild(model):
    """The positions and the names of the corners of each cell, and its skeleton node."""
    layouts = [model["layout"], *model.get("finer_layouts", [])]
    positions, names, nodes = [], [], []
    for t, tube in enumerate(model["tubes"]):
        tube["control_points"] = np.array(tube["control_points"])
        sections, vertices, glue = tube["sections"], [], []
        for section in sections:
            layout = layouts[section.get("grade", 0)]
            lines = range(len(layout["lines"]))
            vertices.append([line_vertices(layout, tube, section, line) for line in lines])
            glue.append(section.get("glue", [None] * len(lines)))
        for s, section in enumerate(sections[:-1]):
            for ends, is_wall in stacks(layouts, sections, s):
                for faces in zip(*(quads(layouts[0], lines, is_wall) for _, lines in ends)):
                    corners = [(k, *corner) for (k, _), face in zip(ends, faces) for corner in face]
                    positions.append([vertices[k][line][i] for k, line, i in corners])
                    names += [(*(glue[k][line] or (t, k, line)), i) for k, line, i in corners]
                    nodes.append(section["node"])
    return np.array(positions), names, nodes


class Splines(RunCase):
    def export(self, settings, plant):
        """Returns the model, which has been compared with the mesh."""
        output = self.run_plant("splines", {**settings, "Output/Formats": "splines"}, "--mesh-only",
                                plant=plant, file='the "bean".swc')
        model = json.loads((output / "mesh.splines.json").read_text())
        points, cells, cell_data = read_mesh(output)
        positions, names, nodes = rebuild(model)
        assert_allclose(positions, points[cells], rtol=0, atol=1e-11)
        assert_array_equal(nodes, cell_data["node"])
        # Names and vertex numbers correspond one to one, so the gluing is the mesh's.
        self.assertEqual(len(set(names)), len(points))
        self.assertEqual(len(set(zip(names, cells.ravel()))), len(points))
        return model

    def check(self, settings):
        model = self.export(settings, LARGER_PLANT)
        self.assertEqual((model["format"], model["version"]), ("plant_diffusion splines", 1))
        self.assertTrue(model["skeleton"].endswith('the "bean".swc'))
        self.assertEqual({tube["start"] for tube in model["tubes"]},
                         {"root", "joint", "fork", "graft"})
        self.assertEqual(sum(tube["end"] == "tip" for tube in model["tubes"]), 5)
        on_volume = ["points" not in s for tube in model["tubes"] for s in tube["sections"]]
        self.assertGreater(np.mean(on_volume), 0.3)
        return model["tubes"][0]

    def test_crown(self):
        for ratio, n_grades in ((0.5, 2), (0, 3)):
            model = self.export({"Volume/Inner radius ratio": ratio}, CROWN)
            self.assertEqual((model["version"], len(model["finer_layouts"])), (2, n_grades))

    def test_hollow(self):
        self.assertEqual(self.check({})["degrees"], [3, 3, 3])

    def test_solid(self):
        self.check({"Volume/Inner radius ratio": 0})

    def test_even_degrees_and_fewer_columns_than_lines(self):
        tube = self.check({"Centerline/Degree": 4, "Volume/Circumferential degree": 2,
                           "Volume/Radial degree": 2, "Volume/Radial control points": 5,
                           "Mesh/Circumferential vertices": 28})
        self.assertEqual(tube["degrees"], [4, 2, 2])
        self.assertEqual(tube["control_points"].shape[1:], (14 + 2, 5, 3))


if __name__ == "__main__":
    unittest.main()
