"""What the program must give today: the records of a release, but for corrections.json.

A correction there has these keys, of which the first three are needed.

    release, reason
    cases       The right facts, by case, file and name
    defaults    The keys whose defaults it changes
    runs_again  True if the finished cases of a stored sweep are not kept
    within      The share by which it may move a figure or a count
    may_rise    Facts that may rise by more than that, each with its reason
    unbounded   Facts that may move either way, each with its reason
"""

import json

import observe

CORRECTIONS = observe.HERE / "corrections.json"

# Of the largest number in a fact. The cases are solved to 1e-11, and their matrices' condition
# leaves room for another solver and another compiler's rounding; any change of a mesh is larger.
TOLERANCE = 1e-6
# For a fact that is zero but for rounding.
FLOOR = 1e-9


def corrections_of(release):
    return [one for one in json.loads(CORRECTIONS.read_text()) if one["release"] == release.name]


def expected_facts(case, corrections):
    facts = json.loads(case.with_suffix(".json").read_text())
    for correction in corrections:
        for file, corrected in correction["cases"].get(case.stem, {}).items():
            facts[file].update(corrected)
    return facts


def expected_defaults(interface, corrections):
    defaults = dict(interface["defaults"])
    for correction in corrections:
        defaults.update(correction.get("defaults", {}))
    return defaults


def agrees(found, expected, tolerance, may_rise=False):
    if not isinstance(expected, list) or not isinstance(found, list):
        return found == expected
    allowed = tolerance * max(map(abs, expected)) + FLOOR
    return len(found) == len(expected) and all(abs(a - b) <= allowed or (may_rise and a > b)
                                               for a, b in zip(found, expected))


def differences(found, case, corrections):
    """A later release may add files, keys, arrays and, at the end, columns.

    Gives the file and the name of each other difference, and the fact as expected and as found.
    """
    tolerance = observe.loose_tolerance(case) or TOLERANCE
    for file, facts in expected_facts(case, corrections).items():
        if file not in found:
            yield file, "the file", "there", None
            continue
        for name, value in facts.items():
            if not agrees(found[file].get(name), value, tolerance):
                yield file, name, value, found[file].get(name)


def describe(file, name, expected, found):
    return f"{file}: {name} was {expected}, and is {found}"


def explains(correction, name, before, after):
    """Whether a change is within a correction's bounds. No word changes, and no fact is lost."""
    if isinstance(before, int) and isinstance(after, int):
        before, after = [before], [after]
    if not isinstance(before, list) or not isinstance(after, list):
        return False
    return name in correction.get("unbounded", {}) or agrees(
        after, before, correction["within"], may_rise=name in correction.get("may_rise", {}))
