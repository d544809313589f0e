"""Modes of buckling as rows of the selection model.

A design that stands stores energy in every shape. That energy is a sum over the members, and so over the groups'
choices. A row is [group, choice], and a design's entries sum to more than 1 where the shape would buckle it.
"""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices
from sizer.evaluate import NIL
from sizer.evaluate.limits.sideways import Bent, Sway
from sizer.optimise.forecast.checked import FullCheck

_MODES = 4  # of one state of forces
_STEP = 2e-3  # of a member's force: its range is cut into parts of about this size
_MOST_PARTS = 12
_ROUND_OFF = 1e-6


class Drift(NamedTuple):
    """How the forces of the design `picks` change with the members' weights, among the designs that a row is for."""

    picks: Indices
    influence: Array  # [member, member]: force from one kg
    low: Array  # [member]: the range of the change
    high: Array

    def times(self, factor: float) -> "Drift":
        low, high = np.sort([factor * self.low, factor * self.high], axis=0)
        return Drift(self.picks, factor * self.influence, low, high)

    def energy(self, space: FullCheck, slope: Array) -> Array:
        """[member, choice]: what its weight adds to an energy that has this slope by each member's force."""
        now = space.carried[np.arange(space.members), self.picks[space.group_of]]
        return (slope @ self.influence)[:, None] * (space.carried - now[:, None])


class SidewaysRows:
    """Out of the plane, with the stiffness that the judge gives each section at its force."""

    def __init__(self, space: FullCheck) -> None:
        self.space = space

    def row(self, sway: Sway, drift: Drift | None = None, shape: Array | None = None) -> Array:
        """At frozen forces. With a `drift`, it holds for every design that stands under the same loads.

        The energy's slope by each force is then taken exactly, and what is left at the kind end of the range.
        """
        space, model, (sections, choice) = self.space, sway.model, self._pairs
        shape = sway.shape if shape is None else shape
        strains, members = model.grillage.strains(shape), sections.members
        springs, trace = model.grillage.supported(shape)
        # The work of a force is concave in it, so the tangent lies above.
        leaning = space.structure.lengths * strains[:, 3] ** 2
        slope = leaning * model.tightening(sway.axial)
        energy = np.zeros(space.carried.shape) + (slope * sway.axial)[:, None]
        strains = strains * [1, 1, 1, 0]

        def bending(own: Bent, low: Array, high: Array, rise: float = 1.0) -> Array:
            """The most, where each force lies between these: stiffest nearest to 0, and tightest when highest."""
            bars = model.bars(own, sway.plates, np.clip(0.0, low - NIL, high + NIL))
            bars = bars._replace(ei=rise * bars.ei, axial=(high * model.tightening(high))[own.members])
            return (bars.energy(strains[own.members]) + trace * bars.ei / bars.length) * (1 + _ROUND_OFF)

        if drift is None:
            energy[members, choice] += bending(sections, sway.axial, sway.axial)
        else:
            own, size = self._of(drift.picks), np.abs(sway.axial).max()
            step = _STEP * np.maximum(np.abs(sway.axial), 0.1 * size)
            above, below = (bending(own, each, each) for each in (sway.axial + step, sway.axial - step))
            softening = (above - below) / (2 * step)
            parts = int(np.clip(np.ceil(((drift.high - drift.low) / step).max()), 1, _MOST_PARTS))
            edges, most = np.linspace(drift.low, drift.high, parts + 1), np.full(len(members), -np.inf)
            for low, high in pairwise(edges):
                taken = np.minimum(softening * low, softening * high)[members]
                most = np.maximum(
                    most, bending(sections, sway.axial + low, sway.axial + high, model.rise) - taken
                )
            energy[members, choice] += most
            energy += drift.energy(space, slope + softening)
        return _row(space, energy, springs, float(np.maximum(-sway.axial, 0) @ leaning))

    def shapes(self, sway: Sway, picks: Indices) -> list[Array]:
        """Its own, and those in which this design buckles under the full load."""
        bars = sway.model.bars(self._of(picks), sway.plates, sway.axial)
        return [sway.shape, *sway.model.grillage.modes(bars, _MODES)]

    def _of(self, picks: Indices) -> Bent:
        sections, choice = self._pairs
        return sections.take(np.flatnonzero(choice == picks[self.space.group_of[sections.members]]))

    @cached_property
    def _pairs(self) -> tuple[Bent, Indices]:
        """Each member with each choice, member by member."""
        batches, picks = zip(*self.space.everywhere, strict=True)
        sections = Bent.joined(map(self.space.judge.sideways.sections, batches))
        order = np.argsort(sections.members, kind="stable")
        return sections.take(order), np.concatenate(picks)[order]


def _row(space: FullCheck, energy: Array, springs: float, pushing: float) -> Array:
    """From the members' energy [member, choice], in units of the work that the struts do."""
    row = np.full(space.price.shape, (1 - springs / (pushing or 1.0)) / len(space.price))
    np.subtract.at(row, space.group_of, energy / (pushing or 1.0))
    return row
