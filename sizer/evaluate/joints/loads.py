"""The forces on the joints, from one analysis."""

from collections.abc import Mapping
from functools import cached_property
from math import cos, sin
from typing import Any

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Mask
from sizer.codes.joint_protocol import JointRules
from sizer.connections.gusset.loads import CutLoads, EndLoads, Load, NodeLoads
from sizer.connections.gusset.node import Node
from sizer.evaluate.members.axial import AxialStrengths
from sizer.evaluate.structure.batches import Batch
from sizer.evaluate.structure.compiled import NIL, Structure
from sizer.evaluate.structure.response import Response

Envelope = tuple[Array, Array]  # high and low, [row, combination]


class Resultants:
    """The sums of member forces that the gussets carry, as rows over the members.

    Each side of a chord has the web members' resultant along it and across it. A continuous chord has the
    same for both sides together, and the change in its own force. Each side of a splice with splice plates
    has its own force, and twice that less the other side's.
    """

    def __init__(self, structure: Structure, nodes: Mapping[str, Node]) -> None:
        self._index = structure.member_index
        self._entries: list[tuple[float, int, int]] = []
        self._rows = 0
        self.cuts: dict[str, list[tuple[int, int]]] = {}
        self.through: dict[str, tuple[int, int, int]] = {}
        self.splices: dict[tuple[str, int], tuple[int, int]] = {}  # by node and arm
        for name, node in nodes.items():
            for own, other in (node.chord, node.chord[::-1]) if node.takes_splice_plates else ():
                self.splices[name, own] = (
                    self._row(node, {own: 1.0}),
                    self._row(node, {own: 2.0, other: -1.0}),
                )
            sides = [webs for _, webs in node.sides()]
            self.cuts[name] = [self._resultant(node, webs) for webs in sides]
            if node.through:
                webs = [place for side in sides for place in side]
                self.through[name] = (
                    *self._resultant(node, webs),
                    self._resultant(node, list(node.chord))[0],
                )
        values, rows, columns = np.array(self._entries).reshape(-1, 3).T
        shape = self._rows, len(structure.members)
        self.matrix: Any = sparse.csr_array((values, (rows.astype(int), columns.astype(int))), shape=shape)

    def _resultant(self, node: Node, places: list[int]) -> tuple[int, int]:
        angles = {place: node.arms[place].angle - node.arms[node.chord[0]].angle for place in places}
        along, across = ({place: part(angle) for place, angle in angles.items()} for part in (cos, sin))
        return self._row(node, along), self._row(node, across)

    def _row(self, node: Node, factors: Mapping[int, float]) -> int:
        for place, factor in factors.items():
            self._entries.append((factor, self._rows, self._index[node.arms[place].member]))
        self._rows += 1
        return self._rows - 1


