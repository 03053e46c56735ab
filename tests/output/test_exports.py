"""Reads each export with other people's programs and compares it with mesh.vtu."""

import base64
import shutil
import subprocess
import unittest
from collections import Counter
from xml.etree import ElementTree

import gmsh
import h5py
import meshio
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial import cKDTree
from vtkmodules import vtkIOPLY, vtkIOXML
from vtkmodules.util.numpy_support import vtk_to_numpy

from runs import RunCase, example, read_mesh, read_with_vtk

# Anticlockwise from outside, and in the order of Abaqus's S1 to S6.
FACES = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
BOUNDARY_TAGS = {"root": 1, "leaves": 2, "inner_wall": 3, "outer_wall": 4}


def oriented(quads):
    """A set of quadrilaterals in which the first corner does not matter but the sense does."""
    return {tuple(np.roll(quad, -np.argmin(quad))) for quad in quads}


class HollowExports(RunCase):
    inner_radius_ratio = 0.5
    names = set(BOUNDARY_TAGS)

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        settings = {"Volume/Inner radius ratio": cls.inner_radius_ratio}
        cls.output = cls.run_plant("all", {**settings, "Output/Formats": "vtu,msh,inp,xdmf,ply"})
        cls.old = cls.run_plant("old", {**settings, "Output/Formats": "msh",
                                        "Output/Gmsh version": "2.2"}, "--mesh-only")
        cls.chosen = cls.run_plant("chosen", {**settings, "Output/Formats": "msh, ply",
                                              "Output/Gmsh volume tags": "distinct",
                                              "Output/PLY faces": "triangles"}, "--mesh-only")
        cls.points, cls.cells, cls.cell_data = read_mesh(cls.output)
        cls.branch, cls.material = cls.cell_data["branch"], cls.cell_data["material"]
        faces = cls.cells[:, FACES].reshape(-1, 4)
        n_uses = Counter(map(frozenset, faces))
        cls.surface = oriented(face for face in faces if n_uses[frozenset(face)] == 1)

    def check_cells(self, cells, branch, material):
        """The cells may come in any order."""
        self.assertEqual(sorted(np.column_stack([cells, branch, material]).tolist()),
                         sorted(np.column_stack([self.cells, self.branch, self.material]).tolist()))

    def check_boundary(self, quads_by_name):
        self.assertEqual(set(quads_by_name), self.names)
        quads = np.concatenate(list(quads_by_name.values()))
        self.assertEqual(len(quads), len(self.surface))
        self.assertEqual(oriented(quads), self.surface)
        # Each set lies where its name says, within the plant's radius of 1.
        where = {name: self.points[q.ravel()] for name, q in quads_by_name.items()}
        self.assertLess(np.linalg.norm(where["root"], axis=1).max(), 1.1)
        distance, tip = cKDTree([(7, 1, 22), (-6, 0, 23), (1, 5, 9)]).query(where["leaves"])
        self.assertLess(distance.max(), 1.1)
        self.assertEqual(set(tip), {0, 1, 2})
        for name, radius in ("outer_wall", 1), ("inner_wall", self.inner_radius_ratio):
            if name in self.names:
                foot = where[name][where[name][:, 2] < 0.1]
                assert_allclose(np.linalg.norm(foot, axis=1), radius, rtol=0.05)

    def test_cell_data(self):
        self.assertEqual(set(self.branch), set(range(5)))
        self.assertEqual(set(self.material), {0} if self.inner_radius_ratio else {0, 1})
        self.assertLessEqual(set(self.cell_data["node"]), {20, 30, 31, 40, 50, 60})

    def test_vtu_is_plain_xml_with_inline_arrays(self):
        """ParaView 5.11 with a current Expat reads no other."""
        for name in "mesh.vtu", "solution-0.vtu":
            root = ElementTree.parse(self.output / name).getroot()
            self.assertEqual([child.tag for child in root], ["UnstructuredGrid"])
            self.assertEqual(root.find(".//Points/DataArray").get("type"), "Float64")
            for array in root.iter("DataArray"):
                self.assertEqual(array.get("format"), "binary")
                data = base64.b64decode(array.text.strip(), validate=True)
                self.assertEqual(int.from_bytes(data[:8], "little"), len(data) - 8)

    def test_vtu_in_meshio(self):
        mesh = meshio.read(self.output / "mesh.vtu")
        assert_array_equal(mesh.points, self.points)
        assert_array_equal(mesh.cells_dict["hexahedron"], self.cells)
        assert_array_equal(mesh.cell_data["node"][0], self.cell_data["node"])

    def test_msh_in_gmsh(self):
        for folder, version in (self.output, "4.1"), (self.old, "2.2"), (self.chosen, "4.1"):
            with self.subTest(version):
                self.assertEqual((folder / "mesh.msh").read_text().split()[1], version)
                gmsh.initialize()
                try:
                    gmsh.option.setNumber("General.Terminal", 0)
                    gmsh.open(str(folder / "mesh.msh"))
                    self.check_gmsh_model(version)
                finally:
                    gmsh.finalize()

    def check_gmsh_model(self, version):
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        assert_array_equal(coordinates.reshape(-1, 3)[np.argsort(tags)], self.points)
        quads, rows = {}, []
        for dimension, tag in gmsh.model.getPhysicalGroups():
            name = gmsh.model.getPhysicalName(dimension, tag)
            for entity in gmsh.model.getEntitiesForPhysicalGroup(dimension, tag):
                _, (numbers,), (nodes,) = gmsh.model.mesh.getElements(dimension, entity)
                nodes = nodes.astype(int).reshape(len(numbers), -1) - 1
                if dimension == 2:
                    quads[name] = nodes
                else:
                    rows += [(number, cell, entity, ["rind", "pith"].index(name))
                             for number, cell in zip(numbers, nodes)]
        numbers, cells, entities, material = map(np.array, zip(*rows))
        branch = (entities - 1) // 2
        if version == "4.1":
            _, elements, values, _, _ = gmsh.view.getModelData(gmsh.view.getTags()[0], 0)
            branch_of = dict(zip(elements, np.ravel(values)))
            branch = [branch_of[number] for number in numbers]
        self.check_cells(cells, branch, material)
        self.check_boundary(quads)
        _, determinants, _ = gmsh.model.mesh.getJacobians(5, [0, 0, 0])
        self.assertGreater(min(determinants), 0)

    def test_msh_in_meshio(self):
        for folder in self.output, self.old:
            mesh = meshio.read(folder / "mesh.msh", "gmsh")
            assert_array_equal(mesh.points, self.points)
            tags = mesh.get_cell_data("gmsh:physical", "quad")
            self.check_boundary({name: mesh.get_cells_type("quad")[tags == tag]
                                 for name, (tag, dim) in mesh.field_data.items() if dim == 2})
        mesh = meshio.read(self.output / "mesh.msh", "gmsh")
        self.check_cells(mesh.get_cells_type("hexahedron"),
                         *(mesh.get_cell_data(key, "hexahedron") for key in ("branch", "material")))

    def test_msh_volume_tags(self):
        """gmshToFoam looks a name up by its tag, whatever the dimension."""
        for folder, tags in (self.output, (1, 2)), (self.old, (1, 2)), (self.chosen, (11, 12)):
            mesh = meshio.read(folder / "mesh.msh", "gmsh")
            expected = {name: BOUNDARY_TAGS[name] for name in self.names}
            expected.update({["rind", "pith"][m]: tags[m] for m in set(self.material)})
            self.assertEqual({name: tag for name, (tag, _) in mesh.field_data.items()}, expected)
            assert_array_equal(mesh.get_cell_data("gmsh:physical", "hexahedron"),
                               np.take(tags, np.sort(self.material)))

    def test_xdmf_arrays_are_in_the_file_of_the_same_stem(self):
        """DOLFINx looks for them there, and all others in the file that is named."""
        for stem in "mesh", "mesh_boundary":
            items = ElementTree.parse(self.output / f"{stem}.xdmf").findall(".//DataItem")
            self.assertEqual(len(items), 4)
            with h5py.File(self.output / "mesh.h5") as named, \
                    h5py.File(self.output / f"{stem}.h5") as namesake:
                for item in items:
                    file, dataset = item.text.split(":")
                    self.assertEqual(file, "mesh.h5")
                    assert_array_equal(namesake[dataset], named[dataset])

    def test_xdmf_in_meshio(self):
        mesh = meshio.read(self.output / "mesh.xdmf")
        assert_array_equal(mesh.points, self.points)
        self.check_cells(mesh.cells_dict["hexahedron"], *mesh.cell_data["branch"],
                         *mesh.cell_data["material"])
        boundary = meshio.read(self.output / "mesh_boundary.xdmf")
        self.assertEqual({name: tag for name, (tag, _) in boundary.field_data.items()},
                         BOUNDARY_TAGS)
        quads, (tags,) = boundary.cells_dict["quad"], boundary.cell_data["boundary"]
        self.check_boundary({name: quads[tags == tag] for name, tag in BOUNDARY_TAGS.items()
                             if tag in tags})

    def test_ply_is_the_closed_surface(self):
        mesh = meshio.read(self.output / "mesh.ply")
        distance, vertex = cKDTree(self.points).query(mesh.points)
        self.assertEqual(distance.max(), 0)
        quads = mesh.cells_dict["quad"]
        self.assertEqual(oriented(vertex[quads]), self.surface)
        edges = Counter(zip(quads.ravel(), np.roll(quads, 1, axis=1).ravel()))
        self.assertTrue(all(n == 1 and edges[b, a] == 1 for (a, b), n in edges.items()))
        surface = read_with_vtk(vtkIOPLY.vtkPLYReader(), self.output / "mesh.ply")
        assert_array_equal(vtk_to_numpy(surface.GetPolys().GetConnectivityArray()), quads.ravel())

    def test_ply_faces_end_at_a_corner_that_open3d_finds_outside_the_others(self):
        mesh = meshio.read(self.output / "mesh.ply")
        *others, last = mesh.points[mesh.cells_dict["quad"].T, 1]
        self.assertTrue(np.all((last >= np.max(others, axis=0)) | (last < np.min(others, axis=0))))

    def test_ply_triangles_halve_the_faces(self):
        mesh = meshio.read(self.chosen / "mesh.ply")
        self.assertEqual(list(mesh.cells_dict), ["triangle"])
        first, second = mesh.cells_dict["triangle"][::2], mesh.cells_dict["triangle"][1::2]
        assert_array_equal(first[:, [0, 2]], second[:, :2])
        quads = np.column_stack([first, second[:, 2]])
        self.assertEqual(oriented(cKDTree(self.points).query(mesh.points)[1][quads]), self.surface)
        a, b, c, d = mesh.points[quads.T]
        self.assertGreater((np.cross(b - a, c - a) * np.cross(c - a, d - a)).sum(axis=1).min(), 0)

    def test_inp_in_meshio(self):
        mesh = meshio.read(self.output / "mesh.inp")
        # A field of 20 characters holds 14 digits or more, and all digits from 0.01 up.
        assert_allclose(mesh.points, self.points, rtol=1e-13, atol=0)
        large = abs(self.points) >= 0.01
        assert_array_equal(mesh.points[large], self.points[large])
        assert_array_equal(mesh.cells_dict["hexahedron"], self.cells)
        members = {f"branch_{b}": self.branch == b for b in set(self.branch)}
        members.update({["rind", "pith"][m]: self.material == m for m in set(self.material)})
        for name, is_member in members.items():
            assert_array_equal(mesh.cell_sets[name][0], np.flatnonzero(is_member))
        quads = {}
        for block in (self.output / "mesh.inp").read_text().split("*SURFACE, NAME=")[1:]:
            header, *lines = block.split("*")[0].splitlines()
            sides = [map(int, line.split(", S")) for line in lines]
            name = header.split(",")[0]
            quads[name] = np.array([self.cells[cell - 1, FACES[side - 1]] for cell, side in sides])
            assert_array_equal(mesh.point_sets[name], np.unique(quads[name]))
        self.check_boundary(quads)

    @unittest.skipUnless(shutil.which("ccx"), "needs CalculiX, which Debian 13 lacks")
    def test_calculix_gets_our_answer(self):
        (self.output / "heat.inp").write_text(example("abaqus"))
        subprocess.run(["ccx", "heat"], cwd=self.output, check=True, capture_output=True)
        temperature = np.loadtxt(self.output / "heat.dat", skiprows=2)[:, 1]
        ours = read_with_vtk(vtkIOXML.vtkXMLPUnstructuredGridReader(),
                             self.output / "solution.pvtu")
        _, vertex = cKDTree(self.points).query(vtk_to_numpy(ours.GetPoints().GetData()))
        self.assertEqual(len(set(vertex)), len(temperature))
        self.assertGreater(np.ptp(temperature), 1000)
        # Both use trilinear elements with eight Gauss points, and CalculiX prints seven digits.
        assert_allclose(vtk_to_numpy(ours.GetPointData().GetArray("concentration")),
                        temperature[vertex], atol=1e-6 * np.ptp(temperature), rtol=0)


class SolidExports(HollowExports):
    inner_radius_ratio = 0
    names = {"root", "leaves", "outer_wall"}


if __name__ == "__main__":
    unittest.main()
