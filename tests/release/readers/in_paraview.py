"""Usage: pvpython in_paraview.py FILE... > JSON. Tells what ParaView finds in each file."""

import json
import sys

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy


def contents(path):
    """Of the last step, for a series."""
    reader = simple.OpenDataFile(path)
    reader.UpdatePipeline(max(np.ravel(reader.TimestepValues).tolist() or [0])
                          if path.endswith(".pvd") else None)
    grid = servermanager.Fetch(simple.MergeBlocks(reader, MergePoints=0)
                               if path.endswith(".xdmf") else reader)
    found = {"cells": grid.GetNumberOfCells() if grid else 0}
    if found["cells"]:
        found["points"] = vtk_to_numpy(grid.GetPoints().GetData()).tolist()
        for data in grid.GetPointData(), grid.GetCellData():
            for k in range(data.GetNumberOfArrays()):
                found[data.GetArrayName(k)] = vtk_to_numpy(data.GetArray(k)).tolist()
    return found


print(json.dumps([contents(path) for path in sys.argv[1:]]))
