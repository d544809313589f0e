"""The cheapest design of one joint, by trying every one on offer.

Each free figure of a design runs along its own axis, and a rule is worked out only over the axes that it
depends on. Axes that no rule and no piece ties together, as a splice's flanges and web, are settled apart.
"""

from collections.abc import Iterable, Iterator
from dataclasses import is_dataclass, replace
from functools import reduce
from math import prod
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Array, ratio_of
from sizer.connections.kind import Stop
from sizer.connections.parts.detail import Detail
from sizer.connections.parts.rule import Rule
from sizer.errors import InputError
from sizer.model import PASS_LIMIT, Prices
from sizer.model.joints import JointDesign

_MOST_LAYOUTS = 10_000_000  # tied together, for one bolt size; more would fill the memory
# Added to the ratio of a layout that does not fit, so that one which fits is always nearer.
_MISFIT = 1e6
_COUNTS = ("anchors", "lines", "rows", "support_rows")


class Found(NamedTuple):
    """The cheapest design that passes, or else the nearest to passing."""

    design: JointDesign
    price: float
    ratio: float
    proven: bool = True  # every design was tried

    @property
    def passes(self) -> bool:
        return self.ratio <= PASS_LIMIT


def best_of(details: Iterable[Detail], prices: Prices, stop: Stop) -> Found:
    """Once stopped, the best so far, as soon as one passes."""
    found: list[Found] = []
    proven = True
    for detail in details:
        if any(each.passes for each in found) and stop():
            proven = False
            break
        with np.errstate(all="ignore"):
            found.append(_best(detail, prices))
    best = min(found, key=lambda each: (max(each.ratio, PASS_LIMIT), each.price, each.ratio))
    return best._replace(proven=proven)


def _best(detail: Detail, prices: Prices) -> Found:
    own = [each.shape for each in vars(detail.design).values() if isinstance(each, np.ndarray)]
    if (count := prod(np.broadcast_shapes(*own))) > _MOST_LAYOUTS:
        raise InputError(
            f"its lists make {count:,} layouts for one bolt size, over {_MOST_LAYOUTS:,}. Shorten them."
        )
    shape = np.broadcast_shapes(*(np.shape(each) for each in _numbers(detail.design)))
    costs = [np.array(prices.of(piece), ndmin=len(shape)) for piece in detail.pieces()]
    ratios: dict[tuple[int, ...], Array] = {}
    for ratio in _ratios(detail):
        ratio = np.array(ratio, ndmin=len(shape), copy=None)
        ratios[ratio.shape] = np.maximum(ratios.get(ratio.shape, 0.0), ratio)
    place, total, worst = np.zeros(len(shape), dtype=int), 0.0, 0.0
    for tied in _tied([*ratios, *(cost.shape for cost in costs)]):
        small_first = sorted((ratios[each] for each in tied & ratios.keys()), key=np.size)
        cost = sum((each for each in costs if each.shape in tied), 0.0)
        ratio, cost = np.broadcast_arrays(reduce(np.maximum, small_first, np.zeros(())), cost)
        passing = np.where(ratio <= PASS_LIMIT, cost, np.inf)
        # Of equally cheap designs, the one with most in reserve.
        cheapest = passing <= passing.min() * (1 + 1e-12)
        best = np.unravel_index(np.where(cheapest, ratio, np.inf).argmin(), ratio.shape)
        place, total, worst = place + np.array(best, dtype=int), total + cost[best], max(worst, ratio[best])
    return Found(_picked(detail.design, place), float(total), float(worst))


def _ratios(detail: Detail) -> Iterator[Array]:
    def of(rule: Rule, multiplier: float = 1.0) -> Array:
        return ratio_of(rule.demand, rule.strength.value * multiplier)

    for ratio in map(of, (*detail.fit(), *detail.practice())):
        yield np.where(ratio > PASS_LIMIT, _MISFIT + np.minimum(ratio, _MISFIT), 0.0)
    for load in detail.loads():
        yield from (np.minimum(of(rule, load.multiplier * load.aim), _MISFIT) for rule in detail.under(load))


def _tied(shapes: Iterable[tuple[int, ...]]) -> list[set[tuple[int, ...]]]:
    """The shapes, in sets that share no axis."""
    sets: list[tuple[set[int], set[tuple[int, ...]]]] = []
    for shape in dict.fromkeys(shapes):
        axes, members = {axis for axis, size in enumerate(shape) if size > 1}, {shape}
        for other in [each for each in sets if each[0] & axes]:
            sets.remove(other)
            axes, members = axes | other[0], members | other[1]
        sets.append((axes, members))
    return [members for _, members in sets]


def _numbers(record: Any) -> Iterator[Any]:
    for value in vars(record).values():
        yield from _numbers(value) if is_dataclass(value) else [value]


def _picked(record: Any, place: Any) -> Any:
    """The one design at this place in the grid."""
    picked = {}
    for name, value in vars(record).items():
        if is_dataclass(value):
            value = _picked(value, place)
        elif isinstance(value, np.ndarray):
            value = value[tuple(np.minimum(place, np.array(value.shape) - 1))].item()
        picked[name] = round(value) if name in _COUNTS else value
    return replace(record, **picked)
