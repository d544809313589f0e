"""Modes of buckling as rows of the selection model.

A design that stands stores energy in every shape. That energy is a sum over the members, and so over the groups'
choices. A row is [group, choice], and a design's entries sum to more than 1 where the shape would buckle it.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sizer.analysis import Truss
from sizer.arrays import Array, Indices, Mask
from sizer.evaluate import NIL
from sizer.evaluate.limits.sideways import Bent, Sway
from sizer.evaluate.structure.batches import Sized
from sizer.optimise.core.candidates import Candidates
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.tables import TableTrial

_MODES = 4  # of one state of forces
_FAR = 1.15  # a ratio of stability
_STEP = 1e-3  # of the largest force, for a slope
_ROUND_OFF = 1e-6


class Drift(NamedTuple):
    """How the forces of the design `picks` change with the members' weights, among the designs that a row is for."""

    picks: Indices
    offered: Mask  # [group, choice]: a row says nothing of any other
    influence: Array  # [member, member]: force from one kg
    low: Array  # [member]: the range of the change
    high: Array
    parts: int = 1  # that the range is cut into: more give a closer row

    def energy(self, space: Candidates, slope: Array) -> Array:
        """[member, choice]: what its weight adds to an energy that has this slope by each member's force."""
        now = space.carried[np.arange(space.members), self.picks[space.group_of]]
        return (slope @ self.influence)[:, None] * (space.carried - now[:, None])


class SidewaysRows:
    """Out of the plane, with the stiffness that the judge gives each section at its force."""

    def __init__(self, space: FullCheck) -> None:
        self.space = space

    def row(self, sway: Sway) -> Array:
        """Of its own mode, at frozen forces."""
        return self.rows(sway, [sway.shape])[0]

    def rows(self, sway: Sway, shapes: Sequence[Array], drift: Drift | None = None) -> list[Array]:
        """With a `drift`, they hold for every design that stands under the same loads.

        An energy's slope by each force is then taken exactly, and what is left at the kind end of the range.
        """
        space, model, axial, (sections, choice) = self.space, sway.model, sway.axial, self._pairs
        if drift:
            wanted = np.flatnonzero(drift.offered[space.group_of[sections.members], choice])
            sections, choice = sections.take(wanted), choice[wanted]
        strains, members = np.array([model.grillage.strains(shape) for shape in shapes]), sections.members
        springs, trace = np.array([model.grillage.supported(shape) for shape in shapes]).T
        # The work of a force is concave in it, so its tangent lies above.
        leaning = space.structure.lengths * strains[:, :, 3] ** 2
        slope = leaning * model.tightening(axial)
        energy = np.zeros((len(shapes), *space.carried.shape)) + (slope * axial)[:, :, None]

        def bending(own: Bent, low: Array, high: Array, rise: float = 1.0) -> Array:
            """[shape, pair]: the most, with each force between these. It is stiffest near 0 and tightest when high."""
            bars = model.bars(own, sway.plates, np.where(high > NIL, np.maximum(low, 2 * NIL), high))
            bars = bars._replace(ei=rise * bars.ei, axial=(high * model.tightening(high))[own.members])
            bent = strains[:, own.members, :3]
            stored = np.einsum("kmi,mij,kmj->km", bent, bars.blocks()[:, :3, :3], bent)
            return (stored + trace[:, None] * bars.ei / bars.length) * (1 + _ROUND_OFF)

        if drift is None:
            energy[:, members, choice] += bending(sections, axial, axial)
        else:
            own, step = self._of(drift.picks), _STEP * np.abs(axial).max() * np.where(axial > NIL, 1, -1)
            softening = (bending(own, axial + step, axial + step) - bending(own, axial, axial)) / step
            most = np.full((len(shapes), len(members)), -np.inf)
            for low, high in pairwise(np.linspace(drift.low, drift.high, drift.parts + 1)):
                taken = np.minimum(softening * low, softening * high)[:, members]
                most = np.maximum(most, bending(sections, axial + low, axial + high, model.rise) - taken)
            energy[:, members, choice] += most
            energy += [drift.energy(space, each) for each in slope + softening]
        return [
            _row(space, *each) for each in zip(energy, springs, leaning @ np.maximum(-axial, 0), strict=True)
        ]

    def slopes(self, sway: Sway, sized: Sized) -> Array:
        """[member]: what a unit more of its axial force adds to the row of this design's own mode."""
        model, axial = sway.model, sway.axial
        own, strains = Bent.joined(map(model.sections, sized.batches)), model.grillage.strains(sway.shape)
        step = _STEP * np.abs(axial).max() * np.where(axial > NIL, 1, -1)
        before, after = (
            model.bars(own, sway.plates, each).energy(strains[own.members]) for each in (axial, axial + step)
        )
        pushing = np.maximum(-axial, 0) * model.structure.lengths @ strains[:, 3] ** 2
        return np.bincount(own.members, before - after, len(axial)) / (step * (pushing or 1.0))

    def shapes(self, sway: Sway, picks: Indices) -> list[Array]:
        """Those in which this design buckles under the full load; and its own, where that is far lower."""
        bars = sway.model.bars(self._of(picks), sway.plates, sway.axial)
        return [*sway.model.grillage.modes(bars, _MODES), *[sway.shape] * (sway.check.ratio > _FAR)]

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


