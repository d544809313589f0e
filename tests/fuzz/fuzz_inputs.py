"""Mutate expressions and problems for a bounded time. Each must end in a result or an InputError.

Run from the repository: python -m tests.fuzz.fuzz_inputs [SECONDS] [SEED]
"""

import copy
import random
import sys
import tempfile
import time
import tomllib
import traceback
import warnings
from pathlib import Path

from sizer import check
from sizer.errors import InputError
from sizer.expressions import Scope
from sizer.inputs import load, save
from sizer.inputs.schema.file import json_schema
from sizer.units import POWERS
from tests.inputs.examples import GIVEN, TRUSS
from tests.inputs.test_faults import REFUSED, WARNED
from tests.inputs.test_parts import BRIDGE
from tests.inputs.test_saving import TEMPLATE

TOKENS = [
    *[
        "span",
        "t",
        "w",
        "word",
        "list",
        "flag",
        "0",
        "1",
        "2.5",
        "1e308",
        "1e-320",
        "mm",
        "kN/m",
        "kg",
        "ton",
        "MPa",
        "m2",
        "in",
        "pi",
        "nan",
        "min",
        "sqrt",
        "atan",
        "unit_",
    ],
    *[
        "+",
        "-",
        "*",
        "/",
        "**",
        "^",
        "//",
        "%",
        "(",
        ")",
        "(",
        ")",
        ",",
        "<",
        "==",
        "if",
        "else",
        "and",
        "not",
        "is",
        "'",
        '"',
        "[",
        "]",
        "{",
        "}",
        ".",
        ":",
        "lambda",
        "\\",
        "\x00",
        "²",
        "٣",
        "1j",
        "0x",
    ],
    " ",
    "{span}",
    "{word}",
    "'a'",
]
TRAFFIC = """
[loads.L]
type = "live"
moving = { vehicle = "hl93", path = ["A", "B"], share = 0.5, impact = 0.33 }
"""
JOINTS = """
[joints]
bolt_diameters = [16]
nodes.C = {}
groups.tie = {}
"""
PARAMETERS = {"span": 6, "t": "20 mm", "w": "span * 2 kN/m", "word": "WF", "list": [1], "flag": True}
VALUES = [
    *(0, 1, -1, 2.5, 1e-40, 1e20, 10**30, float("nan"), float("inf"), True, False, None),
    *(
        "",
        " ",
        "A",
        "B",
        "1",
        "*",
        ",",
        "1..3",
        "{span}",
        "{x}",
        "20 mm",
        "tie",
        "main/A",
        "x",
        "both",
        "\ud800",
    ),
    *([], [[]], [1], [0, 0], [0, -1], [1, 2, 3], ["A", "C"], {}, [{}], {"a": 1}, {"x": 1}),
]


def _places(value):
    items = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, inner in items:
        yield value, key
        yield from _places(inner)


def _expression(rng):
    return rng.choice(["", " "]).join(rng.choices(TOKENS, k=rng.randint(1, 8)))


def _problem(rng, keys):
    problem = tomllib.loads(rng.choice([TRUSS, TRUSS + TRAFFIC, TRUSS + JOINTS, GIVEN, BRIDGE, TEMPLATE]))
    if "nodes" in problem:
        problem["groups"]["rafters"]["section"] = "SHS 100x100x4.5"
        for path, value in rng.choice(WARNED if rng.random() < 0.6 else REFUSED)[0].items():
            *outer, last = path.split("__")
            table = problem
            for key in outer:
                table = table.setdefault(key, {})
            table[last] = copy.deepcopy(value)
    for _ in range(rng.randint(1, 2)):
        table, key = rng.choice(list(_places(problem)))
        value = _expression(rng) if rng.random() < 0.1 else copy.deepcopy(rng.choice(VALUES))
        if isinstance(table, dict) and rng.random() < 0.5:
            key = rng.choice(
                next((known for known in rng.sample(keys, len(keys)) if key in known), ["A", "*"])
            )
        table[key] = value
    return problem


def _use(problem, folder):
    loaded = load(problem)
    check(loaded)
    save(loaded, loaded.design, folder / "saved.toml")
    assert load(folder / "saved.toml").members == loaded.members


def main(seconds=60.0, seed=0.0):
    warnings.simplefilter("error")
    rng, schema = random.Random(seed), json_schema()
    keys = [list(table.get("properties", ())) for table in (schema, *schema["$defs"].values())]
    faults, runs, end = set(), 0, time.process_time() + seconds
    with tempfile.TemporaryDirectory() as folder:
        while time.process_time() < end:
            runs += 1
            case = _expression(rng) if runs % 20 else _problem(rng, keys)
            try:
                if isinstance(case, str):
                    scope = Scope(parameters=PARAMETERS)
                    scope.number(scope.text(case), rng.choice(list(POWERS)))
                else:
                    _use(case, Path(folder))
            except InputError:
                pass
            except Exception as error:
                frame = traceback.extract_tb(error.__traceback__)[-1]
                if (fault := f"{frame.filename}:{frame.lineno} {type(error).__name__}") not in faults:
                    faults.add(fault)
                    print(fault, ascii(error), ascii(case), sep="\n  ")
    print(f"{runs} cases, {len(faults)} kinds of fault")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*map(float, sys.argv[1:])))
