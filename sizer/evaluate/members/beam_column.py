"""Bending with axial force, for rows of concurrent forces."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Array, Indices, ratio_of
from sizer.codes.citation import said
from sizer.codes.interaction import beam_column
from sizer.codes.protocol import Axis
from sizer.codes.working import no_rule
from sizer.evaluate.members.axial import AxialStrengths
from sizer.evaluate.structure.batches import Batch
from sizer.model import Check, Limit, Strength, Term

AXES: tuple[Axis, Axis] = ("x", "y")


class Flexure:
    """The strength about one axis, on the side that each row's moment compresses."""

    def __init__(self, batch: Batch, pairs: Indices, axis: Axis, moment: Array, cb: Array) -> None:
        """Row i is of pair `pairs[i]`. The clause is worked once for a pair's rows that have one side and Cb."""
        self._sagging = moment >= 0
        self._sides: dict[bool, Strength] = {}
        self._place = np.zeros(len(moment), dtype=int)
        self.value = np.ones(len(moment))  # any strength serves a row that has no moment
        self.has_rule = True
        for sagging in (True, False):
            if len(rows := np.flatnonzero((self._sagging == sagging) & (moment != 0))):
                keys = pairs[rows] * len(rows) + np.searchsorted(np.unique(cb[rows]), cb[rows])
                _, first, self._place[rows] = np.unique(keys, return_index=True, return_inverse=True)
                own = batch.take(pairs[first := rows[first]])
                held, steel = own.held, own.group.material
                if axis == "x" and not sagging and held.unbraced_below is not None:
                    held = replace(held, unbraced=held.unbraced_below)
                strength = own.code.flexure(own.sections, steel, held, axis, sagging, cb[first])
                self.has_rule &= strength is not None
                self._sides[sagging] = strength or no_rule(said("flexure-{axis}", axis=axis), "moment")
                self.value[rows] = (self._sides[sagging].value + np.zeros(len(first)))[self._place[rows]]

    def strength(self, row: int) -> tuple[Strength, int]:
        """A row's strength, and its place in that."""
        return self._sides[bool(self._sagging[row])], int(self._place[row])


class BeamColumn:
    """Rows of a batch under given moments. The axial force may still vary, as in the search."""

    def __init__(
        self,
        strengths: AxialStrengths,
        pairs: Indices,
        moments: tuple[Array, Array],
        cb: Array,
        cm: Array,
        multiplier: Array,
    ) -> None:
        self.batch = batch = strengths.batch.take(pairs)
        self.tension, self.compression = strengths.tension[pairs], strengths.compression[pairs]
        self.moments, self.cm, self.multiplier = np.abs(moments), cm, multiplier
        self.flexure = [
            Flexure(strengths.batch, pairs, axis, m, cb) for axis, m in zip(AXES, moments, strict=True)
        ]
        self.first_order = [
            ratio_of(m, flexure.value * multiplier)
            for m, flexure in zip(self.moments, self.flexure, strict=True)
        ]
        self.negligible = np.zeros(len(cm))  # the share of the bending strength, amplified, that is left out
        direct = strengths.structure.problem.settings.stability == "direct"
        reduction = batch.code.stability.stiffness_factor if direct else 1
        stiffness = np.pi**2 * batch.group.material.E * reduction
        s, held = batch.sections, batch.held
        with np.errstate(divide="ignore"):
            self.euler = stiffness * s.ix / held.lx**2, stiffness * s.iy / held.ly**2
            if batch.traits.skew:
                # A moment about x or y bends it about its minor principal axis too.
                self.euler = (stiffness * s.iv / np.maximum(held.lx, held.ly) ** 2,) * 2

    def amplification(self, axial: Array, axis: int, rows: slice = slice(None)) -> Array:
        """B1 of the moment about one axis."""
        if not self.moments[axis][rows].any():
            return np.ones(len(axial[rows]))
        code = self.batch.code
        load = code.force_level * np.maximum(-axial[rows], 0) / self.multiplier[rows]
        share = ratio_of(load, np.nan_to_num(self.euler[axis][rows]))
        return np.where(self.moments[axis][rows] > 0, code.stability.amplification(share, self.cm[rows]), 1)

    def amplified(self, axial: Array) -> tuple[Array, Array]:
        """The moments' ratios about x and y, with B1."""
        x, y = (self.first_order[axis] * self.amplification(axial, axis) for axis in (0, 1))
        return x, y

    def interaction(self, axial: Array) -> Limit:
        strength = np.where(axial < 0, self.compression, self.tension) * self.multiplier
        pushed = ratio_of(np.abs(axial), strength)
        batch, (x, y) = self.batch, self.amplified(axial)
        limit = beam_column(batch.code, batch.sections, batch.group.material, axial < 0, pushed, x, y)
        return limit._replace(demand=np.where(x + y <= self.negligible, 0.0, limit.demand))

    def explain(self, check: Check, axial: Array, row: int) -> Check:
        """The interaction check with the forces and strengths behind its three ratios."""
        strength = (self.compression if axial[row] < 0 else self.tension)[row] * self.multiplier[row]
        terms = [Term("Pr", abs(axial[row]), "force"), Term("Pc", strength, "force")]
        for axis, name in enumerate(AXES):
            if moment := self.moments[axis][row]:
                (b1,) = self.amplification(axial, axis, slice(row, row + 1))
                terms += [
                    Term(f"B1{name}", b1),
                    Term(f"Mr{name}", b1 * moment, "moment"),
                    Term(f"Mc{name}", self.flexure[axis].value[row] * self.multiplier[row], "moment"),
                ]
        known = {term.symbol for term in check.terms}
        return replace(check, terms=check.terms + tuple(term for term in terms if term.symbol not in known))

    def greatest_axial(self, pulls: bool, aim: float) -> Array:
        """The most tension or compression that keeps the ratio `aim` beside these moments, found by bisection."""
        strength = (self.tension if pulls else self.compression) * self.multiplier
        low, high = np.zeros(len(self.cm)), aim * strength
        for _ in range(38):
            middle = (low + high) / 2
            limit = self.interaction(middle if pulls else -middle)
            passes = np.less_equal(limit.demand, aim * limit.allowed.value)
            low, high = np.where(passes, middle, low), np.where(passes, high, middle)
        return high
