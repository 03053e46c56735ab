"""Reduces what a program prints and writes to named facts, to record them or to compare them."""

import contextlib
import csv
import io
import json
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parents[1]

# These tell of the run and not of the plant, so only their kind is a fact.
INCIDENTAL = re.compile(r"\b(seconds|program|fingerprint|iterations|relative_residual)\b")


def releases():
    return sorted(path.parent for path in HERE.glob("*/cases"))


def prepare(release, folder):
    """Lays out the cases and their plants in a scratch folder."""
    shutil.copytree(release / "cases", folder / "cases")
    shutil.copytree(REPOSITORY / "meshes", folder / "meshes")


def call(program, folder, *arguments, status=0):
    done = subprocess.run([program, *map(str, arguments)], cwd=folder, capture_output=True,
                          text=True, timeout=600)
    if done.returncode != status:
        raise AssertionError(f"exit status {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout


def settings_in(text):
    """The keys and values of a parameter file that the program wrote."""
    settings, path = {}, []
    for line in text.splitlines():
        word, _, rest = line.split("#")[0].strip().partition(" ")
        if word == "subsection":
            path.append(rest)
        elif word == "end":
            path.pop()
        elif word == "set":
            key, _, value = rest.partition("=")
            settings["/".join([*path, key.strip()])] = value.strip()
    return settings


def choices_in(reference):
    """The words that each key with a fixed set of them takes, from --print-reference."""
    choices = {}
    for section, body in re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", reference, re.MULTILINE):
        for key, words in re.findall(r"^\| `(.*?)` \|.*?\| (?:one|any) of (.*?) \|", body,
                                     re.MULTILINE):
            choices[f"{section}/{key}"] = words.split(", ")
    return choices


def interface_of(program):
    return {"flags": sorted(set(re.findall(r"--[a-z-]+", call(program, HERE, "--help")))),
            "defaults": settings_in(call(program, HERE, "--print-parameters")),
            "choices": choices_in(call(program, HERE, "--print-reference"))}


def headers_in(prefix):
    folder = prefix / "include"
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*.h"))


def spread(values):
    """The least, mean and largest of each component, which no renumbering changes."""
    values = np.asarray(values, float)
    return np.ravel([values.min(axis=0), values.mean(axis=0), values.max(axis=0)]).tolist()


def sequence(values):
    """The same, and a mean that also depends on the order."""
    return [*spread(values), float(np.average(values, weights=np.arange(len(values)) + 1))]


def leaves_of(value, path):
    if isinstance(value, dict):
        for key, part in value.items():
            yield from leaves_of(part, f"{path}.{key}")
    elif isinstance(value, list):
        for part in value:
            yield from leaves_of(part, path + "[]")
    else:
        yield path, value


def column_facts(name, values):
    numbers = [value for value in values if type(value) in (int, float)]
    if INCIDENTAL.search(name):
        yield name, "number" if numbers else "text"
        return
    if numbers:
        yield name, numbers if len(values) == 1 else sequence(numbers)
    if len(numbers) < len(values):
        words = {str(value) for value in values if type(value) not in (int, float)}
        # A path keeps only its last name, since the rest is the scratch folder.
        yield name + " words", ", ".join(sorted(word.split("/")[-1] for word in words))
    if len(values) > 1:
        yield name + " count", len(values)


def json_facts(path):
    columns = {}
    for name, value in leaves_of(json.loads(path.read_text()), ""):
        columns.setdefault(name[1:], []).append(value)
    for name, values in columns.items():
        yield from column_facts(name, values)


def number_or_text(field):
    try:
        return float(field)
    except ValueError:
        return field


def csv_facts(path):
    header, *rows = csv.reader(path.read_text().splitlines())
    for k, name in enumerate(header):
        yield f"column {k + 1}", name
        yield from column_facts(name, [number_or_text(row[k]) for row in rows])


def vtk_facts(path):
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    yield "cells", grid.GetNumberOfCells()
    yield "cell types", spread(vtk_to_numpy(grid.GetCellTypesArray()))
    arrays = [("points", grid.GetPoints().GetData())]
    for place, data in ("point", grid.GetPointData()), ("cell", grid.GetCellData()):
        arrays += [(f"{place} data {data.GetArrayName(k)}", data.GetArray(k))
                   for k in range(data.GetNumberOfArrays())]
    for name, array in arrays:
        values = vtk_to_numpy(array)
        yield name + " type", f"{array.GetNumberOfComponents()} x {values.dtype}"
        yield name, spread(values)


def export_facts(path):
    with contextlib.redirect_stdout(io.StringIO()):
        mesh = meshio.read(path)
    yield "points", spread(mesh.points)
    for kind, cells in mesh.cells_dict.items():
        yield kind, len(cells)
    for name, blocks in mesh.cell_data.items():
        yield f"cell data {name}", spread(np.concatenate(blocks))
    for name, tag in mesh.field_data.items():
        yield f"tag {name}", int(tag[0])
    for name, points in mesh.point_sets.items():
        yield f"node set {name}", len(points)


def series_facts(path):
    yield "steps", ", ".join(step.get("file") for step in ElementTree.parse(path).iter("DataSet"))


READERS = {".json": json_facts, ".csv": csv_facts, ".vtu": vtk_facts, ".pvtu": vtk_facts,
           ".pvd": series_facts, ".msh": export_facts, ".inp": export_facts, ".ply": export_facts,
           ".xdmf": export_facts}


def facts_of(folder):
    """For each visible file: texts and counts, which are exact, and lists of measured numbers."""
    facts = {}
    for path in sorted(folder.rglob("[!.]*.*")):
        # The pieces of a solution are read through their .pvtu.
        if not re.fullmatch(r"solution-\d+\.vtu", path.name):
            reader = READERS.get(path.suffix, lambda path: ())
            facts[str(path.relative_to(folder))] = dict(reader(path))
    return facts


def loose_tolerance(case):
    """What a case's first line allows, if its results may improve from release to release."""
    match = re.match(r"# Figures within ([\d.]+):", case.read_text())
    return float(match[1]) if match else None


def run_case(program, folder, case):
    call(program, folder, f"cases/{case.name}", "--set", f"Output/Directory={case.stem}")
    return facts_of(folder / case.stem)
