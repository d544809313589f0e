"""An earlier release, and `check` beside its own on the same files."""

import compileall
import json
import subprocess
import sys
import tarfile
import tempfile
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

from tests.benchmarks.common import ROOT, table
from tests.benchmarks.roof_grid import roof_grid

RELEASE = "5ba44bc"
_RUNS = 5
_TIMED = """
import sys, time
from threadpoolctl import threadpool_limits
import sizer
threadpool_limits(1)
problem = sizer.load(sys.argv[1])
def once():
    started = time.process_time()
    sizer.check(problem).to_dict()
    return time.process_time() - started
print(min(once() for _ in range(int(sys.argv[2]))))
"""


@contextmanager
def unpacked():
    """The release's folder, with its modules compiled as an installation would leave them."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name, RELEASE)
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True)
        with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        for package in (folder, ROOT):
            compileall.compile_dir(package / "sizer", quiet=1)
        yield folder


def checks(modules):
    """Each design is the one that the release chooses."""
    with unpacked() as folder:
        (folder / "grid.json").write_text(json.dumps(roof_grid(*modules, 200)))

        def row(title, source):
            saved = folder / f"sized-{source.stem}.toml"
            _python(folder, "-m", "sizer", "size", source, "--save", saved)
            before, now = (float(_python(code, "-c", _TIMED, saved, _RUNS)) for code in (folder, ROOT))
            return [title, f"{before:.3f}", f"{now:.3f}", f"{now / before:.2f}"]

        sources = {
            "Railway truss": folder / "problems" / "railway-truss.toml",
            "Roof grid": folder / "grid.json",
        }
        header = ["Problem", f"{RELEASE}, CPU s", "Now, CPU s", "Times"]
        table("`check` beside the release", header, (row(*each) for each in sources.items()))


def _python(folder, *arguments):
    """With the package in this folder."""
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, capture_output=True, check=True, text=True).stdout
