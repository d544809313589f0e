"""Small frames with sway and drift limits, against trying every design: `python -m tests.benchmarks.frames`."""

import sys
from math import inf
from time import process_time

import sizer
from tests.benchmarks.common import table
from tests.optimise.frames import kind_of, lightest_passing, searched, small_frame

SEEDS = range(100, 120)


def measure(seeds=SEEDS):
    excesses = []

    def rows():
        for seed in seeds:
            problem = sizer.load(small_frame(seed))
            least, cells = lightest_passing(problem), []
            for size in searched, sizer.size:
                started, result = process_time(), size(problem)
                # Where no design passes, finding none is right.
                excesses.append(0.0 if (mass := result.mass or inf) == least else mass / least - 1)
                cells += [f"{abs(excesses[-1]):.2%}", f"{process_time() - started:.1f} s"]
            yield seed, *kind_of(seed), f"{least:,.1f}", *cells, result.status

    header = (
        "Seed",
        "Frame",
        "Analysis",
        "Optimum, kg",
        "Search alone",
        "CPU",
        "Default options",
        "CPU",
        "Status",
    )
    table("Small frames: mass above the enumerated optimum", header, rows())
    for name, own in ("The search alone", excesses[::2]), ("With default options", excesses[1::2]):
        reached = sum(abs(each) < 1e-9 for each in own)
        print(f"\n{name}: the optimum in {reached} of {len(own)}, and at most {max(0, *own):.2%} above it.")


if __name__ == "__main__":
    measure(range(*map(int, sys.argv[1:])) if sys.argv[1:] else SEEDS)
