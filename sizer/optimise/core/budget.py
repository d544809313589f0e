"""How long a sizing may go on: by the clock, until Ctrl-C, and by the effort that each stage is allowed."""

import signal
import threading
from dataclasses import dataclass, field, replace
from math import inf
from time import perf_counter
from typing import Any, Self

# Seconds beyond the time limit, in which a search that has no design yet may reach one. After them only the check
# that has begun is finished, and the last one made.
GRACE = 1.0


class Clock:
    """What all budgets of one sizing share.

    Inside `with clock:` the first Ctrl-C only brings the time limit forward, so that the search can hand
    back its best design. The second one interrupts as usual.
    """

    def __init__(self, time_limit: float | None = None) -> None:
        self.time_limit = inf if time_limit is None else time_limit
        self.interrupted = False
        self.analyses = 0
        self.effort = 0.0
        self._start = perf_counter()
        self._listening = False

    @property
    def seconds(self) -> float:
        return perf_counter() - self._start

    def __enter__(self) -> Self:
        # Only the main thread may set a handler, and one that the caller has set stays.
        in_main = threading.current_thread() is threading.main_thread()
        self._listening = in_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if self._listening:
            signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._listening:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def _interrupt(self, *_: object) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted, self.time_limit = True, min(self.time_limit, self.seconds)


@dataclass(frozen=True)
class Budget:
    """*Effort* is work, estimated from the sizes of things in seconds of an ordinary core.

    Stages stop by it and not by the clock, so that the same input always gives the same design.
    """

    clock: Clock = field(default_factory=Clock)
    last_effort: float = inf
    overtime: float = 0.0
    solver: Any = None  # the `ForeignSolver` of every program, where the user has named one

    @property
    def seconds_left(self) -> float:
        return max(self.clock.time_limit + self.overtime - self.clock.seconds, 0.0)

    @property
    def effort_left(self) -> float:
        return self.last_effort - self.clock.effort

    @property
    def over(self) -> bool:
        return self.effort_left <= 0 or self.seconds_left <= 0

    def stop(self) -> bool:
        """`over`, to hand to those who know no budget."""
        return self.over

    def spend(self, effort: float = 0.0, analyses: int = 0) -> None:
        self.clock.effort += effort
        self.clock.analyses += analyses

    def allow(self, effort: float) -> "Budget":
        """A stage's share, on the same clock."""
        return replace(self, last_effort=min(self.last_effort, self.clock.effort + effort))

    def grace(self) -> "Budget":
        """Only to reach a first design, and to finish what a result lacks."""
        return replace(self, overtime=GRACE)
