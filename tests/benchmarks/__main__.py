"""Measure the figures of docs/performance.md: `python -m tests.benchmarks [TABLE ...] [--only TEXT]`."""

import argparse
import json
import platform
import tempfile
from dataclasses import replace
from os import cpu_count
from pathlib import Path
from time import process_time

from threadpoolctl import threadpool_limits

import sizer
from sizer.evaluate import Judge
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.find.settle import settle_cheapest
from sizer.optimise.forecast.checked import FullCheck
from tests.benchmarks import evolution, opensees, release, sweeping
from tests.benchmarks.common import BEST_KNOWN, ROOT, command, path_of, resized_mass, table
from tests.benchmarks.roof_grid import roof_grid
from tests.optimise.trusses import by_bar, by_kind, girder, limited

SMALL, LARGE = (11, 12), (35, 36)  # modules: 1,056 and 10,080 bars


def masses(names):
    def row(name):
        run, known = command(path_of(name)), BEST_KNOWN[name]
        result = run.result
        baseline = resized_mass(path_of(name)) / sizer.load(path_of(name)).units.factor("mass")
        return [
            name,
            f"{float(known['mass']):,.3f} {known['unit']}",
            f"{result['mass']:,.3f}",
            f"{result['max_ratio']:.6f}",
            f"{baseline / result['mass'] - 1:+.1%}",
            f"{result['gap']:.1%}",
            f"{result['statistics']['analyses']:,}",
            f"{run.seconds:.1f}",
            f"{run.cpu:.1f}",
        ]

    header = ["Problem", "Best known", "Found", "Ratio", "Resizing", "Gap", "Analyses", "Seconds", "CPU s"]
    table("Default options, the whole command", header, map(row, names))


def ties():
    def row(name, bar):
        plain = sizer.load(path_of(name))
        tied = replace(plain, members={**plain.members, bar: replace(plain.members[bar], tension_only=True)})
        cells = [f"{name}, bar {bar}"]
        sizer.size(tied, time_limit=1e-3)  # so that imports are not timed
        for problem in (plain, tied):
            started, result = process_time(), sizer.size(problem)
            cells += [f"{result.mass:,.3f}", f"{result.gap:.1%}", f"{process_time() - started:.2f}"]
        return cells

    header = ["Problem", "Mass", "Gap", "CPU s", "Mass, tension-only", "Gap", "CPU s"]
    table(
        "One stretched bar made tension-only",
        header,
        [row("ten-bar-case2", "1"), row("two-hundred-bar", "193")],
    )


def time_limits(only, limit=2.0):
    def row(path):
        result = sizer.size(path, time_limit=limit)
        started = process_time()
        Judge(result.problem).assess(result.assessment.design)
        seconds = result["statistics"]["seconds"]
        return [path.stem, result.status, f"{seconds:.1f}", f"{process_time() - started:.1f}"]

    paths = [path for path in sorted((ROOT / "problems").glob("*.toml")) if only in path.stem]
    table(
        f"With a time limit of {limit:g} s", ["Problem", "Status", "Seconds", "One check, s"], map(row, paths)
    )


def proofs(names):
    def row(name):
        run = command(path_of(name), "--prove")
        result = run.result
        figures = f"{result['mass']:,.3f}", f"{result['lower_bound']:,.3f}", f"{result['gap']:.2%}"
        return [name, result["status"], *figures, f"{run.seconds:.1f}"]

    table("With `--prove`", ["Problem", "Status", "Mass", "Lower bound", "Gap", "Seconds"], map(row, names))


def examples(only):
    def row(path):
        problem, started = sizer.load(path), process_time()
        result = sizer.size(problem)
        seconds, mass, baseline = process_time() - started, result.assessment.mass, _resized(problem)
        figures = (
            f"{mass:,.1f}",
            f"{baseline:,.1f}",
            f"{round(baseline / mass - 1, 3) + 0:+.1%}",
            f"{seconds:.0f}",
        )
        return [path.stem, result.status, *figures]

    paths = [path for path in sorted((ROOT / "problems").glob("*.toml")) if only in path.stem]
    paths = [path for path in paths if sizer.load(path).members]
    table(
        "The examples against resizing",
        ["Problem", "Status", "Found, kg", "Resizing, kg", "Heavier by", "CPU s"],
        map(row, paths),
    )


