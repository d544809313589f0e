"""Small problems for the tests to vary."""

import tomllib

import pytest

from sizer.errors import InputError
from sizer.inputs import load

TRUSS = """\
# A 3-4-5 roof.
format = 1
title = "Three bars"

[parameters]
span = 8      # between the walls
depth = 3

[materials.steel]
grade = "BJ37"

[nodes]
A = [0, 0]
B = ["span", 0]
C = ["span / 2", "depth"]

[supports]
A = "pin"
B = "roller"

# Both are sized.
[groups.tie]
candidates = ["jis:L"]   # from stock
section = "L 50x50x5"

[groups.rafters]
candidates = ["SHS 100x*"]

[members]
1 = { nodes = ["A", "B"], group = "tie" }
2 = { nodes = ["A", "C"], group = "rafters" }
3 = { nodes = ["B", "C"], group = "rafters" }

[loads.D]
nodal = { C = [0, -20] }
"""

GIVEN = """\
[groups."*"]
material = "BJ37"
candidates = "jis:WF"

[members]
top = { length = 3, compression = 200 }
"""


def document(text=TRUSS, **changes):
    """With `a__b=value` set at a.b. None takes a key out."""
    top = tomllib.loads(text)
    for path, value in changes.items():
        *keys, last = path.split("__")
        table = top
        for key in keys:
            table = table.setdefault(key, {})
        table[last] = value
    return top


def truss(**changes):
    return load(document(**changes))


def refusal(source, parameters=None):
    with pytest.raises(InputError) as caught:
        load(source, parameters)
    return str(caught.value)


def content(problem):
    """For comparing, as a NaN equals nothing."""
    return repr(
        [getattr(problem, key) for key in ("nodes", "groups", "members", "loads", "combinations")]
    ), problem.supports


def warned(problem, *words):
    return any(all(word in warning for word in words) for warning in problem.warnings)


def write(folder, text, **tables):
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_text(rows, encoding="utf-8")
    (folder / "p.toml").write_text(text, encoding="utf-8")
    return folder / "p.toml"
