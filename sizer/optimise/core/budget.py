"""One run's budget and progress, and what a search hands back."""

import signal
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import inf
from time import perf_counter
from typing import Any, NamedTuple, Self

from sizer.evaluate.members.candidates import Rejection
from sizer.model import Design

OPTIMAL_GAP = 1e-4


class Progress(NamedTuple):
    """`mass` is infinite until a design passes, and `bound` 0 until something is proven."""

    phase: str
    mass: float
    bound: float
    analyses: int
    seconds: float


class Run:
    """The clock, the count of analyses, and the way to the progress callback.

    Inside `with run:` the first Ctrl-C only makes `over` true, so that each search can hand back its best
    design; the second one interrupts as usual.
    """

    def __init__(
        self, time_limit: float | None = None, progress: Callable[[Progress], None] | None = None
    ) -> None:
        self.time_limit = inf if time_limit is None else time_limit
        self.analyses = 0
        self.mass = inf
        self.bound = 0.0
        self.interrupted = False
        self._progress = progress
        self._start = perf_counter()
        self._handler: Any = None

    @property
    def seconds(self) -> float:
        return perf_counter() - self._start

    @property
    def remaining(self) -> float:
        return 0.0 if self.interrupted else max(self.time_limit - self.seconds, 0.0)

    @property
    def over(self) -> bool:
        return self.remaining <= 0

    def report(self, phase: str, mass: float = inf, bound: float = 0.0) -> None:
        """Tell the callback. The run keeps the least mass and the highest bound that it was given."""
        self.mass, self.bound = min(self.mass, float(mass)), max(self.bound, float(bound))
        if self._progress is not None:
            self._progress(
                Progress(phase, self.mass, min(self.bound, self.mass), self.analyses, self.seconds)
            )

    def __enter__(self) -> Self:
        # Only the main thread may set a handler, and one that the caller has set stays.
        in_main = threading.current_thread() is threading.main_thread()
        if in_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            self._handler = signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._handler is not None:
            signal.signal(signal.SIGINT, self._handler)
            self._handler = None

    def _interrupt(self, *_: object) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True


class Silent(Run):
    """A run's clock and count of analyses, for a search whose masses and bounds are not the design's."""

    def __init__(self, run: Run) -> None:
        self.__dict__["_run"] = run

    def __getattr__(self, name: str) -> Any:
        return getattr(self._run, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._run, name, value)

    def report(self, phase: str, mass: float = inf, bound: float = 0.0) -> None:
        self._run.report(phase)


@dataclass(frozen=True)
class Outcome:
    """What a search found. The driver checks `design` afresh before anyone sees it."""

    design: Design | None = None  # the lightest that passes
    bound: float = 0.0  # kg; no passing design is lighter. Infinite: it is proven that none passes
    nearest: Design | None = None  # where none passes, the one to show
    reasons: tuple[str, ...] = ()  # sentences on why none passes
    lighter: Mapping[str, Rejection] = field(default_factory=dict)  # by group; empty: the driver's to fill
    warnings: tuple[str, ...] = ()
    estimates: Mapping[str, Rejection] = field(default_factory=dict)  # for groups that the driver leaves out
    # Lighter than `design`, and refused only by a check that the search's tables do not hold.
    unseen: Design | None = None


def settled(mass: float, bound: float) -> bool:
    """Whether the bound proves this mass the least, or proves that nothing passes."""
    return bound >= mass * (1 - OPTIMAL_GAP)
