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


def quads(layout, section):
    """The cells of a slice as seen from its end; a corner is a line and a place on it."""
    n = layout["n_wall_lines"]
    for j in sorted(set(range(n)) - set(section.get("open_columns", []))):
        for i in range(layout["n_radial_vertices"] - 1):
            yield (j, i), (j, i + 1), ((j + 1) % n, i + 1), ((j + 1) % n, i)
    for lines in layout["core_cells"]:
        yield [(line, 0) for line in lines]


def rebuild(model):
    """The positions and the names of the corners of each cell, and its skeleton node."""
    layout, positions, names, nodes = model["layout"], [], [], []
    for t, tube in enumerate(model["tubes"]):
        tube["control_points"] = np.array(tube["control_points"])
        sections, lines = tube["sections"], range(len(layout["lines"]))
        vertices = [[line_vertices(layout, tube, s, line) for line in lines] for s in sections]
        glue = [section.get("glue", [None] * len(lines)) for section in sections]
        for s, section in enumerate(sections[:-1]):
            for quad in quads(layout, section):
                corners = [(k, line, i) for k in (s, s + 1) for line, i in quad]
                positions.append([vertices[k][line][i] for k, line, i in corners])
                names += [(*(glue[k][line] or (t, k, line)), i) for k, line, i in corners]
                nodes.append(section["node"])
    return np.array(positions), names, nodes


class Splines(RunCase):
    def check(self, settings):
        output = self.run_plant("splines", {**settings, "Output/Formats": "splines"}, "--mesh-only",
                                plant=LARGER_PLANT, file='the "bean".swc')
        model = json.loads((output / "mesh.splines.json").read_text())
        self.assertEqual((model["format"], model["version"]), ("plant_diffusion splines", 1))
        self.assertTrue(model["skeleton"].endswith('the "bean".swc'))
        self.assertEqual({tube["start"] for tube in model["tubes"]},
                         {"root", "joint", "fork", "graft"})
        self.assertEqual(sum(tube["end"] == "tip" for tube in model["tubes"]), 5)
        on_volume = ["points" not in s for tube in model["tubes"] for s in tube["sections"]]
        self.assertGreater(np.mean(on_volume), 0.3)

        points, cells, cell_data = read_mesh(output)
        positions, names, nodes = rebuild(model)
        assert_allclose(positions, points[cells], rtol=0, atol=1e-11)
        assert_array_equal(nodes, cell_data["node"])
        # Names and vertex numbers correspond one to one, so the gluing is the mesh's.
        self.assertEqual(len(set(names)), len(points))
        self.assertEqual(len(set(zip(names, cells.ravel()))), len(points))
        return model["tubes"][0]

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