def in_plane_rows(trial: TableTrial, column: int, factor: float, drift: Drift | None = None) -> list[Array]:
    """For the modes in which so many times a combination's first-order forces buckle the nodes of a truss."""
    space, truss = trial.space, trial.space.linear.truss
    axial, rows = factor * trial.envelope.low[: space.members, column], []
    if truss.bears(trial.stiffness, axial):
        return []
    from scipy.linalg import eigh

    dense = DenseTruss(truss)
    values, shapes = eigh(dense.geometric(axial), dense.elastic(trial.stiffness))
    for shape in shapes[:, values < -1].T[:_MODES]:
        leaning = ((dense.across @ shape) ** 2).sum(axis=1)
        energy = space.stiffness * (dense.along @ shape)[:, None] ** 2 * (1 + _ROUND_OFF)
        energy += (axial * leaning)[:, None] + (drift.energy(space, factor * leaning) if drift else 0.0)
        pushing = float(np.maximum(-axial, 0) @ leaning)
        rows.append(_row(space, energy, float(truss.springs @ shape**2), pushing))
    return rows


class DenseTruss:
    """The matrices of a small truss, for any number of designs at once."""

    def __init__(self, truss: Truss) -> None:
        nodes, self._springs = len(truss.names), np.diag(truss.springs)
        moves = np.eye(nodes * truss.dimension)[:, truss.free].reshape(nodes, truss.dimension, -1)
        self.along: Array = truss.compatibility.toarray()  # [bar, free direction]
        sideways = np.diff(moves[truss.ends], axis=1)[:, 0] - truss.cosines[:, :, None] * self.along[:, None]
        self.across: Array = sideways / np.sqrt(truss.lengths)[:, None, None]  # [bar, axis, free direction]

    def elastic(self, stiffness: Array) -> Array:
        """From EA/L [..., bar]."""
        return (self.along.T * stiffness[..., None, :]) @ self.along + self._springs

    def geometric(self, axial: Array) -> Array:
        across = self.across.reshape(-1, self.across.shape[2])
        return (across.T * axial.repeat(self.across.shape[1], axis=-1)[..., None, :]) @ across


def _row(space: Candidates, energy: Array, springs: float, pushing: float) -> Array:
    """From the members' energy [member, choice], in units of the work that the struts do."""
    row = np.full(space.price.shape, (1 - springs / (pushing or 1.0)) / len(space.price))
    np.subtract.at(row, space.group_of, energy / (pushing or 1.0))
    return row
