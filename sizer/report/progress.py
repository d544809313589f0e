"""A search's progress on standard error."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import isfinite
from time import monotonic
from typing import Any

from rich.progress import MofNCompleteColumn, Progress

from sizer.evaluate.result.measures import measure
from sizer.model import Problem
from sizer.report.amounts import figure
from sizer.report.console import console, plain, say

_QUIET_SECONDS = 2.0
_LOG_EVERY = 5.0


@contextmanager
def search_progress(problem: Problem) -> Iterator[Callable[[Any], None]]:
    """One live line in a terminal. Elsewhere a line now and then, and none for a short run."""
    out, goal = console(errors=True), measure(problem)

    def describe(progress: Any) -> str:
        text = f"{progress.seconds:.0f} s, {progress.phase}: {progress.analyses:,} analyses"
        if not isfinite(progress.price):
            return f"{text}, no passing design yet"
        text += f", best {goal.with_unit(figure(progress.price / goal.factor, 5))}"
        if progress.price_bound and progress.price:
            text += f", gap {1 - progress.price_bound / progress.price:.2%}"
        return text

    if out.is_terminal:
        with out.status(plain("searching (Ctrl-C stops with the best so far)")) as status:
            yield lambda progress: status.update(plain(describe(progress)))
        return
    due = _QUIET_SECONDS

    def log(progress: Any) -> None:
        nonlocal due
        if progress.seconds >= due:
            due = progress.seconds + _LOG_EVERY
            say(out, describe(progress))

    yield log


@contextmanager
def count_progress(what: str) -> Iterator[Callable[[int, int], None]]:
    """A bar in a terminal. Elsewhere a line now and then."""
    out = console(errors=True)
    if out.is_terminal:
        columns = *Progress.get_default_columns(), MofNCompleteColumn()
        with Progress(*columns, console=out, transient=True) as bar:
            task = bar.add_task(what, total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)
        return
    due = monotonic() + _LOG_EVERY

    def log(done: int, total: int) -> None:
        nonlocal due
        if monotonic() >= due:
            due = monotonic() + _LOG_EVERY
            say(out, f"{what}: {done:,} of {total:,}")

    yield log
