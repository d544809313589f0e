"""The kinds of array that the packages hand each other, and a few operations on them."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Numbers = float | Array
Record = TypeVar("Record")


def is_sound(values: Numbers, least: float = 0.0) -> bool:
    """Whether all are finite, and at least this."""
    if not isinstance(values, np.ndarray):
        return least <= values < np.inf
    return not values.size or bool(least <= values.min() and values.max() < np.inf)


def ratio_of(demand: Numbers, capacity: Numbers) -> Array:
    """As `Check.ratio`: whatever is not a sound number is infinite."""
    if is_sound(capacity, 1e-100) and is_sound(demand, -1e100):
        return np.asarray(np.maximum(demand, 0.0) / capacity)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.where(np.less_equal(demand, 0), 0.0, np.divide(demand, capacity))
    return np.where(
        np.isfinite(demand) & np.isfinite(capacity) & np.greater_equal(capacity, 0), ratio, np.inf
    )


def taken(record: Record, rows: Indices, **others: object) -> Record:
    """A dataclass with these rows of each of its arrays, along their last axis, and with `others` replaced."""
    arrays = {name: each[..., rows] for name, each in vars(record).items() if isinstance(each, np.ndarray)}
    return replace(record, **(arrays | others))  # type: ignore[type-var]


def largest_rows(group: Indices, values: Array) -> Indices:
    """The first row with the largest value, in each group that has rows."""
    top = np.full(group.max(initial=0) + 1, -np.inf)
    np.maximum.at(top, group, values)
    rows = np.flatnonzero(values >= top[group])
    best = np.full(len(top), -1)
    best[group[rows[::-1]]] = rows[::-1]
    return best[best >= 0]


def ranks(table: Array) -> Indices:
    """Each entry's place in its row, counted from the least. Equal ones keep their order."""
    return np.argsort(np.argsort(table, axis=1, kind="stable"), axis=1)


def distinct_rows(table: Array | Indices) -> tuple[Indices, Indices]:
    """The first of each set of equal rows, in the rows' sorted order; and each row's place among those."""
    order = np.lexsort(table.T[::-1])  # many times quicker than `np.unique` along an axis
    starts = np.ones(len(table), dtype=bool)
    starts[1:] = (table[order[1:]] != table[order[:-1]]).any(axis=1)
    place = np.empty(len(table), dtype=int)
    place[order] = np.cumsum(starts) - 1
    return order[starts], place
