"""Running points: on local processes, or on any executor. Rows come back as they finish."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice

from sizer.errors import InputError
from sizer.studies.grid import Point
from sizer.studies.point import Row, crashed

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# A worker may die through no fault of its point, so the point gets a second try.
_TRIES = 2
# A cluster that is found without workers twice, this long apart, is given up.
_DESERTED_SECONDS = 60.0

Work = Callable[[Point], Row]


@dataclass
class _Lane:
    """One process with one point at a time, so that a crash or a hang is known to be that point's."""

    pool: Executor
    point: Point
    tries: int
    started: float


def run_locally(
    work: Work, points: Iterator[Point], jobs: int, patience: float
) -> Iterator[tuple[Point, Row]]:
    """A worker that spends more than `patience` seconds on one point is stopped."""
    from loky import ProcessPoolExecutor

    busy: dict[Future[Row], _Lane] = {}
    idle: list[Executor] = []
    too_slow = {"status": "unsolved", "message": f"Too slow: stopped after {patience:g} s."}
    new_pool = partial(ProcessPoolExecutor, 1, initializer=_serve, initargs=(os.getpid(),), env=_ONE_THREAD)

    def start(point: Point, tries: int = 1) -> None:
        pool = idle.pop() if idle else new_pool()
        try:
            busy[pool.submit(work, point)] = _Lane(pool, point, tries, time.monotonic())
        except BrokenExecutor:
            _stop(pool)
            start(point, tries)

    try:
        for point in islice(points, jobs):
            start(point)
        while busy:
            wait(busy, timeout=min(patience, 1.0), return_when=FIRST_COMPLETED)
            for future, lane in list(busy.items()):
                if not future.done() and time.monotonic() - lane.started <= patience:
                    continue
                del busy[future]
                if future.done() and future.exception() is None:
                    row = future.result()
                    idle.append(lane.pool)
                else:
                    row = crashed("The worker died.") if future.done() else too_slow
                    _stop(lane.pool)
                    if row["status"] == "crashed" and lane.tries < _TRIES:
                        start(lane.point, lane.tries + 1)
                        continue
                for point in islice(points, 1):
                    start(point)
                yield lane.point, row
    finally:
        for pool in (*idle, *(lane.pool for lane in busy.values())):
            _stop(pool)


def run_on(
    executor: Executor,
    work: Work,
    points: Iterator[Point],
    window: int,
    workers: Callable[[], int] | None = None,
) -> Iterator[tuple[Point, Row]]:
    """At most `window` points are handed out at a time, so that memory does not grow with the sweep.

    `workers` counts those of a cluster, which would wait for new ones for ever.
    """
    busy: dict[Future[Row], tuple[Point, int]] = {}
    deserted = False
    try:
        while True:
            busy |= {executor.submit(work, point): (point, 1) for point in islice(points, window - len(busy))}
            if not busy:
                return
            done = wait(busy, timeout=_DESERTED_SECONDS, return_when=FIRST_COMPLETED).done
            before, deserted = deserted, not done and workers is not None and not workers()
            if before and deserted:
                raise BrokenExecutor
            for future in sorted(done, key=_failed):
                point, tries = busy.pop(future)
                # Dask gives up on a point that several workers held when they died, be it the cause or not.
                if future.cancelled() or type(future.exception()).__name__ != "KilledWorker":
                    yield point, future.result()
                elif tries < _TRIES:
                    busy[executor.submit(work, point)] = point, tries + 1
                else:
                    yield point, crashed("The workers that ran this point died.")
    except (BrokenExecutor, CancelledError, OSError) as error:
        raise InputError(
            "no worker is left. Finished rows are kept: run the sweep again to go on."
        ) from error
    finally:
        for future in busy:
            future.cancel()


@contextmanager
def cluster(address: str) -> Iterator[tuple[Executor, Callable[[], int]]]:
    """A Dask scheduler as an executor, and a count of its workers' threads."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask. Install the extra: pip install ".[cluster]".') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers there ({error}).") from error
    with client:
        yield client.get_executor(pure=False), lambda: sum(client.nthreads().values())


def _failed(future: Future[Row]) -> bool:
    return future.cancelled() or future.exception() is not None


def _stop(pool: Executor) -> None:
    pool.shutdown(wait=True, kill_workers=True)  # type: ignore[call-arg]


def _serve(parent: int) -> None:
    """Ctrl-C is the parent's to handle, as a search that it cut short must not become a row."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def leave_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=leave_with_parent, daemon=True).start()
