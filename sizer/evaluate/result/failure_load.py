"""The load at which a design first fails."""

from sizer.evaluate.judge import Judge
from sizer.model import PASS_LIMIT, Design

_RANGE = 2.0**14
_TOLERANCE = 5e-4


def failure_load_factor(judge: Judge, design: Design) -> float | None:
    """The largest factor on all loads, own weight too, that passes every check and limit, by bisection.

    0 where the design fails under next to no load, as by slenderness. None where no load fails it.
    """

    def passes(factor: float) -> bool:
        return judge.assess(design, factor, details=False).max_ratio <= PASS_LIMIT

    rises = passes(1.0)
    step = 2.0 if rises else 0.5
    factor = 1.0
    while passes(factor * step) == rises:
        factor *= step
        if not 1 / _RANGE < factor < _RANGE:
            return None if rises else 0.0
    low, high = sorted((factor, factor * step))
    while high - low > _TOLERANCE * low:
        middle = (low + high) / 2
        low, high = (middle, high) if passes(middle) else (low, middle)
    return low