def _resized(problem):
    """Resize and reanalyse any structure, joints included, from the lightest sections."""
    search = Search(FullCheck(Judge(problem)), Budget())
    settle_cheapest(search)
    return search.price


def determinate():
    def row(panels, group_of, limit):
        source = girder(panels, group_of, ["jis:SHS", "jis:L"], depth=1.5 if panels < 10 else 3.0)
        problem = sizer.load(limited(source, limit) if limit else source)
        sizer.size(problem, time_limit=1e-3)  # so that imports are not timed
        started = process_time()
        result = sizer.size(problem)
        governs = "Deflection" if limit else "Strength"
        return [
            len(problem.members),
            len(problem.groups),
            governs,
            result.status,
            f"{process_time() - started:.2f}",
        ]

    cases = [(7, by_bar, None), (7, by_kind, 20), (7, by_bar, 20), (16, by_bar, 50)]
    table(
        "Determinate trusses",
        ["Bars", "Groups", "Governed by", "Status", "CPU s"],
        (row(*case) for case in cases),
    )


def scale():
    def measured(modules, groups):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "roof.json"
            path.write_text(json.dumps(roof_grid(*modules, groups)))
            return command(path)

    runs = {(size, groups): measured(size, groups) for groups in (200, None) for size in (SMALL, LARGE)}

    def row(modules, groups):
        source, run = roof_grid(*modules, groups), runs[modules, groups]
        result = run.result
        return [
            f"{len(source['members']):,}",
            f"{len(source['groups']):,}",
            f"{result['mass']:,.0f}",
            f"{max(limit['ratio'] for limit in result['limits']):.4f}",
            f"{resized_mass(source) / result['mass'] - 1:+.1%}",
            f"{result['statistics']['analyses']:,}",
            f"{run.seconds:.1f}",
            f"{run.cpu:.1f}",
            f"{run.megabytes:.0f}",
        ]

    header = [
        "Bars",
        "Groups",
        "Mass, kg",
        "Deflection ratio",
        "Resizing",
        "Analyses",
        "Seconds",
        "CPU s",
        "MB",
    ]
    table(
        "The roof grid, the whole command",
        header,
        (row(*key) for key in runs),
    )
    print()
    for groups in (200, None):
        small, large = runs[SMALL, groups], runs[LARGE, groups]
        growth = f"{large.cpu / small.cpu:.1f} times the time, {large.megabytes / small.megabytes:.1f} times the memory"
        print(f"Growth with {f'{groups} groups' if groups else 'each bar on its own'}: {growth}.")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    tables = {
        "scale": scale,  # first: a process inherits the peak memory of the one that starts it
        "mass": lambda: masses(names),
        "determinate": determinate,
        "evolution": lambda: evolution.race(names),
        "examples": lambda: examples(options.only),
        "ties": ties,
        "limit": lambda: time_limits(options.only),
        "prove": lambda: proofs(names),
        "check": lambda: release.checks(LARGE),
        "sweep": sweeping.measure,
        "opensees": lambda: opensees.compare(*LARGE),
    }
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"{', '.join(tables)}; all unless given")
    parser.add_argument("--only", default="", metavar="TEXT", help="the problems whose names hold this")
    options = parser.parse_args()
    if unknown := set(options.tables) - set(tables):
        parser.error(f"there is no table {unknown.pop()}")
    names = [name for name in BEST_KNOWN if options.only in name]
    print(
        f"{platform.system()} {platform.machine()}, {cpu_count()} cores, Python {platform.python_version()}"
    )
    with threadpool_limits(1):
        for name in options.tables or tables:
            tables[name]()


if __name__ == "__main__":
    main()
