"""Running the command as a user does."""

import json
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
SIZER = [sys.executable, "-m", "sizer"]


def run(*arguments, cwd=ROOT, **options):
    return subprocess.run(
        [*SIZER, *map(str, arguments)], cwd=cwd, capture_output=True, text=True, timeout=600, **options
    )


def run_json(*arguments, **options):
    done = run(*arguments, "--json", **options)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout)
