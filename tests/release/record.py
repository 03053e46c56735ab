"""Records what an installed release offers, for the tests in this folder.

    /usr/bin/python3 tests/release/record.py PREFIX tests/release/VERSION

The release's folder must hold its cases/ already.
"""

import json
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

import observe

# The results of these cases are small enough to keep whole.
STORED_CASES = ("single", "sweep")


def lasting_facts(facts):
    """Of a case that may improve: the names and kinds of its results, and its main figures."""
    return {file: {name: value for name, value in named.items()
                   if re.match(r"column |flux\.|mesh\.|solver\.m.._conc|.* type$", name)}
            for file, named in facts.items()}


def store(results, target, scratch):
    """Keeps a folder as the program wrote it, but with relative paths in parameters-used.prm."""
    for used in results.rglob("parameters-used.prm"):
        used.write_text(used.read_text().replace(str(scratch),
                                                 os.path.relpath(scratch, used.parent)))
        sizes = used.with_name(".results")
        sizes.write_text(re.sub(r"\d+(?= parameters-used)", str(used.stat().st_size),
                                sizes.read_text()))
    shutil.rmtree(target, ignore_errors=True)
    shutil.copytree(results, target)


def write_json(path, content):
    """With each list of numbers on one line, to ten digits."""
    rounded = json.loads(json.dumps(content), parse_float=lambda text: float(f"{float(text):.10g}"))
    text = json.dumps(rounded, indent=1) + "\n"
    path.write_text(re.sub(r"\[\n[-+\de.,\s]*\]", lambda m: json.dumps(json.loads(m[0])), text))


def main(prefix, release):
    program = prefix / "bin/plant_diffusion"
    write_json(release / "interface.json",
               {"headers": observe.headers_in(prefix), **observe.interface_of(program)})
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        observe.prepare(release, scratch)
        for case in sorted(release.glob("cases/*.prm")):
            facts = observe.run_case(program, scratch, case)
            write_json(case.with_suffix(".json"),
                       lasting_facts(facts) if observe.loose_tolerance(case) else facts)
            if case.stem in STORED_CASES:
                store(scratch / case.stem, release / "stored" / case.stem, scratch)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
