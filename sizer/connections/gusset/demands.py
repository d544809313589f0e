"""The loads on a node's member ends and gussets, from the members' forces."""

from collections.abc import Iterator, Mapping
from math import cos, sin

import numpy as np

from sizer.arrays import Array, Mask
from sizer.connections.forces import ForceEnvelope, Load, MemberForces
from sizer.connections.gusset.loads import CutLoads, EndLoads, NodeLoads
from sizer.connections.gusset.node import Node
from sizer.connections.kind import Setting


def resultants(node: Node) -> Iterator[tuple[str, Mapping[int, float]]]:
    """The sums of member forces that the gussets carry, each with its factors by arm.

    Each side of a chord has the web members' resultant along it and across it. A continuous chord has the
    same for both sides together, and the change in its own force. Each side of a splice with splice plates
    has its own force, and twice that less the other side's.
    """

    def turned(places: list[int]) -> Iterator[dict[int, float]]:
        angles = {place: node.arms[place].angle - node.arms[node.chord[0]].angle for place in places}
        return ({place: part(angle) for place, angle in angles.items()} for part in (cos, sin))

    for own, other in (node.chord, node.chord[::-1]) if node.takes_splice_plates else ():
        yield f"alone {own}", {own: 1.0}
        yield f"doubled {own}", {own: 2.0, other: -1.0}
    for side, webs in node.sides():
        yield from zip((f"along {side}", f"across {side}"), turned(webs), strict=True)
    if node.through:
        yield from zip(
            ("along", "across"), turned([p for _, webs in node.sides() for p in webs]), strict=True
        )
        yield "change", next(turned(list(node.chord)))


class Demands:
    """On one node. `rows` are its members' numbers by arm, and `first` by slot."""

    def __init__(self, node: Node, setting: Setting, forces: MemberForces) -> None:
        self.node, self.setting, self.forces = node, setting, forces
        self.rows = [setting.row[arm.member] for arm in node.arms]
        self.first = [self.rows[places[0]] for places in node.slots]
        # Where slip is a service check but no combination is for it, the strength ones stand in.
        named = setting.rules.slip_at_service and forces.slip.any()
        self._slip_states: Mask = forces.slip if named else forces.slip | forces.strength

    def whole(self, strengths: Array) -> NodeLoads:
        """`strengths` is [member, (tension, compression)]."""
        forces, cuts = self.forces, []
        ends = tuple(self.designed(self.analysed(n), n, strengths[row]) for n, row in enumerate(self.first))
        for side, webs in self.node.sides():
            members = [self.rows[place] for place in webs]
            among = forces.strength & forces.applies[members].any(axis=0)
            each = tuple(forces.worst(forces.axial.of(member).largest, among) for member in members)
            shear, normal = (
                forces.worst(self._sum(f"{way} {side}").largest, among) for way in ("along", "across")
            )
            cuts.append(CutLoads(shear, normal, each))
        return NodeLoads(ends, tuple(cuts))

    def analysed(self, slot: int) -> EndLoads:
        """Without the code's least strength of a joint."""
        node, forces, places = self.node, self.forces, self.node.slots[slot]
        members, member = [self.rows[place] for place in places], self.first[slot]
        among, axial = forces.strength & forces.applies[member], forces.axial.of(member)
        square = parallel = Load()
        if len(members) == 2:
            along, across, change = map(self._sum, ("along", "across", "change"))
            lengthwise = np.maximum(along.largest, change.largest)
            largest = np.hypot(lengthwise, across.largest)
            tension, compression = forces.worst(largest, among), Load()
            square, parallel = forces.worst(across.largest, among), forces.worst(lengthwise, among)
            reverses = (change.high[among] > forces.nil).any() and (change.low[among] < -forces.nil).any()
        else:
            largest = axial.largest
            tension = forces.worst(axial.high, among, member, True)
            compression = forces.worst(-axial.low, among, member, False)
            reverses = bool(tension.force and compression.force)
        critical = node.joint.ends[node.members[slot]].slip_critical
        grips = critical == "always" or (critical == "reversal" and reverses)
        slip = forces.worst(largest, self._slip_states & forces.applies[member]) if grips else Load()
        rupture = max(map(forces.rupture, members), key=lambda load: load.need)
        loads = EndLoads(tension, compression, slip, rupture, square, parallel)
        if forces.fatigue.any():
            loads = self._cycled(loads, members)
        return (
            self._divided(loads, places[0])
            if node.arms[places[0]].chord and node.takes_splice_plates
            else loads
        )

    def designed(self, loads: EndLoads, slot: int, strength: Array) -> EndLoads:
        """With the least that the code asks of the joint of a member of this (tension, compression) strength."""
        if len(self.node.slots[slot]) == 2:
            return loads
        problem = self.setting.problem
        secondary = problem.groups[problem.members[self.node.members[slot]].group].secondary
        raised = {}
        for sign, own in zip(("tension", "compression"), strength, strict=True):
            if not (load := getattr(loads, sign)).force:
                continue
            if (force := float(self.setting.rules.design_force(load.force, own, secondary))) > load.force:
                raised[sign] = least = load._replace(force=force)
                for name in (
                    (f"gusset_{sign}", f"splice_{sign}") if getattr(loads, f"gusset_{sign}").force else ()
                ):
                    raised[name] = max(getattr(loads, name), least, key=lambda each: each.need)
        return loads._replace(**raised) if raised else loads

    def _sum(self, name: str) -> ForceEnvelope:
        return self.forces.sums[self.node.name, name]

    def _cycled(self, loads: EndLoads, members: list[int]) -> EndLoads:
        forces, handed = self.forces, self.forces.axial.of(members[0]).range
        if len(members) == 2:
            along, across, change = (self._sum(name).range for name in ("along", "across", "change"))
            handed = np.hypot(np.maximum(along, change), across)
        cycle = forces.cycle(members[0], handed)
        return loads._replace(
            cycle=cycle if len(members) == 2 or forces.cracks[members[0]] else Load(),
            weld_cycle=cycle,
            member_cycle=max(map(forces.cycle, members), key=lambda load: load.need),
        )

    def _divided(self, loads: EndLoads, place: int) -> EndLoads:
        """Splice plates pass on only what both sides have. Where this side has more, the gussets take it."""
        forces = self.forces
        own, other = (self.rows[each] for each in sorted(self.node.chord, key=place.__ne__))
        envelopes = (
            *map(forces.axial.of, (own, other)),
            self._sum(f"alone {place}"),
            self._sum(f"doubled {place}"),
        )
        among, gusset, splice = forces.strength & forces.applies[own], [], []
        for here, beyond, alone, doubled in (
            [each.high for each in envelopes],
            [-each.low for each in envelopes],
        ):
            gusset.append(np.minimum(np.maximum(here + doubled - alone, here), 2 * here))
            splice.append(np.minimum(here, beyond))
        shares = {}
        if loads.slip.force:
            shares["gusset_slip"] = forces.worst(np.maximum(*gusset), self._slip_states & forces.applies[own])
        for side, (pulled, pushed) in (("gusset", gusset), ("splice", splice)):
            shares[f"{side}_tension"] = forces.worst(pulled, among)
            shares[f"{side}_compression"] = forces.worst(pushed, among)
            if loads.cycle.force:
                shares[f"{side}_cycle"] = forces.cycle(own, np.maximum(pulled, 0) + np.maximum(pushed, 0))
        return loads._replace(**shares)
