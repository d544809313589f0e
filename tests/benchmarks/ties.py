"""The benchmarks with a bar made tension-only that their lightest design always stretches."""

from dataclasses import replace
from time import process_time

import sizer
from tests.benchmarks.common import path_of, table


def stretched_bars(result):
    """Of the bars that every load case stretches: the one with the least force, the median, and the most."""
    cases = [case["forces"] for case in result["load_cases"].values()]
    least = {bar: min(forces[bar] for forces in cases) for bar in cases[0]}
    noise = 1e-9 * max(abs(force) for forces in cases for force in forces.values())
    bars = sorted((bar for bar in least if least[bar] > noise), key=least.get)
    return list(dict.fromkeys(bars[:1] + bars[len(bars) // 2 :][:1] + bars[-1:]))


def tied(problem, bar):
    return replace(
        problem, members={**problem.members, bar: replace(problem.members[bar], tension_only=True)}
    )


def _timed(problem):
    sizer.size(problem, time_limit=1e-3)  # so that imports are not timed
    started = process_time()
    return sizer.size(problem), process_time() - started


def _rows(name):
    problem = sizer.load(path_of(name))
    plain, seconds = _timed(problem)
    for bar in stretched_bars(plain):
        result, taken = _timed(tied(problem, bar))
        masses = f"{plain.mass:,.3f}", f"{result.mass:,.3f}"
        yield [name, bar, *masses, f"{seconds:.2f}", f"{taken:.2f}", f"{taken / seconds:.2f}"]


def measure(names):
    header = ["Problem", "Bar", "Mass", "Tension-only", "CPU s", "Tension-only", "Times"]
    table("One stretched bar made tension-only", header, (row for name in names for row in _rows(name)))
