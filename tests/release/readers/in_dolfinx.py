"""Usage: python in_dolfinx.py CODE > JSON, in a folder of results. Solves the default problem."""

import json
import sys
from pathlib import Path

import numpy as np
import ufl
from dolfinx import fem
from dolfinx.fem.petsc import LinearProblem

ROOT, LEAVES = 1, 2
ROOT_VALUE, LEAF_FLUX = 1.0, 100.0

# The lines of docs/exports.md that read the mesh.
manual = {}
exec(Path(sys.argv[1]).read_text(), manual)
mesh, material, boundary = manual["mesh"], manual["material"], manual["boundary"]

space = fem.functionspace(mesh, ("Lagrange", 1))
u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
two_gauss_points = {"quadrature_degree": 3}
dx = ufl.Measure("dx", mesh, metadata=two_gauss_points)
ds = ufl.Measure("ds", mesh, subdomain_data=boundary, metadata=two_gauss_points)
root = fem.dirichletbc(ROOT_VALUE, fem.locate_dofs_topological(space, 2, boundary.find(ROOT)),
                       space)
solution = LinearProblem(ufl.dot(ufl.grad(u), ufl.grad(v)) * dx, -LEAF_FLUX * v * ds(LEAVES),
                         bcs=[root], petsc_options={"ksp_type": "preonly", "pc_type": "lu"},
                         petsc_options_prefix="plant_").solve()

print(json.dumps({"boundary": np.bincount(boundary.values).tolist(),
                  "material": np.bincount(material.values).tolist(),
                  "lowest": solution.x.array.min()}))
