#!/usr/bin/python3
"""Writes the binary files of skeletons/, with their formats' own libraries where Debian has them.

Every file holds the synthetic plant of skeletons/swc.swc. A file's name begins with its format.
Needs python3-scipy and python3-vtk9.
"""

import io
import struct
import zlib
from pathlib import Path

import numpy as np
import scipy.io
import vtk
from vtk.util.numpy_support import numpy_to_vtk

from ply_headers import ply, vertices

SKELETONS = Path(__file__).parent / "skeletons"
POINTS = np.array([[0, 0, 0], [0, 0, 2], [0, 0, 4], [1.5, 0, 2], [1.5, 1, 2]])


def polydata() -> vtk.vtkPolyData:
    data, points, lines = vtk.vtkPolyData(), vtk.vtkPoints(), vtk.vtkCellArray()
    for point in POINTS[[0, 1, 2, 1, 3, 4]]:
        points.InsertNextPoint(point)
    for line in ([0, 1, 2], [3, 4, 5]):
        lines.InsertNextCell(3, line)
    radius = numpy_to_vtk(np.array([0.25, 0.125]), deep=True)
    radius.SetName("radius")
    data.SetPoints(points)
    data.SetLines(lines)
    data.GetCellData().AddArray(radius)
    return data


def write_legacy_vtk() -> None:
    data = polydata()
    data.GetPointData().SetVectors(numpy_to_vtk(np.ones((6, 3)), deep=True))
    data.GetPointData().GetVectors().SetComponentName(1, "second")
    grid = vtk.vtkAppendFilter()
    grid.AddInputData(data)
    grid.Update()
    for name, version in (("binary_4", 42), ("binary_5", 51), ("grid_binary_5", 51)):
        writer = vtk.vtkDataSetWriter() if "grid" in name else vtk.vtkPolyDataWriter()
        writer.SetInputData(grid.GetOutput() if "grid" in name else data)
        writer.SetFileName(str(SKELETONS / f"vtk.{name}.vtk"))
        writer.SetFileTypeToBinary()
        writer.SetFileVersion(version)
        writer.Write()


def write_vtp() -> None:
    data = polydata()
    for name in ("ascii", "base64", "base64_zlib", "appended_base64_zlib", "appended_raw",
                 "appended_raw_zlib_big_64"):
        writer = vtk.vtkXMLPolyDataWriter()
        writer.SetInputData(data)
        writer.SetFileName(str(SKELETONS / f"vtp.{name}.vtp"))
        writer.SetDataMode({"ascii": 0, "base64": 1, "appended": 2}[name.split("_")[0]])
        writer.SetEncodeAppendedData("raw" not in name)
        writer.SetCompressorType(1 if "zlib" in name else 0)
        writer.SetBlockSize(32)
        writer.SetByteOrder(0 if "big" in name else 1)
        writer.SetHeaderType(64 if name.endswith("_64") else 32)
        writer.Write()


def write_mat() -> None:
    cylinder = {"radius": np.float32([[0.25], [0.125]]), "length": [[4.0], [1.0]],
                "start": POINTS[[0, 3]], "axis": [[0.0, 0, 1], [0, 1, 0]],
                "parent": np.uint16([[0], [1]]), "extension": np.uint8([[0], [0]]),
                "branch": np.int32([[1], [2]])}
    models = np.zeros((1, 2), dtype=[("cylinder", object), ("name", object)])
    models[0, 0] = cylinder, "first"
    models[0, 1] = cylinder | {"radius": [[0.375], [0.125]]}, "second"
    scipy.io.savemat(SKELETONS / "treeqsm_mat.two_models.mat", {"QSM": models})
    scipy.io.savemat(SKELETONS / "treeqsm_mat.compressed.mat",
                     {"note": 1, "OptQSM": {"cylinder": cylinder}}, do_compression=True)
    scipy.io.savemat(SKELETONS / "treeqsm_mat.cylinder.mat", {"cylinder": cylinder})
    names = ("Rad", "Len", "Sta", "Axe", "CPar", "CExt")
    variables = dict(zip(names, cylinder.values())) | {"BoC": [[1, 0, 1], [2, 1, 1]]}
    scipy.io.savemat(SKELETONS / "treeqsm_mat.variables.mat", {"TreeData": [1, 2]} | variables)
    cells = np.empty((1, 2), dtype=object)
    cells[0, 0], cells[0, 1] = np.float32(np.hstack([*variables.values(), [[0], [0]]])), "branches"
    scipy.io.savemat(SKELETONS / "treeqsm_mat.matrix.mat", {"CylData": cells[0, 0]})
    scipy.io.savemat(SKELETONS / "treeqsm_mat.cells.mat", {"ModelData": cells})
    write_as_octave({"code": np.array(["ab", "cd"]), "cylinder": cylinder})


def write_as_octave(model: dict) -> None:
    """Octave announces four bytes too many for a field of four characters, and for its struct."""
    stream = io.BytesIO()
    scipy.io.savemat(stream, {"QSM": model})
    header, variable = stream.getvalue()[:128], bytearray(stream.getvalue()[128:])
    for at in (4, variable.index(b"acbd") - 48):
        struct.pack_into("<I", variable, at, struct.unpack_from("<I", variable, at)[0] + 4)
    packed = zlib.compress(variable)
    (SKELETONS / "treeqsm_mat.octave_v7.mat").write_bytes(
        header + struct.pack("<2I", 15, len(packed)) + packed)


def write_numpy() -> None:
    np.savez(SKELETONS / "npz.npz", skeleton_xyz=np.float32(POINTS[[3, 4, 0, 2]]),
             skeleton_radii=np.reshape([0.125, 0.125, 0.25, 0.25], (4, 1, 1)), branch_id=[7, 3],
             branch_parent_id=[3, 0], branch_num_elements=np.int32([2, 2]))


def write_ply() -> None:
    (SKELETONS / "ply.adtree.ply").write_bytes(
        ply("little", vertices(6, "float") + "element edge 4\n"
            "property list uint32 int vertex_indices\n")
        + POINTS[[0, 1, 2, 1, 3, 4]].astype("<f4").tobytes()
        + np.array([[2, 0, 1], [2, 1, 2], [2, 3, 4], [2, 4, 5]], "<i4").tobytes())
    # The lateral starts inside the stem's one edge.
    (SKELETONS / "ply.smart_tree.ply").write_bytes(
        ply("little", vertices(5, "double") + "element edge 3\n"
            "property int vertex1\nproperty int vertex2\n")
        + POINTS.astype("<f8").tobytes() + np.array([[0, 2], [1, 3], [3, 4]], "<i4").tobytes())


if __name__ == "__main__":
    for write in (write_vtp, write_legacy_vtk, write_mat, write_numpy, write_ply):
        write()
