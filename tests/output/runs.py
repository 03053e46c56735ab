"""Runs the program on a small synthetic plant, for the tests of its output files."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from vtkmodules import vtkIOXML
from vtkmodules.util.numpy_support import vtk_to_numpy

sys.path.append(str(Path(__file__).parents[1] / "app"))
from program import REPOSITORY, command_for, parameter_text  # noqa: E402

# An open fork, a twig on the trunk, and one node twice so that there is a repair.
PLANT = """\
10 0 0 0 0 1 -1
20 0 0 0 7 1 10
30 0 0.5 0 14 1 20
31 0 0.5 0 14 1 30
40 0 7 1 22 0.8 31
50 0 -6 0 23 0.9 31
60 0 1 5 9 0.25 20
"""

# An easting, a northing and a height, in metres.
MAP_POSITION = (512345.678, 5412345.678, 312.5)


def moved(plant, position, scale=1):
    """The text of an SWC file, scaled about 0 and then moved."""
    lines = []
    for node, kind, *numbers, parent in map(str.split, plant.splitlines()):
        numbers = [float(x) * scale + shift for x, shift in zip(numbers, (*position, 0))]
        lines.append(" ".join([node, kind, *map(repr, numbers), parent]) + "\n")
    return "".join(lines)


def example(language):
    """The block of code in that language in the page on exports."""
    page = (REPOSITORY / "docs" / "exports.md").read_text()
    return page.split(f"```{language}\n")[1].split("```")[0]


def read_with_vtk(reader, path):
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def read_mesh(output):
    """The points, the cells and the cell data of mesh.vtu."""
    grid = read_with_vtk(vtkIOXML.vtkXMLUnstructuredGridReader(), output / "mesh.vtu")
    arrays = map(grid.GetCellData().GetArray, range(grid.GetCellData().GetNumberOfArrays()))
    return (vtk_to_numpy(grid.GetPoints().GetData()),
            vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 8),
            {array.GetName(): vtk_to_numpy(array) for array in arrays})


class RunCase(unittest.TestCase):
    """Gives the tests of a class one temporary folder."""

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)

    @classmethod
    def run_plant(cls, name, settings, *flags, plant=PLANT, file="plant.swc", n_ranks=1, status=0):
        """Returns the output folder."""
        (cls.folder / file).write_text(plant)
        (cls.folder / "run.prm").write_text(
            parameter_text({"Skeleton/File": file, "Output/Directory": name, **settings}))
        result = subprocess.run(command_for([*flags, cls.folder / "run.prm"], n_ranks),
                                capture_output=True, text=True, timeout=300)
        if result.returncode != status:
            raise AssertionError(f"status {result.returncode}\n{result.stdout}{result.stderr}")
        return cls.folder / name
