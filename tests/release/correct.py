"""Renews the figures of the last correction in corrections.json from what the program gives.

    /usr/bin/python3 tests/release/correct.py build/plant_diffusion

It lists each change against the release, and writes nothing if one is beyond the correction's
bounds. Commit the result only if the correction's reason accounts for it.
"""

import json
import sys
import tempfile
from pathlib import Path

import expectations
import observe
from record import write_json


def main(program):
    corrections = json.loads(expectations.CORRECTIONS.read_text())
    last = corrections[-1]
    release = observe.HERE / last["release"]
    earlier = expectations.corrections_of(release)[:-1]
    last["cases"], faults = {}, []
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        observe.prepare(release, scratch)
        for case in sorted(release.glob("cases/*.prm")):
            found = observe.run_case(program, scratch, case)
            for file, fact, before, after in expectations.differences(found, case, earlier):
                text = f"{case.stem}/{expectations.describe(file, fact, before, after)}"
                print(text)
                if not expectations.explains(last, fact, before, after):
                    faults.append(text)
                last["cases"].setdefault(case.stem, {}).setdefault(file, {})[fact] = after
    if faults:
        sys.exit("\n".join(["Nothing is written, since these are beyond the bounds:", *faults]))
    write_json(expectations.CORRECTIONS, corrections)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
