"""Concurrent forces that may govern, and the pruning of those that cannot."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sizer.analysis.frame.spans import AXIAL, MOMENTS, SHEARS, TORSION
from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.frame.places import Places
from sizer.evaluate.response import Bending
from sizer.evaluate.structure import NIL, Structure

_DOUBLY_SYMMETRIC = {"WF", "2C", "SHS", "RHS", "PIPE", "ROD", "FLAT"}
_MOST_PASSES = 24
_ALIKE = 1e-10


@dataclass(frozen=True)
class Rows:
    """Forces are about the sections' axes."""

    station: Indices
    combination: Indices
    forces: Array  # [effect, row]
    cb: Array
    cm: Array
    cause: Callable[[int], str]  # where a row's vehicles stand, and which notional load acts

    def take(self, rows: Indices) -> "Rows":
        return Rows(
            self.station[rows],
            self.combination[rows],
            self.forces[:, rows],
            self.cb[rows],
            self.cm[rows],
            lambda row: self.cause(int(rows[row])),
        )

    @staticmethod
    def join(parts: Sequence["Rows"]) -> "Rows":
        if len(parts) == 1:
            return parts[0]
        starts = np.cumsum([0, *(len(part.station) for part in parts)])

        def cause(row: int) -> str:
            part = int(np.searchsorted(starts, row, side="right")) - 1
            return parts[part].cause(row - starts[part])

        names = "station", "combination", "forces", "cb", "cm"
        return Rows(
            *(np.concatenate([getattr(part, name) for part in parts], axis=-1) for name in names), cause
        )  # type: ignore[call-arg]

    def as_bending(self, places: Places) -> Bending:
        def position(row: int) -> str:
            return "; ".join(filter(None, [places.describe(self.station[row]), self.cause(row)]))

        forces = self.forces[[AXIAL, *MOMENTS, *SHEARS, TORSION]]
        return Bending(places.member[self.station], self.combination, *forces, self.cb, self.cm, position)  # type: ignore[call-arg]


class Pruner:
    """A row can go if another of its kind is at least as bad in every figure, whatever the section."""

    def __init__(self, places: Places) -> None:
        self._places = places
        structure = places.layout.structure
        symmetric = [
            all(each.family in _DOUBLY_SYMMETRIC for each in (group.section, *group.candidates) if each)
            for group in structure.groups
        ]
        self._sided: Mask = ~np.array(symmetric)[structure.group_of][places.member]  # [station]
        # The rows of a member that stands in several parts are added up by combination.
        self._shared: Mask = (np.bincount(structure.host)[structure.host] > 1)[places.member]
        self._class_of = _classes(structure)

    def prune(self, rows: Rows) -> Rows:
        places, station, forces = self._places, rows.station, rows.forces
        if not len(station):
            return rows
        classes = np.where(self._shared[station], rows.combination, self._class_of[rows.combination])
        family = _renumber(places.piece[station] * len(self._class_of) + classes)
        sided = self._sided[station]
        signs = (forces[AXIAL] < -NIL) + sum(2 * each * (sided & (forces[each] < 0)) for each in MOMENTS)
        figures = np.vstack([np.abs(forces[[AXIAL, *MOMENTS]]), 1 / rows.cb, rows.cm])
        kept = _undominated(8 * family + signs, figures)
        # Shear is checked alone, and the joint at each end wants its own.
        half = 2 * family + (places.fraction[station] > 0.5)
        for effect in SHEARS:
            if (size := np.abs(forces[effect])).max() > NIL:
                kept[(best := _largest(half, size))[size[best] > NIL]] = True
        return rows.take(np.flatnonzero(kept))


def _classes(structure: Structure) -> Indices:
    """By combination: the first one that is checked alike."""
    first: dict[tuple[object, ...], int] = {}
    keys = [
        (strength or each.limit_state, each.multiplier, each.joint_multiplier, each.groups)
        for each, strength in zip(structure.combinations, structure.strength, strict=True)
    ]
    return np.array([first.setdefault(key, column) for column, key in enumerate(keys)], dtype=int)


def _renumber(labels: Indices) -> Indices:
    return (np.cumsum(np.bincount(labels) > 0) - 1)[labels]


def _largest(group: Indices, values: Array) -> Indices:
    """The first row with the largest value, in each group that has rows."""
    top = np.full(group.max() + 1, -np.inf)
    np.maximum.at(top, group, values)
    rows = np.flatnonzero(values >= top[group])
    best = np.full(len(top), -1)
    best[group[rows[::-1]]] = rows[::-1]
    return best[best >= 0]


def _undominated(group: Indices, figures: Array) -> Mask:
    """In each pass every group's worst row is kept, and removes the rows that it covers."""
    scale = np.zeros((len(figures), group.max() + 1))
    for top, figure in zip(scale, figures, strict=True):
        np.maximum.at(top, group, figure)
    # Round-off must not keep a row alive.
    floor = np.array([NIL, 1e3 * NIL, 1e3 * NIL, 0, 0])[:, None]
    figures = np.where(figures > floor, figures, 0) / np.maximum(scale, 1e-300)[:, group]
    score, kept = figures.sum(axis=0), np.zeros(len(group), dtype=bool)
    rows, leader = np.arange(len(group)), np.zeros(scale.shape)
    for _ in range(_MOST_PASSES):
        best = _largest(group, score)
        kept[rows[best]] = True
        leader[:, group[best]] = figures[:, best] + _ALIKE
        left = np.flatnonzero((figures > leader[:, group]).any(axis=0))
        rows, group, score, figures = rows[left], group[left], score[left], figures[:, left]
        if not len(rows):
            break
    kept[rows] = True
    return kept
