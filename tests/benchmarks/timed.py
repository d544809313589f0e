"""Run a `sizer` command, and print its times, its peak memory and the summary of its result.

A process inherits the peak memory of the one that starts it, so this one stays small until the command has ended.
"""

import json
import os
import subprocess
import sys
import tempfile
from time import perf_counter

_TABLES = ("groups", "members", "connections", "load_cases")

if __name__ == "__main__":
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as errors:
        started = perf_counter()
        process = subprocess.Popen([sys.executable, "-m", "sizer", *sys.argv[1:]], stdout=out, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = perf_counter() - started, os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1) or not out.tell():
            errors.seek(0)
            sys.exit(f"status {process.returncode}: {' '.join(errors.read().decode().split())[-200:]}")
        out.seek(0)
        result = {key: value for key, value in json.load(out).items() if key not in _TABLES}
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps([result, seconds, usage.ru_utime + usage.ru_stime, megabytes]))
