"""A race with scipy's differential evolution, which gets the same analysis as the search."""

from math import inf
from statistics import geometric_mean, median_low
from time import process_time
from typing import NamedTuple

import numpy as np
from scipy.optimize import differential_evolution

import sizer
from sizer.evaluate import Judge
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.tables import TableTrial
from tests.benchmarks.common import path_of, table

SEEDS = (1, 2, 3)
SECONDS = 10.0


class Moment(NamedTuple):
    mass: float
    seconds: float
    analyses: int


class OutOfTime(Exception):
    pass


def evolve(space, seed):
    """When it first had its last mass, and how many analyses it made in all. Times are of the CPU."""
    started, analyses, best = process_time(), 0, Moment(inf, SECONDS, 0)

    def penalised(picks):
        nonlocal analyses, best
        if (seconds := process_time() - started) > SECONDS:
            raise OutOfTime
        trial = TableTrial(space, picks.astype(int))
        analyses += 1
        if trial.passes and trial.price < best.mass * (1 - 1e-9):
            best = Moment(trial.price, seconds, analyses)
        return trial.price * (1 + 10 * np.maximum(trial.ratios - 1, 0).sum())

    bounds = [(0, len(own) - 1) for own in space.choices]
    # scipy's defaults, but that it never stops by itself.
    options = {"tol": 0, "atol": -1, "maxiter": 10**9, "polish": False}
    try:
        differential_evolution(penalised, bounds, integrality=[True] * len(bounds), seed=seed, **options)
    except OutOfTime:
        return best, analyses
    raise AssertionError("Evolution stopped before its time.")


def race(names):
    gains = []

    def rows():
        for name in names:
            problem = sizer.load(path_of(name))
            space = FullCheck(Judge(problem)).tables
            theirs, spent = median_low(evolve(space, seed) for seed in SEEDS)
            result, trace = _traced(problem)
            ours = next(each for each in trace if each.mass <= theirs.mass * (1 + 1e-9) and each.mass < inf)
            gains.append(
                [
                    SECONDS / ours.seconds,
                    spent / ours.analyses,
                    theirs.seconds / ours.seconds,
                    theirs.analyses / ours.analyses,
                ]
            )
            yield [
                name,
                f"{theirs.mass / result.assessment.mass - 1:+.2%}",
                f"{spent:,}",
                f"{theirs.seconds:.1f} s, {theirs.analyses:,}",
                f"{ours.seconds:.3f} s, {ours.analyses}",
            ]

    header = [
        "Problem",
        "Its mass over ours",
        "Its analyses",
        "It first had that mass after",
        "We had it after",
    ]
    table(f"Differential evolution for {SECONDS:g} s, the median of {len(SEEDS)} seeds", header, rows())
    means = [geometric_mean(max(gain, 1e-9) for gain in column) for column in zip(*gains, strict=True)]
    print(
        "\nGeometric means: {:.0f} times sooner and {:.0f} times fewer analyses than its whole run;".format(
            *means
        )
    )
    print("{2:.0f} times sooner and {3:.0f} times fewer than when it first had that mass.".format(*means))


def _traced(problem):
    started, trace = process_time(), []
    result = sizer.size(
        problem, progress=lambda now: trace.append(Moment(now.mass, process_time() - started, now.analyses))
    )
    return result, trace
