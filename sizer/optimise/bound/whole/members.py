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
        self._space, self._layout, structure, host = space, layout, space.structure, space.structure.host
        steepest = structure.stability.moment_gradient(np.ones(1), np.zeros((3, 1)))[0]
        self.most_cb = max(float(steepest), *(member.cb or 1.0 for member in structure.members))
        # [member]: the analysis gives it moments, in its own part or in another
        self.bends: Mask = np.bincount(host, layout.bends)[host] > 0
        shape = space.carried.shape
        strength, rigidity = np.zeros((5, *shape)), np.zeros((5, *shape))
        rigidity[:4] = 1
        self.fittings, squash = np.zeros(shape), np.ones(shape)  # kg, and N
        self.profiles = np.zeros(space.price.shape)  # [group, choice]: kg in the whole
        self.batches = list(candidate_batches(structure, space.choices, _shortest_lengths(layout)))
        for batch, picks in self.batches:
            members = batch.members
            strength[:, members, picks], rigidity[:, members, picks] = (
                self._strengths(batch),
                _rigidity(batch),
            )
            self.fittings[members, picks] = batch.fittings
            squash[members, picks] = batch.code.squash_load(batch.sections, batch.group.material)
            np.add.at(self.profiles, (space.group_of[members], picks), structure.count[members] * batch.mass)
        # A stand-in is checked as its host. What the host's own part takes off a force, a stand-in may put on.
        self.strength, self.squash = strength[:, host], np.where(squash > 0, squash, np.inf)[host]
        self.strength[:2] += ~structure.real[:, None] * self.strength[1::-1]
        self.softest, self.stiffest, self.strain = self._about_own_axes(rigidity[:, host])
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

    def _about_own_axes(self, rigidity: Array) -> tuple[Array, Array, Array]:
        """`softest`, `stiffest` and `strain`."""
        layout, strength, (ea, gj, eix, eiy, eixy) = self._layout, self.strength, rigidity
        oblique, turned = (eixy != 0) | (layout.cos * layout.sin != 0)[:, None], layout.cos[:, None] == 0

        def bending(figures: Array, if_oblique: Array) -> Array:
            return np.where(oblique, if_oblique, np.where(turned, figures[::-1], figures))

        mean, half = (eix + eiy) / 2, np.hypot((eix - eiy) / 2, eixy)
        softest, stiffest = (
            np.array([ea, gj, *bending(rigidity[2:4], mean + way * half)]) for way in (-1, 1)
        )
        axial = np.where(layout.tension_only[:, None], UNKNOWN, strength[:2].max(axis=0))
        moments = bending(strength[BENDING], strength[BENDING].sum(axis=0))
        return softest, stiffest, np.array([axial, strength[TWISTING], *moments]) / softest

    def _strengths(self, batch: Batch) -> Array:
        axial = AxialStrengths(self._layout.structure, batch, self._space.joints.covered)
        strength = np.full((5, len(batch.members)), UNKNOWN)
        aim = self._space.structure.aim
        strength[TENSION], strength[COMPRESSION] = aim * axial.tension, aim * axial.compression
        if len(bent := np.flatnonzero(self.bends[batch.members])):
            ones = np.ones(len(bent))
            for row, axis in zip(BENDING, AXES, strict=True):
                sides = (Flexure(batch, bent, axis, sense * ones, self.most_cb * ones) for sense in (1, -1))
                strength[row, bent] = aim * np.maximum(*(each.value for each in sides))
            if twist := batch.code.torsion(batch.sections.take(bent), batch.group.material):
                strength[TWISTING, bent] = twist.value
        return np.fmin(strength, UNKNOWN)


def _rigidity(batch: Batch) -> list[Array]:
    """EA, GJ, EIx, EIy and EIxy, about the section's axes. What a section does not give, no analysis asks for."""
    s, steel = batch.sections, batch.group.material
    ix, iy, j = (np.where(each > 0, each, s.area**2) for each in (s.ix, s.iy, s.j))
    return [steel.E * s.area, steel.G * j, steel.E * ix, steel.E * iy, steel.E * np.nan_to_num(s.ixy)]


def _shortest_lengths(layout: FrameLayout) -> Array:
    """[member, (x, y)]: the least buckling lengths that an analysis of second order could set; else NaN."""
    structure = layout.structure
    lengths = structure.buckling[:, :2] / np.maximum(structure.k[:, None], 1)
    from_modes = structure.problem.settings.k_from_buckling or layout.k_from_buckling
    return np.where(layout.open_lengths, _NO_LENGTH if from_modes else lengths, np.nan)
