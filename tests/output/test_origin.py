"""Exports of a plant at map coordinates: the warnings, and the origin that they ask for."""

import json
import re
import unittest

import gmsh
import h5py
import meshio
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules import vtkIOPLY
from vtkmodules.util.numpy_support import vtk_to_numpy

from runs import MAP_POSITION, PLANT, RunCase, moved, read_mesh, read_with_vtk

FAR_PLANT = moved(PLANT, MAP_POSITION, 0.01)
ALL_FORMATS = {"Output/Formats": "vtu, msh, inp, xdmf, ply, splines"}
AUTOMATIC = {"Output/Export origin": "automatic"}


def given(origin):
    return {f"Output/Export origin {axis}": value for axis, value in zip("xyz", origin)}


def summary_of(output):
    return json.loads((output / "summary.json").read_text())


def export_warnings(output):
    return [text for text in summary_of(output)["warnings"] if "Output/" in text]


def face_areas_in_vtk(output):
    surface = read_with_vtk(vtkIOPLY.vtkPLYReader(), output / "mesh.ply")
    quads = vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 4)
    a, b, c, d = vtk_to_numpy(surface.GetPoints().GetData()).astype(float)[quads.T]
    return np.linalg.norm(np.cross(c - a, d - b), axis=1) / 2


def spline_points(output):
    tubes = json.loads((output / "mesh.splines.json").read_text())["tubes"]
    arrays = [tube["control_points"] for tube in tubes]
    arrays += [section.get("points", []) for tube in tubes for section in tube["sections"]]
    return np.concatenate([np.reshape(array, (-1, 3)) for array in arrays])


class Origin(RunCase):
    @classmethod
    def export(cls, name, settings, plant=FAR_PLANT):
        return cls.run_plant(name, {"Output/Report": "false", **settings}, "--mesh-only",
                             plant=plant)

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.unmoved = cls.export("unmoved", ALL_FORMATS)
        cls.automatic = cls.export("automatic", {**ALL_FORMATS, **AUTOMATIC})

    def check_moved(self, output, origin):
        self.assertEqual(summary_of(output)["exports"]["origin"], list(origin))
        assert_array_equal(read_mesh(output)[0], read_mesh(self.unmoved)[0])
        for name, kind in (("mesh.msh", "gmsh"), ("mesh.inp", None), ("mesh.ply", None),
                           ("mesh.xdmf", None), ("mesh_boundary.xdmf", None)):
            with self.subTest(name):
                # Abaqus's fields keep 14 digits of a small number.
                assert_allclose(meshio.read(output / name, kind).points,
                                meshio.read(self.unmoved / name, kind).points - origin,
                                rtol=1e-13 if name == "mesh.inp" else 0)
                recorded = re.search(rb"origin (\S+) (\S+) (\S+)", (output / name).read_bytes())
                self.assertEqual(tuple(map(float, recorded.groups())), origin)
        for name in "mesh.h5", "mesh_boundary.h5":
            with h5py.File(output / name) as file:
                assert_array_equal(file["origin"], origin)
        assert_array_equal(json.loads((output / "mesh.splines.json").read_text())["origin"], origin)
        assert_array_equal(spline_points(output), spline_points(self.unmoved) - origin)

    def test_by_default_nothing_moves_and_both_readers_are_named(self):
        self.assertEqual(summary_of(self.unmoved)["exports"]["origin"], [0, 0, 0])
        assert_array_equal(meshio.read(self.unmoved / "mesh.xdmf").points,
                           read_mesh(self.unmoved)[0])
        self.assertEqual(face_areas_in_vtk(self.unmoved).min(), 0)
        for_msh, for_ply = export_warnings(self.unmoved)
        self.assertRegex(for_msh, "mesh.msh .* GridIn .* Output/Export origin = automatic")
        self.assertRegex(for_ply, "mesh.ply .* VTK .* Output/Export origin = automatic")

    def test_the_automatic_origin_is_the_root_and_mends_the_surface(self):
        self.check_moved(self.automatic, MAP_POSITION)
        self.assertEqual(export_warnings(self.automatic), [])
        mesh = meshio.read(self.automatic / "mesh.ply")
        a, b, c, d = mesh.points[mesh.cells_dict["quad"].T]
        # Single precision is good to 1e-8 here, and the shortest edge is above 1e-4.
        assert_allclose(face_areas_in_vtk(self.automatic),
                        np.linalg.norm(np.cross(c - a, d - b), axis=1) / 2, rtol=1e-3)

    def test_gmsh_reads_past_the_recorded_origin(self):
        gmsh.initialize()
        self.addCleanup(gmsh.finalize)
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(self.automatic / "mesh.msh"))
        self.assertEqual(len(gmsh.model.mesh.getElementsByType(5)[0]),
                         len(read_mesh(self.automatic)[1]))

    def test_a_given_origin(self):
        origin = (512340.0, 5412350.5, -2.0)
        self.check_moved(self.export("given", {**ALL_FORMATS, **given(origin)}), origin)

    def test_an_origin_far_from_the_plant_gets_the_warnings(self):
        output = self.export("astray", {**ALL_FORMATS, **given(MAP_POSITION)},
                             moved(PLANT, (0, 0, 0), 0.01))
        self.assertEqual(export_warnings(output), export_warnings(self.unmoved))

    def test_no_warning_where_no_reader_suffers(self):
        for name, formats, plant in (("near", "msh, ply", moved(PLANT, (100, 200, 30))),
                                     ("robust", "vtu, inp, xdmf, splines", FAR_PLANT)):
            output = self.export(name, {"Output/Formats": formats}, plant)
            self.assertEqual(export_warnings(output), [])

    def test_plants_far_apart_get_another_remedy(self):
        second = moved("1 0 0 0 0 1 -1\n2 0 0 0 9 1 1\n", (0, 0, -2000), 0.01)
        settings = {"Output/Formats": "msh, ply", **AUTOMATIC}
        for_msh, for_ply = export_warnings(self.export("apart", settings, FAR_PLANT + second))
        self.assertIn("Skeleton/Plant", for_msh)
        self.assertIn("open mesh.vtu", for_ply)
        alone = self.export("alone", {**settings, "Skeleton/Plant": 1}, FAR_PLANT + second)
        self.assertEqual(export_warnings(alone), [])

    def test_all_stages_of_growth_have_one_origin(self):
        x, y, z = MAP_POSITION
        second = moved("1 0 0 0 0 1 -1\n2 0 0 0 9 1 1\n", (x + 1, y, z), 0.01)
        output = self.export("grown", {"Output/Formats": "xdmf", "Growth/Stages": 3, **AUTOMATIC},
                             FAR_PLANT + second)
        origin = summary_of(output)["exports"]["origin"]
        assert_allclose(origin, (x + 0.5, y, z), rtol=1e-15)
        for stage in range(3):
            folder = output / f"stage-00{stage}"
            self.assertEqual(summary_of(folder)["exports"]["origin"], origin)
            assert_array_equal(meshio.read(folder / "mesh.xdmf").points,
                               read_mesh(folder)[0] - origin)

    def test_mesh_vtu_alone_keeps_its_coordinates(self):
        self.assertEqual(summary_of(self.export("idle", AUTOMATIC))["exports"]["origin"], [0, 0, 0])


if __name__ == "__main__":
    unittest.main()
