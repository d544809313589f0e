"""What the benchmark's tables share."""

import csv
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import sizer
from sizer.evaluate import Judge
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.find.resize import resize
from sizer.optimise.forecast.checked import FullCheck

_TABLES = ("groups", "members", "load_cases")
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


def command(path, *options):
    """`sizer size` in a process of its own, from start to exit."""
    arguments = [sys.executable, "-m", "sizer", "size", str(path), "--json", *options]
    with tempfile.TemporaryFile() as out:
        started = perf_counter()
        process = subprocess.Popen(arguments, stdout=out, stderr=subprocess.DEVNULL, cwd=ROOT)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1) or not out.tell():
            raise RuntimeError(f"sizer size {path} ended with status {process.returncode}.")
        out.seek(0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        # The members' checks would fill the memory that later processes inherit.
        result = {key: value for key, value in json.load(out).items() if key not in _TABLES}
        return Measured(result, seconds, usage.ru_utime + usage.ru_stime, megabytes)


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
