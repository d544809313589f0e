"""The load at which a design first fails."""

from collections.abc import Callable
from math import inf

from sizer.evaluate.assessment import Assessment
from sizer.evaluate.judge import Judge
from sizer.model import PASS_LIMIT

_RANGE = 2.0**14
_TOLERANCE = 5e-4


def failure_load_factor(
    judge: Judge, found: Assessment, stop: Callable[[], bool] = lambda: False
) -> float | None:
    """The largest factor on all loads, own weight too, that passes every check and limit, by bisection.

    0 where the design fails under next to no load, as by slenderness. None where no load fails it. Once told to
    `stop`, the largest that has been seen to pass.
    """
    low, high = (1.0, inf) if found.max_ratio <= PASS_LIMIT else (0.0, 1.0)
    while high - low > _TOLERANCE * low and not stop():
        if low >= _RANGE or high <= 1 / _RANGE:
            return None if low else 0.0
        factor = 2 * low if high == inf else (low + high) / 2
        passes = judge.assess(found.design, factor, details=False).max_ratio <= PASS_LIMIT
        low, high = (factor, high) if passes else (low, factor)
    return low
