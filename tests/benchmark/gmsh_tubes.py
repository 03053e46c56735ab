"""Has Gmsh fuse the tubes of an SWC file and fill them with tetrahedra; prints figures as JSON."""

import json
import sys
import time

import gmsh
import numpy as np


def add_tubes(rows):
    """A solid cylinder for each edge, and a ball at each bend or fork to join them.

    The fusion fails on surfaces that nearly coincide. So the cylinders end short of the nodes,
    inside slightly larger balls, and their radii differ by a few thousandths.
    """
    nodes = {int(row[0]): row for row in rows}
    joints = {int(row[6]) for row in rows} - {-1}
    solids = []
    for node, _, *end, radius, parent in rows:
        if parent >= 0:
            start = nodes[int(parent)][2:5]
            gap = 0.3 * radius * (end - start) / np.linalg.norm(end - start)
            axis = end - start - (2 if node in joints else 1) * gap
            radius *= 1 - 0.003 * (node % 7)
            solids.append(gmsh.model.occ.addCylinder(*(start + gap), *axis, radius))
    for joint in sorted(joints):
        solids.append(gmsh.model.occ.addSphere(*nodes[joint][2:5], 1.12 * nodes[joint][5]))
    return [(3, tag) for tag in solids]


def main():
    rows = np.loadtxt(sys.argv[1])
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    # Its fastest settings on two cores: parallel fusion, and the HXT mesher.
    gmsh.option.setNumber("General.NumThreads", 2)
    gmsh.option.setNumber("Geometry.OCCParallel", 1)
    gmsh.option.setNumber("Mesh.Algorithm3D", 10)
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