class JointLoads:
    """`axial` is the members' envelope and `sums` that of the `Resultants`.

    `position(member, combination, high)` says where the vehicles stand. An envelope whose high lies below
    its low is allowed, and stands for forces that every design must at least carry. It has no `response`.
    `area` is that of the members as analysed, by which a beam's range of stress counts as one of force.
    """

    def __init__(
        self,
        structure: Structure,
        rules: JointRules,
        resultants: Resultants,
        axial: Envelope,
        sums: Envelope,
        position: Any = None,
        response: Response | None = None,
        area: Array | None = None,
    ) -> None:
        self.response, self.area = response, area
        self.bending = response.bending if response else None
        self.buckling_lengths = response.buckling_lengths if response else None
        self.structure, self.rules, self.resultants = structure, rules, resultants
        self.axial, self.sums, self.position = axial, sums, position
        self.multiplier = np.array([each.joint_multiplier for each in structure.combinations])

    @cached_property
    def slip_states(self) -> Mask:
        """Where slip is a service check but no combination is for it, the strength ones stand in."""
        named = self.structure.in_state("slip")
        return named if self.rules.slip_at_service and named.any() else named | self.structure.strength

    @cached_property
    def _cracks(self) -> Mask:
        """[member]: whether any load case or combination pulls it. Steel that is only ever pushed does not crack."""
        structure = self.structure
        pulled: Mask = np.asarray(~(self.axial[0] <= NIL).all(axis=1))
        for case in self.response.cases.values() if self.response else ():
            pulled[structure.host[case.forces > NIL]] = True
        return pulled | np.array([member.beam for member in structure.members])

    @cached_property
    def _member_ranges(self) -> Array:
        """[member, combination]."""
        ranges = _range(self.axial, slice(None))
        if self.response and self.response.stress_range is not None and self.area is not None:
            ranges = self.response.stress_range * self.area[:, None]
        return ranges * self._cracks[:, None]

    @cached_property
    def member_cycles(self) -> Array:
        """[member]: its largest range of force in fatigue."""
        counted = self.structure.fatigue & self.structure.applies
        return self._member_ranges.max(axis=1, where=counted, initial=0.0)

    def member_cycle(self, member: int) -> Load:
        return self._cycle(self._member_ranges[member], member)

    def chord_change(self, node: Node) -> Array:
        """[combination]: in the force of a continuous chord."""
        return _largest(self.sums, self.resultants.through[node.name][2])

    def at(self, node: Node, strengths: Array) -> NodeLoads:
        """`strengths` is [member, (tension, compression)]."""
        rows = [self.structure.member_index[node.arms[slot[0]].member] for slot in node.slots]
        ends = tuple(
            self.designed(self.of_slot(node, slot), node, slot, strengths[row])
            for slot, row in enumerate(rows)
        )
        cuts = []
        for (_, webs), (along, across) in zip(node.sides(), self.resultants.cuts[node.name], strict=True):
            members = [self.structure.member_index[node.arms[place].member] for place in webs]
            among = self.structure.strength & self.structure.applies[members].any(axis=0)
            each = tuple(self._worst(_largest(self.axial, member), among) for member in members)
            shear, normal = (self._worst(_largest(self.sums, row), among) for row in (along, across))
            cuts.append(CutLoads(shear, normal, each))
        return NodeLoads(ends, tuple(cuts))

    def of_slot(self, node: Node, slot: int) -> EndLoads:
        """As analysed, without the code's least strength of a joint."""
        structure, arms = self.structure, [node.arms[place] for place in node.slots[slot]]
        members = [structure.member_index[arm.member] for arm in arms]
        member, applies = members[0], structure.applies[members[0]]
        among, (high, low) = structure.strength & applies, self.axial
        rupture = max(map(self.rupture, members), key=lambda load: load.need)
        square = parallel = Load()
        if len(members) == 2:
            along, across, change = self.resultants.through[node.name]
            lengthwise = np.maximum(_largest(self.sums, along), _largest(self.sums, change))
            largest = np.hypot(lengthwise, _largest(self.sums, across))
            tension, compression = self._worst(largest, among), Load()
            square = self._worst(_largest(self.sums, across), among)
            parallel = self._worst(lengthwise, among)
            reverses = (self.sums[0][change, among] > NIL).any() and (
                self.sums[1][change, among] < -NIL
            ).any()
        else:
            largest = _largest(self.axial, member)
            tension = self._worst(high[member], among, member, True)
            compression = self._worst(-low[member], among, member, False)
            reverses = bool(tension.force and compression.force)
        fastening = node.joint.ends[arms[0].member]
        grips = fastening.slip_critical == "always" or (fastening.slip_critical == "reversal" and reverses)
        slip = self._worst(largest, self.slip_states & applies) if grips else Load()
        loads = EndLoads(tension, compression, slip, rupture, square, parallel)
        if structure.fatigue.any():
            loads = self._cycled(loads, node, members)
        return (
            self._divided(loads, node, node.slots[slot][0])
            if arms[0].chord and node.takes_splice_plates
            else loads
        )

    def _cycled(self, loads: EndLoads, node: Node, members: list[int]) -> EndLoads:
        """A range runs from no load to both extremes."""
        if len(members) == 2:
            along, across, change = (_range(self.sums, row) for row in self.resultants.through[node.name])
            handed = np.hypot(np.maximum(along, change), across)
        else:
            handed = _range(self.axial, members[0])
        cycle = self._cycle(handed, members[0])
        return loads._replace(
            cycle=cycle if len(members) == 2 or self._cracks[members[0]] else Load(),
            weld_cycle=cycle,
            member_cycle=max(map(self.member_cycle, members), key=lambda load: load.need),
        )

    def _cycle(self, ranges: Array, member: int) -> Load:
        structure = self.structure
        return self._worst(
            ranges, structure.fatigue & structure.applies[member], factors=structure.multiplier
        )

    def _divided(self, loads: EndLoads, node: Node, place: int) -> EndLoads:
        """Splice plates pass on only what both sides have. Where this side has more, the gussets take it."""
        structure, (high, low) = self.structure, self.axial
        own, other = (
            structure.member_index[node.arms[each].member] for each in sorted(node.chord, key=place.__ne__)
        )
        alone, doubled = self.resultants.splices[node.name, place]
        among, gusset, splice = structure.strength & structure.applies[own], [], []
        for forces, sums in ((high, self.sums[0]), (-low, -self.sums[1])):
            gusset.append(
                np.minimum(
                    np.maximum(forces[own] + sums[doubled] - sums[alone], forces[own]), 2 * forces[own]
                )
            )
            splice.append(np.minimum(forces[own], forces[other]))
        slip = (
            self._worst(np.maximum(*gusset), self.slip_states & structure.applies[own])
            if loads.slip.force
            else Load()
        )
        shares = {"gusset_slip": slip}
        for side, (pulled, pushed) in (("gusset", gusset), ("splice", splice)):
            shares[f"{side}_tension"] = self._worst(pulled, among)
            shares[f"{side}_compression"] = self._worst(pushed, among)
            if loads.cycle.force:
                shares[f"{side}_cycle"] = self._cycle(np.maximum(pulled, 0) + np.maximum(pushed, 0), own)
        return loads._replace(**shares)

    def rupture(self, member: int) -> Load:
        """The member's own tension, with the members' factors on strength."""
        structure = self.structure
        among = structure.strength & structure.applies[member]
        return self._worst(self.axial[0][member], among, member, True, structure.multiplier)

    def designed(self, loads: EndLoads, node: Node, slot: int, strength: Array) -> EndLoads:
        """With the least that the code asks of the joint of a member of this (tension, compression) strength."""
        if len(node.slots[slot]) == 2:
            return loads
        problem = self.structure.problem
        secondary = problem.groups[problem.members[node.arms[node.slots[slot][0]].member].group].secondary
        raised = {}
        for sign, own in zip(("tension", "compression"), strength, strict=True):
            if not (load := getattr(loads, sign)).force:
                continue
            if (force := float(self.rules.design_force(load.force, own, secondary))) > load.force:
                raised[sign] = least = load._replace(force=force)
                for name in (
                    (f"gusset_{sign}", f"splice_{sign}") if getattr(loads, f"gusset_{sign}").force else ()
                ):
                    raised[name] = max(getattr(loads, name), least, key=lambda each: each.need)
        return loads._replace(**raised) if raised else loads

    def _worst(
        self,
        forces: Array,
        among: Mask,
        member: int | None = None,
        high: bool = True,
        factors: Array | None = None,
    ) -> Load:
        factors = self.multiplier if factors is None else factors
        counted = np.where(among & ~(forces <= NIL), forces, 0.0)
        if not counted.any():
            return Load()
        worst = int((counted / factors).argmax())
        where = self.position(member, worst, high) if self.position and member is not None else ""
        return Load(
            float(counted[worst]), self.structure.combinations[worst].name, float(factors[worst]), where
        )


def member_strengths(structure: Structure, batch: Batch) -> Array:
    """[pair, (tension, compression)], on the gross section."""
    found = AxialStrengths(structure, batch, np.ones(len(structure.members), dtype=bool))
    return np.column_stack([found.tension, found.compression])


def _range(envelope: Envelope, rows: int | slice) -> Array:
    return np.maximum(envelope[0][rows], 0.0) - np.minimum(envelope[1][rows], 0.0)


def _largest(envelope: Envelope, row: int) -> Array:
    return np.maximum(np.maximum(envelope[0][row], -envelope[1][row]), 0.0)
