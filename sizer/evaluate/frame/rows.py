"""Concurrent forces that may govern, and the pruning of those that cannot."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sizer.analysis.frame.spans import AXIAL, MOMENTS, SHEARS, TORSION
from sizer.arrays import Array, Indices, Mask, largest_rows, taken
from sizer.codes.stability_protocol import Face
from sizer.evaluate.frame.places import Places
from sizer.evaluate.members.covering import cover, renumber, tops
from sizer.evaluate.structure.compiled import NIL, Structure
from sizer.evaluate.structure.response import Bending
from sizer.messages import joined
from sizer.model import Group
from sizer.sections import traits

_ALIKE = 1e-10
_ROUND_OFF = NIL * np.array([[1], [1e3], [1e3]])
# A row may grow by this share of its member's ratio, and by this share of what it falls short of that.
_NEAR, _SPARE = 7e-4, 0.1


@dataclass(frozen=True)
class ForceRows:
    """Forces are about the sections' axes."""

    station: Indices
    combination: Indices
    forces: Array  # [effect, row]
    cb: Array
    cm: Array
    cause: Callable[[int], str]  # where a row's vehicles stand, and which notional load acts

    def take(self, rows: Indices) -> "ForceRows":
        return taken(self, rows, cause=lambda row: self.cause(int(rows[row])))

    @staticmethod
    def join(parts: Sequence["ForceRows"]) -> "ForceRows":
        if len(parts) == 1:
            return parts[0]
        starts = np.cumsum([0, *(len(part.station) for part in parts)])

        def cause(row: int) -> str:
            part = int(np.searchsorted(starts, row, side="right")) - 1
            return parts[part].cause(row - starts[part])

        names = "station", "combination", "forces", "cb", "cm"
        joined = {name: np.concatenate([getattr(part, name) for part in parts], axis=-1) for name in names}
        return ForceRows(**joined, cause=cause)

    def as_bending(self, places: Places) -> Bending:
        def position(row: int) -> str:
            return joined(filter(None, [places.describe(self.station[row]), self.cause(row)]), "; ")

        forces = self.forces[[AXIAL, *MOMENTS, *SHEARS, TORSION]]
        return Bending(places.member[self.station], self.combination, *forces, self.cb, self.cm, position)  # type: ignore[call-arg]


class Pruner:
    """A row can go if another of its kind is at least as bad in every figure, whatever the section."""

    def __init__(self, places: Places) -> None:
        self._places, structure = places, places.structure
        sided = np.array([_may_be_sided(group) for group in structure.groups])[structure.group_of]
        above, below = structure.buckling[
            structure.host, 3:
        ].T  # a stand-in is checked with its host's braces
        self._sided: Mask = (sided | (above != below))[places.member]
        self._faces = structure.stability.interaction_faces
        # The rows of a member that stands in several parts are added up by combination.
        self._shared: Mask = structure.sharing.shared[places.member]
        self._class_of = _classes(structure)

    def prune(self, rows: ForceRows, strengths: Array | None = None) -> ForceRows:
        """With `strengths` [(tension, compression, about x, about y), piece], a row also takes in those that
        exceed it by little, and grows to cover them.
        """
        places, station, forces = self._places, rows.station, rows.forces
        if not len(station):
            return rows
        classes = np.where(self._shared[station], rows.combination, self._class_of[rows.combination])
        alike = renumber(places.piece[station] * len(self._class_of) + classes)
        sided = self._sided[station]
        signs = (forces[AXIAL] < -NIL) + sum(2 * each * (sided & (forces[each] < 0)) for each in MOMENTS)
        figures = np.vstack([np.abs(forces[[AXIAL, *MOMENTS]]), 1 / rows.cb, rows.cm])
        figures[:3] *= figures[:3] > _ROUND_OFF
        group = renumber(8 * alike + signs)
        if strengths is None:
            weights: Array = 1 / np.maximum(tops(group, figures), 1e-300)[:, group]
            allowed: Array = np.full(len(group), _ALIKE)
        else:
            by_row = strengths[:, places.piece[station]]
            weights, allowed = _allowances(rows, figures, by_row, alike, self._faces)
        leaders, raised = cover(group, figures, weights, allowed)
        kept = np.zeros(len(station), dtype=bool)
        kept[leaders] = True
        # Shear and torque are checked alone, and the joint at each end wants its own.
        half = 2 * alike + (places.fraction[station] > 0.5)
        for effect in (*SHEARS, TORSION):
            if (size := np.abs(forces[effect])).max() > NIL:
                kept[(best := largest_rows(half, size))[size[best] > NIL]] = True
        found, at = rows.take(np.flatnonzero(kept)), (np.cumsum(kept) - 1)[leaders]
        for effect, figure in zip((AXIAL, *MOMENTS), raised, strict=False):
            own = found.forces[effect, at]
            pushed = signs[leaders] & 1 if effect == AXIAL else own < 0
            found.forces[effect, at] = np.where(figure > np.abs(own), np.where(pushed, -figure, figure), own)
        found.cb[at], found.cm[at] = 1 / raised[3], raised[4]
        return found


def _may_be_sided(group: Group) -> bool:
    families = {each.family for each in (group.section, *group.candidates) if each}
    return any(traits(family).sided for family in families)


def _classes(structure: Structure) -> Indices:
    """By combination: the first one that is checked alike."""
    first: dict[tuple[object, ...], int] = {}
    keys = [
        (strength or each.limit_state, each.multiplier, each.joint_multiplier, each.groups)
        for each, strength in zip(structure.combinations, structure.strength, strict=True)
    ]
    return np.array([first.setdefault(key, column) for column, key in enumerate(keys)], dtype=int)


def _allowances(
    rows: ForceRows, figures: Array, strengths: Array, alike: Indices, faces: Sequence[Face]
) -> tuple[Array, Array]:
    """What a unit of each figure adds to a row's ratio at most, and how much may be added to that row."""
    tension, compression, x, y = strengths
    weights = 1 / np.array([np.where(rows.forces[AXIAL] < 0, compression, tension), x, y])
    axial, about_x, about_y = weights * figures[:3]
    bent = about_x / rows.cb + about_y
    reached = [axial >= face.start for face in faces]
    least = np.select(reached, [face.of(axial, bent) for face in faces], np.nan)
    ratio = tops(alike, least[None])[0, alike]
    allowed = _NEAR * ratio + _SPARE * np.maximum(ratio - axial - about_x - about_y, 0)
    return np.vstack([weights, about_x, about_x + about_y]), allowed + 1e-300
