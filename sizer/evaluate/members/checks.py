"""Every check of a member under one response, for its own section or for any candidate."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from sizer.arrays import Array, Indices, Mask, Numbers, ratio_of
from sizer.codes.citation import said
from sizer.codes.working import no_rule
from sizer.evaluate.members.axial import AxialDemands, AxialStrengths, governing
from sizer.evaluate.members.beam_column import AXES, BeamColumn
from sizer.evaluate.members.covering import uncovered
from sizer.evaluate.members.own_weight import capacity_classes, sagging_bars, under_own_weight
from sizer.evaluate.members.verdict import Verdict, worst_rows
from sizer.evaluate.structure.batches import Batch
from sizer.evaluate.structure.compiled import NIL, Structure
from sizer.evaluate.structure.response import Bending, Response
from sizer.evaluate.structure.stocky import is_stocky
from sizer.messages import Message, joined
from sizer.model import Check, Strength

# Moments below this, in N·mm, are round-off.
_NIL_MOMENT = 1000 * NIL
TRIVIAL_TORSION = 0.05  # of the strength in torsion


class MemberChecks:
    """The forces stay as they were found for the sections of `analysed_area`."""

    def __init__(self, structure: Structure, response: Response, analysed_area: Array, covered: Mask) -> None:
        self.structure, self.response = structure, response
        self.analysed_area, self.covered = analysed_area, covered
        self.analysed_modulus = np.full(len(analysed_area), np.nan)  # of beams; a search gives it
        self.axial = AxialDemands(structure, response)
        self.classes = capacity_classes(structure)
        self._rows = np.zeros(0, dtype=int)
        self._counts = np.zeros(len(structure.members), dtype=int)
        if (bending := response.bending) is not None:
            rows = np.flatnonzero(
                (structure.strength & structure.applies)[bending.member, bending.combination]
            )
            # The analysis has kept a shared member's rows in every combination, so that they could be added up.
            if len(rows) and not structure.real.all():
                rows = rows[uncovered(bending, rows, structure.multiplier)]
            self._rows = rows[np.argsort(bending.member[rows], kind="stable")]
            self._counts = np.bincount(bending.member[rows], minlength=len(structure.members))
        # What the analysis gives no moments for is a bar, and bends under its own weight alone.
        self.bars = (self._counts == 0) & structure.is_bar
        self._rigid = response.rigid and MemberChecks(structure, response.rigid, analysed_area, covered)
        # [tension or compression, class]: each member's force and combination
        kinds = range(len(self.classes.multiplier))
        self._by_class = [
            [governing(structure, forces, self.classes.of == kind) for kind in kinds]
            for forces in (response.axial_high, -response.axial_low)
        ]

    def verdicts(self, batch: Batch) -> Iterator[Verdict]:
        return (verdict.aimed(self.structure.aim) for verdict in self._verdicts(batch))

    def _verdicts(self, batch: Batch) -> Iterator[Verdict]:
        strengths = AxialStrengths(self.structure, batch, self.covered)
        yield from self.axial.verdicts(strengths)
        if self.response.bending is not None and self._counts[batch.members].any():
            yield from self._bending(strengths, self.response.bending)
        yield from self._own_weight(strengths)
        if self._rigid:
            yield from self._rigid._where_stocky(batch)
        yield from self.axial.fatigue(batch, self.analysed_area, self.analysed_modulus)

    def bent_by_weight(self, batch: Batch) -> Indices:
        """The members whose bending under their own weight counts."""
        found = self._own_weight(AxialStrengths(self.structure, batch, self.covered))
        return batch.members[[pair for verdict in found for pair in verdict.pairs]]

    def _where_stocky(self, batch: Batch) -> Iterator[Verdict]:
        pairs = np.flatnonzero(is_stocky(self.structure, batch) & (self._counts[batch.members] > 0))
        if len(pairs) and (bending := self.response.bending):
            strengths = AxialStrengths(self.structure, batch.take(pairs), self.covered)
            rigid = Message("with rigid joints")
            told = replace(bending, position=lambda row: joined([rigid, bending.position(row)], "; "))
            for verdict in self._bending(strengths, told):
                yield replace(verdict, pairs=pairs[verdict.pairs])

    def _bending(self, strengths: AxialStrengths, bending: Bending) -> Iterator[Verdict]:
        structure, members = self.structure, strengths.batch.members
        counts = self._counts[members]
        pairs = np.repeat(np.arange(len(members)), counts)
        first = (np.cumsum(self._counts) - self._counts)[members]
        rows = self._rows[np.arange(len(pairs)) + np.repeat(first - (np.cumsum(counts) - counts), counts)]
        combinations = bending.combination[rows]
        multiplier = structure.multiplier[combinations]
        moments = _above(bending.moment_x[rows], _NIL_MOMENT), _above(bending.moment_y[rows], _NIL_MOMENT)
        bent = BeamColumn(strengths, pairs, moments, bending.cb[rows], bending.cm[rows], multiplier)

        def position(row: int) -> str:
            return bending.position(int(rows[row]))

        def verdict(
            demand: Array, capacity: Array, strength: Callable[[int], tuple[Strength, int]]
        ) -> Verdict:
            def check(row: int) -> Check:
                name, (allowed, place) = structure.combinations[combinations[row]].name, strength(row)
                return allowed.against(demand[row], name, place, multiplier[row], position(row))

            return _worst(pairs, ratio_of(demand, capacity * multiplier), check)

        for moment, flexure in zip(bent.moments, bent.flexure, strict=True):
            yield verdict(moment, flexure.value, flexure.strength)
        batch = strengths.batch
        code, s, steel = batch.code, batch.sections, batch.group.material

        def by_pair(demand: Array, capacity: Numbers, allowed: Strength) -> Verdict:
            return verdict(demand, (capacity + np.zeros(len(s)))[pairs], lambda row: (allowed, pairs[row]))

        for along, shears in zip(AXES[::-1], (bending.shear_y, bending.shear_x), strict=True):
            if (shear := np.abs(_above(shears[rows], NIL))).any():
                allowed = code.shear(s, steel, batch.held, along) or no_rule(said("shear"), "force")
                yield by_pair(shear, allowed.value, allowed)
        if (torque := np.abs(_above(bending.torsion[rows], _NIL_MOMENT))).any():
            twist = code.torsion(s, steel) or no_rule(said("torsion"), "moment")
            counts = torque > TRIVIAL_TORSION * (twist.value + np.zeros(len(s)))[pairs]
            # A section without plates has no known stress, which `not_checked` says.
            yield by_pair(torque * counts, np.nan_to_num(twist.value, nan=1.0), twist)
        yield self._interaction(bent, pairs, _above(bending.axial[rows], NIL), combinations, position)

    def _own_weight(self, strengths: AxialStrengths) -> Iterator[Verdict]:
        sagging = sagging_bars(strengths, self.classes, self.bars)
        if not len(sagging):
            return
        members, kinds = strengths.batch.members[sagging], len(self.classes.multiplier)
        # [pair, tension or compression, class]
        forces, combinations = (
            np.array([[found[part][members] for found in side] for side in self._by_class]).transpose(2, 0, 1)
            for part in (0, 1)
        )
        forces = (forces * np.array([[1], [-1]])).ravel()
        pairs, classes = np.repeat(sagging, 2 * kinds), np.tile(np.arange(kinds), 2 * len(sagging))
        first_of_class = np.array([np.argmax(self.classes.of == kind) for kind in range(kinds)])
        combinations = np.where(forces == 0, first_of_class[classes], combinations.ravel())

        def position(row: int) -> str:
            member = strengths.batch.members[pairs[row]]
            vehicle = self.response.position(member, combinations[row], forces[row] > 0)
            return joined(filter(None, [Message("bending under its own weight"), vehicle]), "; ")

        bent = under_own_weight(strengths, self.classes, pairs, classes)
        yield self._interaction(bent, pairs, forces, combinations, position)

    def _interaction(
        self,
        bent: BeamColumn,
        pairs: Indices,
        axial: Array,
        combinations: Indices,
        position: Callable[[int], str],
    ) -> Verdict:
        limit = bent.interaction(axial)
        demand = np.asarray(limit.demand)

        def check(row: int) -> Check:
            name = self.structure.combinations[combinations[row]].name
            found = limit.allowed.against(demand[row], name, row, position=position(row))
            return bent.explain(found, axial, row)

        return _worst(pairs, ratio_of(demand, limit.allowed.value), check)


def _above(forces: Array, nil: float) -> Array:
    return np.where(np.abs(forces) <= nil, 0.0, forces)


def _worst(pairs: Indices, ratio: Array, check: Callable[[int], Check]) -> Verdict:
    rows = worst_rows(pairs, ratio)
    return Verdict(pairs[rows], ratio[rows], lambda i: check(int(rows[i])))
