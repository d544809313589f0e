"""Size a problem at every point of a grid of parameters."""

import hashlib
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from sizer import api
from sizer.errors import InputError
from sizer.evaluate.result.measures import measure
from sizer.inputs.source import fingerprint
from sizer.model import Problem
from sizer.studies.grid import Grid
from sizer.studies.journal import CHECKS, STAMP, Journal
from sizer.studies.point import Task, columns_with, numbers_of
from sizer.studies.workers import cluster, run_locally, run_on

if TYPE_CHECKING:
    from pandas import DataFrame

# A search keeps to its time limit by itself. These stop a worker that hangs, in seconds.
_GRACE = 60.0
_LONGEST_POINT = 3600.0


def sweep(
    problem: api.Source,
    vary: Mapping[str, Iterable[Any]],
    out: str | PathLike[str] | None = None,
    *,
    jobs: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    prove: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> "DataFrame":
    """A row for each point of the product of `vary`'s lists.

    With `out`, rows go to that CSV file as they finish, and the same call goes on where it stopped.
    Points run on `jobs` local processes (default: all cores), on an `executor`, or on a Dask `scheduler`.
    `time_limit` is for each point, and `progress` is told how many points are done of how many.
    """
    from pandas import DataFrame

    with ExitStack() as stack:
        path = Path(stack.enter_context(TemporaryDirectory()), "sweep.csv") if out is None else Path(out)
        task = Task(api.load(problem), time_limit, prove)
        journal = stack.enter_context(swept(task, Grid(vary), path, jobs, executor, scheduler, progress))
        frame = DataFrame(journal.rows()).astype(dict.fromkeys(journal.numbers, float))
    frame.attrs["mass_unit"] = task.problem.units.mass
    frame.attrs |= {f"{key}_unit": measure(task.problem, key).unit for key in task.problem.tariffs}
    return frame


@contextmanager
def swept(
    task: Task,
    grid: Grid,
    path: Path,
    jobs: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    warn: Callable[[str], None] = warnings.warn,
) -> Iterator[Journal]:
    """Run the points that the file lacks, and hold it open for reading."""
    _require_sound(task.problem, grid, jobs, executor, scheduler)
    options = f"{fingerprint(task.problem)} {task.time_limit and float(task.time_limit)} {task.prove}"
    stamp = CHECKS + hashlib.sha256(options.encode()).hexdigest()[:15]
    numbers = numbers_of(task.problem)
    # A worker reads the problem anew at each point, so the members and candidates need not travel.
    task = replace(task, problem=Problem(settings=task.problem.settings, source=task.problem.source))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    threads = jobs or cores
    with ExitStack() as stack:
        workers = None
        if scheduler:
            executor, workers = stack.enter_context(cluster(scheduler))
            threads = jobs or max(workers(), cores)
        journal = stack.enter_context(Journal(path, grid, stamp, numbers))
        if journal.older:
            warn(
                f"{path}: {journal.older:,} of its rows were made by an earlier release, with older checks. They are "
                "kept, but their designs may fail now. Delete them, or choose another --out, to size those again."
            )
        if executor:
            rows = run_on(executor, task, journal.missing(), 2 * threads, workers)
        else:
            patience = 2 * task.time_limit + _GRACE if task.time_limit else _LONGEST_POINT
            rows = run_locally(task, journal.missing(), threads, patience)
        if progress:
            progress(journal.finished, grid.size)
        with closing(rows):  # type: ignore[type-var]
            for point, row in rows:
                journal.add(point, row)
                if progress:
                    progress(journal.finished, grid.size)
        journal.sort()
        yield journal


def _require_sound(
    problem: Problem, grid: Grid, jobs: int | None, executor: Executor | None, scheduler: str | None
) -> None:
    if not grid.values:
        raise InputError("vary: name at least one parameter, such as --vary depth=2:4:0.5.")
    grid.require_parameters(problem)
    if taken := [name for name in grid.values if name in (*columns_with(numbers_of(problem)), STAMP)]:
        raise InputError(f"vary: '{taken[0]}' is the name of a result's column. Rename the parameter.")
    if jobs is not None and jobs < 1:
        raise InputError("jobs: give at least 1.")
    if executor and scheduler:
        raise InputError("give an executor or a scheduler, not both.")
