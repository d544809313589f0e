"""What each member could stand, and how stiff it would be, with each choice of its group."""

import numpy as np

from sizer.analysis.frame.stiffness import Rigidity, Stiffness
from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.frame.layout import FrameLayout
from sizer.evaluate.members.axial import AxialStrengths
from sizer.evaluate.members.beam_column import AXES, Flexure
from sizer.evaluate.members.candidates import candidate_batches
from sizer.evaluate.structure.batches import Batch
from sizer.optimise.forecast.checked import FullCheck

UNKNOWN = 1e25  # stands for no limit, and may be multiplied by 0
TENSION, COMPRESSION, BENDING, TWISTING = 0, 1, [2, 3], 4
_NO_LENGTH = 1e-3


class MemberLimits:
    """Tables are [..., member, choice]. A `strength` is the most that any design's check could allow.

    Stiffnesses are EA, GJ, EIx and EIy about a member's own axes, and a `strain` is the most that goes with each.
    A section that is oblique to those axes lies between its principal figures, so there is a `softest` and a
    `stiffest`.
    """

    def __init__(self, space: FullCheck, layout: FrameLayout) -> None:
        self._space, self._layout, structure = space, layout, space.structure
        self.most_cb = float(structure.stability.moment_gradient(np.ones(1), np.zeros((3, 1)))[0])
        shape = space.carried.shape
        self.strength, self.strain = np.zeros((5, *shape)), np.zeros((4, *shape))
        self.softest, self.stiffest = np.ones((2, 4, *shape))
        self.fittings, self.squash = np.zeros(shape), np.ones(shape)  # kg, and N
        self.profiles = np.zeros(space.price.shape)  # [group, choice]: kg in the whole
        every = np.arange(space.members)
        self.batches = list(candidate_batches(structure, space.choices, _shortest_lengths(layout), every))
        for batch, picks in self.batches:
            members, squash = batch.members, batch.code.squash_load(batch.sections, batch.group.material)
            self.fittings[members, picks] = batch.fittings
            self.squash[members, picks] = np.where(squash > 0, squash, np.inf)
            np.add.at(self.profiles, (space.group_of[members], picks), structure.count[members] * batch.mass)
            self._enter(batch, picks)
        self.oblique: Mask = (self.softest != self.stiffest).any(axis=(0, 2))  # [member]

    def most(self, table: Array, offered: Mask) -> Array:
        """[..., member], over the choices on offer."""
        return table.max(axis=-1, where=offered[self._space.group_of], initial=0.0)

    def least(self, table: Array, offered: Mask) -> Array:
        return table.min(axis=-1, where=offered[self._space.group_of], initial=np.inf)

    def own(self, table: Array, picks: Indices) -> Array:
        return table[..., np.arange(self._space.members), picks[self._space.group_of]]

    def matrix(self, stiffnesses: Array, axial: Array | None = None) -> Stiffness:
        """Of these [stiffness, member], with the geometric stiffness of these forces [member]."""
        member = self._layout.mesh.member
        ea, gj, eix, eiy = stiffnesses[:, member]
        along = None if axial is None else axial[member]
        return Stiffness(self._layout.assembly, Rigidity(ea, gj, eix, eiy, 0 * ea), along)

    def _enter(self, batch: Batch, picks: Indices) -> None:
        layout, members, s, steel = self._layout, batch.members, batch.sections, batch.group.material
        # What a section does not give, no analysis asks for.
        ix, iy, j = (np.where(each > 0, each, s.area**2) for each in (s.ix, s.iy, s.j))
        ixy, cos, sin = np.nan_to_num(s.ixy), layout.cos[members], layout.sin[members]
        oblique, turned, half = (ixy != 0) | (cos * sin != 0), cos == 0, np.hypot((ix - iy) / 2, ixy)
        for table, principal in ((self.softest, (ix + iy) / 2 - half), (self.stiffest, (ix + iy) / 2 + half)):
            bending = np.where(oblique, principal, np.where(turned, [iy, ix], [ix, iy]))
            table[:, members, picks] = steel.E * s.area, steel.G * j, *(steel.E * bending)
        strength = self._strengths(batch)
        # What its own part takes off a host's force, a stand-in may put on.
        strength[:2] += ~layout.structure.real[members] * strength[1::-1]
        moments = strength[BENDING]
        moments = np.where(oblique, moments.sum(axis=0), np.where(turned, moments[::-1], moments))
        axial = np.where(layout.tension_only[members], UNKNOWN, strength[:2].max(axis=0))
        self.strength[:, members, picks] = strength
        self.strain[:, members, picks] = [axial, strength[TWISTING], *moments] / self.softest[
            :, members, picks
        ]

    def _strengths(self, batch: Batch) -> Array:
        axial = AxialStrengths(self._layout.structure, batch, self._space.joints.covered)
        strength = np.full((5, len(batch.members)), UNKNOWN)
        strength[TENSION], strength[COMPRESSION] = axial.tension, axial.compression
        if len(bent := np.flatnonzero(self._layout.bends[batch.members])):
            ones = np.ones(len(bent))
            for row, axis in zip(BENDING, AXES, strict=True):
                sides = (Flexure(batch, bent, axis, sense * ones, self.most_cb * ones) for sense in (1, -1))
                strength[row, bent] = np.maximum(*(each.value for each in sides))
            if twist := batch.code.torsion(batch.sections.take(bent), batch.group.material):
                strength[TWISTING, bent] = twist.value
        return np.fmin(strength, UNKNOWN)


def _shortest_lengths(layout: FrameLayout) -> Array:
    """[member, (x, y)]: the least buckling lengths that an analysis of second order could set; else NaN."""
    structure = layout.structure
    lengths = structure.buckling[:, :2] / np.maximum(structure.k[:, None], 1)
    from_modes = structure.problem.settings.k_from_buckling or layout.k_from_buckling
    return np.where(layout.open_lengths, _NO_LENGTH if from_modes else lengths, np.nan)
