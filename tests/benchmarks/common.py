"""What the benchmark's tables share."""

import csv
import json
import subprocess
import sys
from math import inf
from pathlib import Path
from typing import NamedTuple

import sizer
from sizer.evaluate import Judge
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.find.resize import resize
from sizer.optimise.forecast.checked import FullCheck

ROOT = Path(__file__).parents[2]
with Path(__file__).with_name("best-known.csv").open() as file:
    BEST_KNOWN = {row["problem"]: row for row in csv.DictReader(file)}


def path_of(name):
    return ROOT / "problems" / "benchmarks" / f"{name}.toml"


class Measured(NamedTuple):
    result: dict
    seconds: float
    cpu: float
    megabytes: float

    @property
    def mass(self):
        """Infinite where no design passes."""
        return self.result["mass"] if self.result["status"] in ("optimal", "feasible") else inf

    @property
    def gap(self):
        return self.result["gap"] if self.mass < inf else inf

    def __str__(self):
        found = f" {self.mass:,.3f} {self.result['units']['mass']}, gap {self.gap:.1%}" * (self.mass < inf)
        return f"{self.result['status']}{found}, {self.cpu:.1f} CPU s, {self.seconds:.1f} s, {self.megabytes:,.0f} MB"


class CommandFailed(RuntimeError):
    pass


def command(path, *options, package=ROOT):
    """`sizer size` in a process of its own, from start to exit, with the package in that folder."""
    arguments = [sys.executable, Path(__file__).with_name("timed.py"), "size", path, "--json", *options]
    done = subprocess.run(arguments, cwd=package, capture_output=True, text=True)
    if done.returncode:
        raise CommandFailed(
            f"`sizer size {Path(path).name}` of {package.name} ended with {done.stderr.strip()}"
        )
    return Measured(*json.loads(done.stdout))


def resized_mass(source):
    """In kg, by resizing and reanalysing a plain truss from the heaviest sections."""
    search = Search(FullCheck(Judge(sizer.load(source))).tables, Budget())
    resize(search)
    return search.price


def table(title, header, rows):
    """Print a Markdown table, a row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|---|{'---:|' * (len(header) - 1)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
