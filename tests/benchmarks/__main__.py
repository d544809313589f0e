"""Measure the figures of docs/performance.md: `python -m tests.benchmarks [TABLE ...] [--only TEXT,...]`."""

import argparse
import json
import platform
import tempfile
from os import cpu_count
from pathlib import Path
from time import process_time

from threadpoolctl import threadpool_limits

import sizer
from sizer.evaluate import Judge
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.find.settle import first_design, resized, settle_cheapest
from sizer.optimise.forecast.checked import FullCheck
from tests.benchmarks import evolution, frames, opensees, release, sweeping, targets
from tests.benchmarks.common import BEST_KNOWN, ROOT, command, path_of, resized_mass, table
from tests.benchmarks.roof_grid import roof_grid
from tests.optimise.trusses import by_bar, by_kind, girder, limited

SMALL, LARGE = (11, 12), (35, 36)  # modules: 1,056 and 10,080 bars


def resizing(names):
    def row(name):
        result = sizer.size(path_of(name))
        baseline = resized_mass(path_of(name)) / result.assessment.mass - 1
        return [name, f"{result.max_ratio:.6f}", f"{baseline:+.1%}", f"{result['statistics']['analyses']:,}"]

    table("The benchmarks against resizing", ["Problem", "Ratio", "Resizing", "Analyses"], map(row, names))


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

    paths = [
        path for path in sorted((ROOT / "problems").glob("*.toml")) if any(text in path.stem for text in only)
    ]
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
    before = None
    while search.best is not before:
        before = search.best
        first_design(search, resized(search, search.space.assessment(before)))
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
        "targets": lambda: targets.measure(options.only),
        "scale": scale,
        "resizing": lambda: resizing(names),
        "determinate": determinate,
        "frames": frames.measure,
        "evolution": lambda: evolution.race(names),
        "examples": lambda: examples(options.only),
        "check": lambda: release.checks(LARGE),
        "sweep": sweeping.measure,
        "opensees": lambda: opensees.compare(*LARGE),
    }
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"{', '.join(tables)}; all unless given")
    parser.add_argument(
        "--only",
        default="",
        type=lambda texts: texts.split(","),
        metavar="TEXT,...",
        help="the rows whose names hold one of these. Those of `targets` start with whole/, tie/, twelve/, prove/, "
        "frames/, determinate/, grid/, limit/ and hopeless/",
    )
    options = parser.parse_args()
    if unknown := set(options.tables) - set(tables):
        parser.error(f"there is no table {unknown.pop()}")
    names = [name for name in BEST_KNOWN if any(text in name for text in options.only)]
    print(
        f"{platform.system()} {platform.machine()}, {cpu_count()} cores, Python {platform.python_version()}"
    )
    with threadpool_limits(1):
        for name in options.tables or tables:
            tables[name]()


if __name__ == "__main__":
    main()
