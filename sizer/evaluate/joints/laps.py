"""Struts that a joint holds off their axis, and so are bent by the offset of their force.

The joint is taken as a hinge, which leaves the whole moment to the member. Each end is judged as if the far
one had the same offset, so that a node can be designed alone.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, ratio_of
from sizer.connections.forces import SumName
from sizer.connections.kind import Hold
from sizer.evaluate.joints.loads import JointLoads
from sizer.evaluate.members.axial import AxialStrengths
from sizer.evaluate.members.beam_column import BeamColumn
from sizer.evaluate.members.own_weight import capacity_classes, weight_moments
from sizer.evaluate.members.verdict import worst_rows
from sizer.evaluate.structure.batches import Batch
from sizer.evaluate.structure.compiled import NIL, Structure
from sizer.messages import joined
from sizer.model import Check, Term

_RUNS_ON = 0.5  # the most of the moment that a chord has at a far end where it runs on


class Held(NamedTuple):
    """One end of the member at place `pair` in a batch."""

    pair: int
    hold: Hold


class _Rows(NamedTuple):
    """Forces that are taken to act together."""

    combination: Indices
    thrust: Array
    handed: Array  # the force whose offset bends the member
    moment_x: Array  # from the analysis, of a member that bends
    moment_y: Array
    cm: Array
    weight_factor: Array  # of a bar


class Laps:
    """The interaction of lapped members under one set of forces."""

    def __init__(self, structure: Structure, loads: JointLoads) -> None:
        self.structure, self.loads = structure, loads
        self.bending = loads.response.bending if loads.response else None
        self.classes = capacity_classes(self.structure)
        self._known: dict[tuple[int, SumName | None], _Rows] = {}

    def ratios(self, batch: Batch, ends: list[Held], sizes: Array) -> Array:
        """[end]: where their joints' ends share these sizes."""
        ratios = np.zeros(len(ends))
        if found := self._bent(batch, ends, sizes):
            owner, rows, bent = found
            limit = bent.interaction(-rows.thrust)
            np.maximum.at(ratios, owner, ratio_of(limit.demand, limit.allowed.value))
        return ratios / self.structure.aim

    def checks(self, batch: Batch, ends: list[Held], sizes: Array) -> Iterator[tuple[int, Check]]:
        """Each end's member, and its worst check."""
        if not (found := self._bent(batch, ends, sizes)):
            return
        owner, rows, bent = found
        limit, position = bent.interaction(-rows.thrust), self.loads.position
        demand = limit.demand + np.zeros(len(owner))
        for row in worst_rows(owner, ratio_of(demand, limit.allowed.value)).tolist():
            held, combination = ends[owner[row]], int(rows.combination[row])
            member = int(batch.members[held.pair])
            vehicle = position(member, combination, False) if position else ""
            where = joined(filter(None, [held.hold.where, vehicle]), "; ")
            name = self.structure.combinations[combination].name
            check = limit.allowed.against(demand[row], name, row, position=where)
            check = bent.explain(check, -rows.thrust, row)
            if held.hold.offset and (offset := float(held.hold.offset.at(sizes[owner[row]]))):
                check = replace(check, terms=(*check.terms, Term("e", offset, "section")))
            yield member, check.aimed(self.structure.aim)

    def _bent(self, batch: Batch, ends: list[Held], sizes: Array) -> tuple[Indices, _Rows, BeamColumn] | None:
        """Each row's end, its forces, and the member under them."""
        structure = self.structure
        parts = [self._rows(int(batch.members[each.pair]), each.hold.through) for each in ends]
        owner = np.repeat(np.arange(len(ends)), [len(each.thrust) for each in parts])
        if not len(owner):
            return None
        rows = _Rows._make(map(np.concatenate, zip(*parts, strict=True)))
        pairs = np.array([each.pair for each in ends])[owner]
        moments = np.array([rows.moment_x, rows.moment_y])
        if not batch.traits.hangs:
            moments += weight_moments(structure, batch, pairs, rows.weight_factor)
        lapped = _levers(ends, sizes)[:, owner] * rows.handed
        moments = np.where(lapped != 0, lapped + np.sign(lapped) * np.abs(moments), moments)
        far = np.array([_RUNS_ON if each.hold.runs_on else 1.0 for each in ends])[owner]
        cm = np.maximum(rows.cm, batch.code.stability.equivalent_moment(far))
        if batch.held.connected_leg == "both":
            batch = replace(batch, held=replace(batch.held, connected_leg="long"))
        strengths = AxialStrengths(structure, batch, np.ones(len(structure.members), dtype=bool))
        multiplier = structure.multiplier[rows.combination]
        bent = BeamColumn(strengths, pairs, (moments[0], moments[1]), np.ones(len(owner)), cm, multiplier)
        bent.negligible[:] = -1  # an angle is judged here without any moment
        return owner, rows, bent

    def _rows(self, member: int, through: SumName | None) -> _Rows:
        if (key := (member, through)) not in self._known:
            loads, structure = self.loads, self.structure
            thrust = -loads.axial.low[member] * (structure.strength & structure.applies[member])
            thrust = np.where(thrust <= NIL, 0.0, thrust)
            # A continuous chord takes only the change in its force, and each of its two members half of that.
            handed = loads.sums[through].largest / 2 if through else thrust
            analysed = self.bending is not None and member in self.bending.member
            rows_of = self._of_beam if structure.members[member].beam or analysed else self._of_bar
            rows = np.array(list(rows_of(member, thrust, handed))).reshape(-1, len(_Rows._fields))
            self._known[key] = _Rows(rows[:, 0].astype(int), *rows.T[1:])
        return self._known[key]

    def _of_bar(self, member: int, thrust: Array, handed: Array) -> Iterable[tuple[float, ...]]:
        """The largest forces in each class of combinations."""
        sags = self.structure.own_weight_moment[member].any()
        for kind, factor in enumerate(self.classes.weight_factor):
            if (among := (self.classes.of == kind) & (thrust != 0)).any():
                worst = int((thrust * among).argmax())
                yield worst, thrust[worst], handed[among].max(), 0.0, 0.0, float(sags and factor != 0), factor

    def _of_beam(self, member: int, thrust: Array, handed: Array) -> Iterable[tuple[float, ...]]:
        """In each combination, the largest thrust with the largest moments of either sense."""
        bending = self.bending
        own = np.flatnonzero(bending.member == member) if bending else np.zeros(0, dtype=int)
        for combination in np.flatnonzero(thrust).tolist():
            x = y = cm = np.zeros(0)
            if bending:
                rows = own[bending.combination[own] == combination]
                x, y, cm = bending.moment_x[rows], bending.moment_y[rows], bending.cm[rows]
            for about_x in {x.min(initial=0.0), x.max(initial=0.0)}:
                for about_y in {y.min(initial=0.0), y.max(initial=0.0)}:
                    forces = thrust[combination], handed[combination], about_x, about_y
                    yield combination, *forces, cm.max(initial=0.0), 0.0


def _levers(ends: list[Held], sizes: Array) -> Array:
    """[about x or y, end]: the moment from a unit thrust."""
    levers = np.zeros((2, len(ends)))
    for row, (held, size) in enumerate(zip(ends, sizes.tolist(), strict=True)):
        if offset := held.hold.offset:
            levers["xy".index(offset.axis), row] = offset.sign * offset.at(size)
    return levers
