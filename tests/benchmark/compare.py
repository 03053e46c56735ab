"""Prints how far the solutions in two folders differ, as a share of the first one's range."""

import sys
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader


def read_solution(folder):
    reader = vtkXMLPUnstructuredGridReader()
    reader.SetFileName(str(next(Path(folder).glob("solution*.pvtu"))))
    reader.Update()
    grid = reader.GetOutput()
    return (vtk_to_numpy(grid.GetPoints().GetData()).copy(),
            vtk_to_numpy(grid.GetPointData().GetArray("concentration")).copy())


if __name__ == "__main__":
    (points, values), (others, other_values) = map(read_solution, sys.argv[1:3])
    # DataOut repeats a vertex for each of its cells, so every fifth point misses few.
    _, nearest = cKDTree(points).query(others[::5])
    print(np.abs(values[nearest] - other_values[::5]).max() / np.ptp(values))
