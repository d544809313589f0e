"""The ranges that forces keep within, in every passing design of some choices that costs at most a ceiling."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from sizer.analysis.frame.stiffness import Stiffness
from sizer.arrays import Array, Mask
from sizer.optimise.bound.whole.between import Between
from sizer.optimise.bound.whole.influence import Gauges, Influence
from sizer.optimise.bound.whole.members import COMPRESSION, TENSION, UNKNOWN
from sizer.optimise.bound.whole.p_delta import PDelta
from sizer.optimise.bound.whole.weights import Weights

_ROUNDS = 4
_WIDER = 0.1  # of a range that the forces must be shown to stay within
_SOFTENINGS = 0.05, 0.1, 0.2, 0.35, 0.5, 0.7
_ENOUGH = 0.8  # of the stiffness: where so much is known to be left, a narrower box does not look again
_SLACK = 1e-6  # of its strength, that a slack bar still pushes with
_SIDES = np.array([[-1], [1]])


class Service(NamedTuple):
    """What is known of a combination of second order at full stiffness."""

    between: Between
    pulled: Array  # [member]: the highest that its axial force can be
    left: float  # the least share of any design's stiffness that compression leaves


class BoxRanges:
    """A range is (low, high) [gauge, combination]. It is what these two leave:

    - Equilibrium. A force is known but for the redundants, which are within their members' strengths, and for P-Δ.
    - Stiffness. It lies between the softest design and the stiffest, at first order and where no bar can go slack.
    """

    def __init__(
        self,
        influence: Influence,
        p_delta: PDelta | None,
        offered: Mask,
        weights: Weights,
        known: dict[int, Service],
    ) -> None:
        """`known` is by combination, as found for a box that holds this one. What this one finds is added."""
        self._influence, self._p_delta, self.offered, self.weights = influence, p_delta, offered, weights
        self._known, self._looked_at, self.factorisations = known, set[int](), 0
        table, structure, ties = influence.table, influence.structure, influence.layout.tension_only
        most = table.most(table.strength, offered)[:, :, None] * structure.multiplier
        # Which bars are slack is settled at first order, and for a few positions of a vehicle. The others may push.
        settled = influence.linear & ~structure.has_vehicles
        most[COMPRESSION, ties] = np.where(settled, _SLACK * most[TENSION, ties], UNKNOWN)
        self._strength = np.where(structure.strength & structure.applies, most, UNKNOWN)
        self._extremes = table.least(table.softest, offered), table.most(table.stiffest, offered)

    def range(self, gauges: Gauges) -> Array:
        influence, found = self._influence, self._by_equilibrium(gauges, *self._second_order)
        by_stiffness = influence.linear.any() and not influence.layout.tension_only.any()
        if by_stiffness and len(rows := np.flatnonzero(gauges.redundant.any(axis=1))):
            (low, high), (least, most) = found[:, rows], self.first_order.forces(gauges.take(rows))
            found[:, rows] = np.where(
                influence.linear, [np.maximum(low, least), np.minimum(high, most)], [low, high]
            )
        return np.where(influence.linear | influence.structure.strength, found, UNKNOWN * _SIDES[:, None])

    @cached_property
    def first_order(self) -> Between:
        return Between(self._influence, self.weights, *map(self._matrix, self._extremes))

    def in_service(self, combination: int) -> Service | None:
        """Of a problem of second order, in a combination that has a limit on deflection."""
        known = self._known.get(combination)
        if combination not in self._looked_at and not (known and known.left >= _ENOUGH):
            self._looked_at.add(combination)
            if found := self._in_service(combination):
                self._known[combination] = found
        return self._known.get(combination)

    def _in_service(self, combination: int) -> Service | None:
        """No check limits these forces. But the iteration starts at those of first order, and it never leaves a range
        which gives only forces within itself.
        """
        gauges, variation = self._influence.axial, self._variation[:, combination] * _SIDES
        found = self.first_order.forces(gauges)[:, :, combination] + variation
        for _ in range(_ROUNDS):
            axial = found + _WIDER * _SIDES * (found[1] - found[0] + _WIDER * np.abs(found).max())
            soft, stiff = map(self._matrix, self._extremes, axial)
            if not soft.is_stable:
                break
            between = Between(self._influence, self.weights, soft, stiff)
            again = between.forces(gauges)[:, :, combination] + variation
            if (again[0] >= axial[0]).all() and (again[1] <= axial[1]).all():
                lost = (
                    each for each in _SOFTENINGS if self._matrix(self._extremes[0], axial[0] / each).is_stable
                )
                return Service(between, axial[1], 1 - share) if (share := next(lost, None)) else None
            found = np.array([np.minimum(found[0], again[0]), np.maximum(found[1], again[1])])
        return None

    @cached_property
    def _second_order(self) -> tuple[Array, Array]:
        """As `PDelta.moments`. They narrow the axial forces, and those narrow them in turn."""
        structure = self._influence.structure
        if not self._p_delta:
            return np.zeros((0, len(structure.combinations))), np.zeros(structure.applies.shape)
        axial = most = self._strength[:2].max(axis=0)
        for _ in range(_ROUNDS):
            moments = self._p_delta.moments(self.offered, axial, self._variation)
            known = (
                np.abs(self._by_equilibrium(self._influence.axial, *moments)).max(axis=0) + self._variation
            )
            # A member that stands in several parts leans with the force of them all.
            axial = np.where(structure.sharing.shared[:, None], most, np.minimum(axial, known))
        return self._p_delta.moments(self.offered, axial, self._variation)

    @cached_property
    def _variation(self) -> Array:
        assert self._p_delta
        return self._p_delta.variation(self.weights)

    def _matrix(self, stiffnesses: Array, axial: Array | None = None) -> Stiffness:
        self.factorisations += 1
        return self._influence.table.matrix(stiffnesses, axial)

    def _by_equilibrium(self, gauges: Gauges, couples: Array, bows: Array) -> Array:
        influence, columns = self._influence, self._influence.columns
        below, above = self._strength[influence.redundant_limits, influence.redundant_member]
        up, down = np.maximum(gauges.redundant, 0), np.maximum(-gauges.redundant, 0)
        leaning = np.abs(gauges.released[:, columns.couples]) @ couples + gauges.bowed @ bows
        added = np.array([-(up @ below + down @ above + leaning), up @ above + down @ below + leaning])
        centre = columns.under(columns.weighed(gauges.released, self.weights.least), gauges.positions)
        return centre + added + self.weights.effects(gauges.released)
