"""A sweep's time on one and two cores, and its memory as the points grow."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

from tests.benchmarks.common import ROOT, table

# 31 bars in 16 groups, each with all JIS square tubes to choose from.
WARREN = """format = 1
[parameters]
span = 24
depth = 2
[template]
type = "warren"
span = "span"
depth = "depth"
panels = 8
grouping = "pair"
loads = { D = { on = "deck", per_length = 6 }, L = { on = "deck", per_length = 10 } }
[groups."*"]
material = "BJ37"
candidates = ["jis:SHS"]
[loads.D]
self_weight = true
[combinations]
U1 = { factors = { D = 1.4 } }
U2 = { factors = { D = 1.2, L = 1.6 } }
S = { factors = { L = 1 }, limit_state = "service" }
[[deflection_limits]]
directions = ["y"]
max = "span / 500"
"""


def _row(spans, jobs):
    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder, "warren.toml"), Path(folder, "out.csv")
        file.write_text(WARREN)
        lists = "--vary", f"span={spans}", "--vary", "depth=1.54:3.5:0.04"
        command = [sys.executable, "-m", "sizer", "sweep", file, *lists, "--out", out, "--jobs", str(jobs)]
        started = perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=ROOT)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = perf_counter() - started, os.waitstatus_to_exitcode(status)
        lines = out.read_text().splitlines()[1:]
    proven = sum(",optimal," in line for line in lines)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return [f"{len(lines):,}", jobs, f"{proven:,}", f"{seconds:.1f}", f"{megabytes:.0f}"]


def measure():
    runs = (("20:30:10", 2), ("18:27.5:0.5", 2), ("18:27.5:0.5", 1))
    header = ["Points", "Processes", "Optimal", "Seconds", "MB, largest process"]
    table("A sweep of a 31-bar Warren truss", header, (_row(*run) for run in runs))
