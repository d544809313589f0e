"""Which rows a round of cutting adds, and when more rounds are not worth their time."""

from abc import ABC, abstractmethod
from contextlib import suppress

import numpy as np

from sizer.arrays import Array
from sizer.errors import MechanismError
from sizer.optimise.bound.cuts.energy import Separator
from sizer.optimise.bound.cuts.mechanisms import Mechanisms
from sizer.optimise.bound.cuts.model import Box, Cut

_TOLERANCE = 1e-4  # the ratio by which a row must be broken to be added
_CUTS = 3  # energy cuts in a round
_COVERS, _ROOT_COVERS = 8, 30
_COVER_EVERY = 2  # rounds
_EVEN_AT = 10  # groups, at which the centre and the new shares count alike
_GROUPS_A_ROUND = 14  # for so many more, cutting gets another round to show a gain
_FADED = 1e-3  # a share of the centre that counts as none
_ROUNDINGS = (0.5, 0.1, 0.9)  # the part of a group's shares that lies below the choice that stands for it


class Cutter(ABC):
    """Serves one visit to a node. Cutting has stalled when `rounds` gain less than `gain` of the gap."""

    rounds: int
    gain: float
    centre: Array  # [column of the box]

    def stalled(self, bounds: list[float], cutoff: float) -> bool:
        earlier = bounds[-1 - self.rounds] if len(bounds) > self.rounds else -np.inf
        return bounds[-1] - earlier < self.gain * (cutoff - bounds[-1])

    @abstractmethod
    def rows(self, box: Box, shares: Array) -> list[tuple[Cut, float]]:
        """Rows for a relaxation that takes these shares, each with its unit."""


class ByMechanisms(Cutter):
    """Covers alone. Where the known mechanisms give few, the shares and a design among them are made to collapse."""

    rounds, gain = 4, 0.004

    def __init__(self, mechanisms: Mechanisms) -> None:
        self._mechanisms, self._looks = mechanisms, 0

    def rows(self, box: Box, shares: Array) -> list[tuple[Cut, float]]:
        rows = self._mechanisms.rows(box, shares, _ROOT_COVERS)
        for _ in _ROUNDINGS:
            if len(rows) >= min(_COVERS, box.model.groups // 3 + 1):
                break
            part, design = _ROUNDINGS[self._looks % len(_ROUNDINGS)], np.zeros(len(shares))
            design[np.searchsorted(shares.cumsum(), np.arange(box.model.groups) + part)] = 1.0
            self._mechanisms.look(box, design)
            self._mechanisms.look(box, shares)
            self._looks += 1
            if rows := self._mechanisms.rows(box, shares, _ROOT_COVERS):
                break
        return rows


class ByEnergy(Cutter):
    """Energy cuts, and now and then covers.

    The relaxation's shares leap from one extreme to another, and a cut made there says little about the next.
    So cuts are made at their running mean, which moves on to the shares only where it yields none that they break.
    The more groups there are, the more they leap.
    """

    gain = 0.04

    def __init__(self, groups: int, mechanisms: Mechanisms | None) -> None:
        self._mechanisms, self._turn = mechanisms, 0
        self.rounds, self._inertia = 1 + groups // _GROUPS_A_ROUND, groups / (groups + _EVEN_AT)

    def rows(self, box: Box, shares: Array) -> list[tuple[Cut, float]]:
        due = self._mechanisms if self._turn % _COVER_EVERY == 0 else None
        rows = due.rows(box, shares, _COVERS) if due else []
        self._turn += 1
        for inertia in (self._inertia, 0.5, 0.0):
            centre = inertia * box.completed(self.centre, shares) + (1 - inertia) * shares
            centre = box.completed(centre * ((centre > _FADED) | (shares > 0)), shares)
            self.centre, cuts = centre, []
            with suppress(MechanismError):  # a mixture may be too uneven to factorise
                cuts = Separator(box, box.mixture(centre)).cuts(_CUTS, _TOLERANCE)
            rows += cuts
            if any(cut.values @ shares > cut.upper for cut, _ in cuts):
                break
        return rows
