"""The lightest design of one joint, by trying every one on offer.

Each free figure of a design runs along its own axis, and a rule is worked out only over the axes that it
depends on. Axes that no rule and no piece ties together, as a splice's flanges and web, are settled apart.
"""

from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass, replace
from functools import reduce
from math import prod
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Array, ratio_of
from sizer.codes import DesignCode
from sizer.connections.lone import DETAILS, Detail
from sizer.connections.parts.detail import Bolting
from sizer.connections.parts.rule import Rule
from sizer.errors import InputError
from sizer.model import PASS_LIMIT
from sizer.model.lone_joints import LoneJoint

_MOST_LAYOUTS = 10_000_000  # tied together, for one bolt size
# Added to the ratio of a layout that does not fit, so that one which fits is always nearer.
_MISFIT = 1e6
_COUNTS = ("anchors", "lines", "rows", "support_rows")


class Found(NamedTuple):
    """The lightest design that passes, or else the nearest to passing. `mass` is of one joint."""

    design: Any
    mass: float
    ratio: float

    @property
    def passes(self) -> bool:
        return self.ratio <= PASS_LIMIT


def lightest(joint: LoneJoint, code: DesignCode, today: Any = None) -> Found:
    """Today's design is on offer too, if it is made of the sizes that the file allows."""
    kind = DETAILS[type(joint)]
    details = [kind(joint, code, kind.space(joint, Bolting(joint, code, each))) for each in joint.diameters]
    if today is not None:
        built = kind(joint, code, today)
        sizes = (today.diameter, joint.diameters), *built.stocked()
        details += [built] * all(not allowed or size in allowed for size, allowed in sizes)
    with np.errstate(all="ignore"):
        return min(
            map(_best, details), key=lambda found: (max(found.ratio, PASS_LIMIT), found.mass, found.ratio)
        )


def _best(detail: Detail) -> Found:
    shape = np.broadcast_shapes(*(np.shape(each) for each in _numbers(detail.design)))
    masses = [np.array(piece.mass, ndmin=len(shape)) for piece in _pieces(detail)]
    ratios: dict[tuple[int, ...], Array] = {}
    for ratio in _ratios(detail):
        ratio = np.array(ratio, ndmin=len(shape), copy=None)
        ratios[ratio.shape] = np.maximum(ratios.get(ratio.shape, 0.0), ratio)
    place, total, worst = np.zeros(len(shape), dtype=int), 0.0, 0.0
    for tied in _tied([*ratios, *(mass.shape for mass in masses)]):
        ratio, mass = np.broadcast_arrays(
            reduce(
                np.maximum, sorted((ratios[each] for each in tied & ratios.keys()), key=np.size), np.zeros(())
            ),
            sum((each for each in masses if each.shape in tied), 0.0),
        )
        passing = np.where(ratio <= PASS_LIMIT, mass, np.inf)
        # Of equally light designs, the one with most in reserve.
        best = np.unravel_index(
            np.where(passing <= passing.min() * (1 + 1e-12), ratio, np.inf).argmin(), ratio.shape
        )
        place, total, worst = place + np.array(best, dtype=int), total + mass[best], max(worst, ratio[best])
    return Found(_picked(detail.design, place), float(total), float(worst))


def _pieces(detail: Detail) -> Iterator[Any]:
    """Refuses lists so long that they would fill the memory."""
    own = [np.shape(each) for each in vars(detail.design).values() if isinstance(each, np.ndarray)]
    if (count := prod(np.broadcast_shapes(*own))) > _MOST_LAYOUTS:
        raise InputError(
            f"its lists make {count:,} layouts for one bolt size, over {_MOST_LAYOUTS:,}. Shorten them."
        )
    return detail.pieces()


def _ratios(detail: Detail) -> Iterator[Array]:
    def of(rule: Rule, multiplier: float = 1.0) -> Array:
        return ratio_of(rule.demand, rule.strength.value * multiplier)

    for ratio in map(of, (*detail.fit(), *detail.practice())):
        yield np.where(ratio > PASS_LIMIT, _MISFIT + np.minimum(ratio, _MISFIT), 0.0)
    for load in detail.loads():
        yield from (np.minimum(of(rule, load.multiplier), _MISFIT) for rule in detail.under(load))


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
    for name in (each.name for each in fields(record)):
        value = getattr(record, name)
        if is_dataclass(value):
            value = _picked(value, place)
        elif isinstance(value, np.ndarray):
            value = value[tuple(np.minimum(place, np.array(value.shape) - 1))].item()
        picked[name] = round(value) if name in _COUNTS else value
    return replace(record, **picked)
