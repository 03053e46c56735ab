"""Has Gmsh fuse the tubes of an SWC file and fill them with tetrahedra; prints figures as JSON."""

import json
import sys
import time

import gmsh
import numpy as np


def add_tubes(rows):
    """A solid cylinder for each edge, and a ball at each bend or fork to close the gaps."""
    nodes = {int(row[0]): row for row in rows}
    solids = []
    for _, _, *point, radius, parent in rows:
        if parent >= 0:
            start = nodes[int(parent)][2:5]
            solids.append(gmsh.model.occ.addCylinder(*start, *(point - start), radius))
    for parent in sorted({int(row[6]) for row in rows} - {-1}):
        # A ball that only touched its cylinders would make the fusion fail.
        solids.append(gmsh.model.occ.addSphere(*nodes[parent][2:5], 1.05 * nodes[parent][5]))
    return [(3, tag) for tag in solids]


def main():
    rows = np.loadtxt(sys.argv[1])
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    start = time.monotonic()
    solids = add_tubes(rows)
    gmsh.model.occ.fuse(solids[:1], solids[1:])
    gmsh.model.occ.synchronize()
    fused = time.monotonic()
    # Edges as long as those around our sections, and no finer at the seams.
    gmsh.option.setNumber("Mesh.MeshSizeMax", 2 * np.pi * rows[:, 5].max() / int(sys.argv[2]))
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.model.mesh.generate(3)
    print(json.dumps({"fuse": fused - start, "fill": time.monotonic() - fused,
                      "tetrahedra": len(gmsh.model.mesh.getElementsByType(4)[0])}))


if __name__ == "__main__":
    main()
