"""Opens the results in the programs that scripts/check-readers installs below $READERS."""

import json
import os
import re
import subprocess
import sys
import unittest
from pathlib import Path

import meshio
import numpy as np
import open3d
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules import vtkIOXML
from vtkmodules.util.numpy_support import vtk_to_numpy

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parents[1] / "output"))
from runs import (MAP_POSITION, PLANT, REPOSITORY, RunCase, example, moved,  # noqa: E402
                  read_mesh, read_with_vtk)

READERS = Path(os.environ["READERS"])
SOLID = {"Volume/Inner radius ratio": 0, "Mesh/Circumferential vertices": 8,
         "Mesh/Radial vertices": 2}
TOMATO = (REPOSITORY / "meshes" / "tomato.swc").read_text()

# All that gmshToFoam and checkMesh need of a case.
FOAM_SYSTEM = {
    "controlDict": "deltaT 1; writeInterval 1; writeFormat ascii; writePrecision 17;",
    "fvSchemes": "gradSchemes {} divSchemes {} laplacianSchemes {}",
    "fvSolution": ""}


def run_in(environment, *command, cwd=None):
    done = subprocess.run(["micromamba", "run", "--prefix", READERS / environment, *command],
                          cwd=cwd, capture_output=True, text=True, timeout=1200)
    if done.returncode != 0:
        raise AssertionError(f"status {done.returncode}\n{done.stdout[-2000:]}{done.stderr}")
    return done


def last_line_as_json(done):
    return json.loads(done.stdout.splitlines()[-1])


def concentration(output):
    grid = read_with_vtk(vtkIOXML.vtkXMLPUnstructuredGridReader(), output / "solution.pvtu")
    return vtk_to_numpy(grid.GetPointData().GetArray("concentration"))


def boundary_tags(output):
    return meshio.read(output / "mesh_boundary.xdmf").cell_data["boundary"][0]


class ParaView(RunCase):
    def open(self, *paths):
        done = run_in("paraview", "pvpython", HERE / "in_paraview.py", *paths)
        self.assertFalse([line for line in done.stderr.splitlines() if "ERR|" in line])
        return last_line_as_json(done)

    def test_mesh_and_solution(self):
        output = self.run_plant("solved", {**SOLID, "Output/Formats": "vtu, xdmf"}, plant=TOMATO,
                                n_ranks=2)
        points, cells, cell_data = read_mesh(output)
        mesh, solution, xdmf, boundary = self.open(*(output / name for name in (
            "mesh.vtu", "solution.pvtu", "mesh.xdmf", "mesh_boundary.xdmf")))
        self.assertEqual([grid["cells"] for grid in (mesh, solution, xdmf)], [len(cells)] * 3)
        assert_array_equal(mesh["points"], points)
        for name, values in cell_data.items():
            assert_array_equal(mesh[name], values)
        assert_array_equal(solution["concentration"], concentration(output))
        assert_array_equal(boundary["boundary"], boundary_tags(output))

    def test_growth_series(self):
        output = self.run_plant("grown", {"Growth/Stages": 2})
        _, cells, _ = read_mesh(output / "stage-001")
        series = self.open(output / "growth.pvd", output / "solution.pvd")
        self.assertEqual([grid["cells"] for grid in series], [len(cells)] * 2)

    def test_cloud(self):
        scan = REPOSITORY / "meshes" / "synthetic_scan.xyz"
        output = self.run_plant("scan", {"Skeleton/File": "", "Skeleton/Point cloud": scan},
                                "--mesh-only")
        cloud, = self.open(output / "cloud.vtu")
        self.assertEqual(len(cloud["error"]), len(np.loadtxt(scan)))

    def test_ply_at_map_coordinates(self):
        output = self.run_plant("map", {"Output/Formats": "ply",
                                        "Output/Export origin": "automatic"},
                                "--mesh-only", plant=moved(PLANT, MAP_POSITION, 0.01))
        surface, = self.open(output / "mesh.ply")
        # Single precision, on a plant that is 0.23 high.
        assert_allclose(surface["points"], meshio.read(output / "mesh.ply").points, rtol=0,
                        atol=2e-8)


class Dolfinx(RunCase):
    def test_solves_with_our_tags_to_our_answer(self):
        output = self.run_plant("solved", {**SOLID, "Output/Formats": "vtu, xdmf",
                                           "Solver/Tolerance": 1e-11}, plant=TOMATO)
        (output / "read.py").write_text(example("py"))
        found = last_line_as_json(
            run_in("dolfinx", "python", HERE / "in_dolfinx.py", "read.py", cwd=output))
        assert_array_equal(found["boundary"], np.bincount(boundary_tags(output)))
        assert_array_equal(found["material"], np.bincount(read_mesh(output)[2]["material"]))
        # The elements and the quadrature are the same, so only the solvers' errors remain.
        assert_allclose(found["lowest"], concentration(output).min(), rtol=1e-7)


class OpenFoam(RunCase):
    def convert(self, output):
        (output / "system").mkdir()
        for name, text in FOAM_SYSTEM.items():
            (output / "system" / name).write_text(
                f"FoamFile {{version 2.0; format ascii; class dictionary; object {name};}}\n{text}")
        run_in("openfoam", "gmshToFoam", "mesh.msh", cwd=output)
        return output / "constant" / "polyMesh"

    def test_zones_and_patches_have_our_names(self):
        for version in "4.1", "2.2":
            with self.subTest(version):
                output = self.run_plant(version, {
                    **SOLID, "Output/Formats": "msh, xdmf", "Output/Gmsh version": version,
                    "Output/Gmsh volume tags": "distinct", "Output/Export origin z": -1},
                    "--mesh-only", plant=TOMATO)
                converted = self.convert(output)
                zones = re.findall(r"(\w+)\s*{\s*type\s+cellZone;\s*cellLabels\s+\S+\s+(\d+)",
                                   (converted / "cellZones").read_text())
                n_rind, n_pith = np.bincount(read_mesh(output)[2]["material"])
                self.assertEqual({name: int(n) for name, n in zones},
                                 {"rind": n_rind, "pith": n_pith})
                patches = re.findall(r"(\w+)\s*{[^}]*nFaces\s+(\d+)",
                                     (converted / "boundary").read_text())
                n_faces = np.bincount(boundary_tags(output))
                self.assertEqual({name: int(n) for name, n in patches},
                                 {"root": n_faces[1], "leaves": n_faces[2],
                                  "outer_wall": n_faces[4]})
                report = run_in("openfoam", "checkMesh", cwd=output).stdout
                self.assertIn("Cell volumes OK", report)


class Open3d(RunCase):
    def test_reads_the_whole_closed_surface(self):
        # Seen from above, each face of such a stem is a line.
        upright = "1 0 0 0 0 0.3 -1\n2 0 0 0 20 0.3 1\n"
        for name, plant in ("upright", upright), ("tomato", TOMATO):
            for faces in "quadrilaterals", "triangles":
                with self.subTest(plant=name, faces=faces):
                    output = self.run_plant(
                        name, {"Output/Formats": "ply, xdmf", "Output/PLY faces": faces},
                        "--mesh-only", plant=plant)
                    surface = open3d.io.read_triangle_mesh(str(output / "mesh.ply"))
                    self.assertEqual(len(surface.triangles), 2 * len(boundary_tags(output)))
                    self.assertTrue(surface.is_edge_manifold(allow_boundary_edges=False))


if __name__ == "__main__":
    unittest.main()
