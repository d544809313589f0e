"""The benchmarks with a bar made tension-only that their lightest design always stretches."""

from dataclasses import replace
from time import process_time

import sizer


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


def timed(problem):
    """The result, and the CPU seconds of the quicker of two runs."""
    times = []
    for _ in range(2):
        started, result = process_time(), sizer.size(problem)
        times.append(process_time() - started)
    return result, min(times)
