"""The loads on a node's member ends and gussets, from the members' forces."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from math import cos, sin
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Mask
from sizer.connections.forces import ForceEnvelope, Load, MemberForces
from sizer.connections.gusset.covers import CoverLoads
from sizer.connections.gusset.end import Action, Side
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.records import Fastening
from sizer.connections.kind import Setting

_SHARE_STEP = 1 / 64  # the covers' share is rounded down to this, so that many sections have the same loads


class EndLoads(NamedTuple):
    """At a continuous chord, `tension` is what passes to the gusset in any direction.

    Splice plates take half of the lesser chord force, and the gussets the rest. The loads of those two sides are twice
    those shares, which is the force that would load each side so if both sides took half. Where cover plates
    cross a splice, the last four are theirs, and the others are less by their share.
    """

    tension: Load = Load()
    compression: Load = Load()
    slip: Load = Load()
    rupture: Load = Load()
    crushing: Load = Load()
    across: Load = Load()
    along: Load = Load()
    cycle: Load = Load()
    weld_cycle: Load = Load()
    member_cycle: Load = Load()
    gusset_tension: Load = Load()
    gusset_compression: Load = Load()
    gusset_slip: Load = Load()
    splice_tension: Load = Load()
    splice_compression: Load = Load()
    gusset_cycle: Load = Load()
    splice_cycle: Load = Load()
    cover_tension: Load = Load()
    cover_compression: Load = Load()
    cover_slip: Load = Load()
    cover_cycle: Load = Load()

    @property
    def covers(self) -> CoverLoads:
        return CoverLoads(*self[-4:])

    @property
    def cycles(self) -> bool:
        return bool(self.weld_cycle.force or self.member_cycle.force)

    def grips(self, fastening: Fastening) -> bool:
        """Whether the end is slip-critical under these loads."""
        return fastening.slip_critical == "always" or self.slip.force > 0

    def of(self, action: Action, side: Side = "member") -> Load:
        first, *others = list(self)[places_of(action, side)]
        return others[0] if others and others[0].need > first.need else first


@cache
def places_of(action: Action, side: Side) -> slice:
    """Among the fields of `EndLoads`."""
    name = "tension" if action == "either" else action
    first = EndLoads._fields.index(name if side == "member" else f"{side}_{name}")
    return slice(first, first + 1 + (action == "either"))


class CutLoads(NamedTuple):
    """The resultant of the web members on one side, along the chord and across it."""

    shear: Load
    normal: Load
    members: tuple[Load, ...]  # each one's largest force


class NodeLoads(NamedTuple):
    ends: tuple[EndLoads, ...]  # by `Node.slots`
    cuts: tuple[CutLoads, ...] = ()  # by `Node.sides`
    bearing: tuple[Load, ...] = ()  # at a heel: what presses it down, and what lifts it


def resultants(node: Node) -> Iterator[tuple[str, Mapping[int, float]]]:
    """The sums of member forces that the gussets carry, each with its factors by arm.

    Each side of a chord has the web members' resultant along it and across it. A continuous chord has the
    same for both sides together, and the change in its own force. Each side of a splice has its own force, that
    less the other side's, and twice that less the other side's. A heel has the upward resultant.
    """

    def turned(places: list[int]) -> Iterator[dict[int, float]]:
        angles = {place: node.arms[place].angle - node.arms[node.chord[0]].angle for place in places}
        return ({place: part(angle) for place, angle in angles.items()} for part in (cos, sin))

    for own, other in (node.chord, node.chord[::-1]) if node.spliced else ():
        yield f"alone {own}", {own: 1.0}
        yield f"less {own}", {own: 1.0, other: -1.0}
        yield f"doubled {own}", {own: 2.0, other: -1.0}
    for side, webs in node.sides():
        yield from zip((f"along {side}", f"across {side}"), turned(webs), strict=True)
    if node.rafter is not None:
        yield "upward", {place: sin(arm.angle) for place, arm in enumerate(node.arms)}
    if node.through:
        webs = [place for _, places in node.sides() for place in places]
        yield from zip(("along", "across"), turned(webs), strict=True)
        yield "change", next(turned(list(node.chord)))


class Demands:
    """On one node. `rows` are its members' numbers, by arm."""

    def __init__(self, node: Node, setting: Setting, forces: MemberForces) -> None:
        self.node, self.setting, self.forces = node, setting, forces
        self.rows = [setting.row[arm.member] for arm in node.arms]
        # Where slip is a service check but no combination is for it, the strength ones stand in.
        named = setting.rules.slip_at_service and forces.slip.any()
        self._slip_states: Mask = forces.slip if named else forces.slip | forces.strength
        # By slot, without the code's least strength of a joint.
        found = [self._analysed(places) for places in node.slots]
        throughout = setting.problem.shop.slip_throughout and any(grips for _, grips in found)
        self.analysed = [
            loads if grips or throughout else loads._replace(slip=Load()) for loads, grips in found
        ]
        self._shared: dict[tuple[int, float], EndLoads] = {}

    def whole(self, strengths: Array, cover_share: float = 0.0) -> NodeLoads:
        """`strengths` is [member, (tension, compression)]."""
        forces, cuts = self.forces, []
        ends = tuple(self.designed(slot, strengths, cover_share) for slot in range(len(self.analysed)))
        for side, webs in self.node.sides():
            members = [self.rows[place] for place in webs]
            among = forces.strength & forces.applies[members].any(axis=0)
            each = tuple(forces.worst(forces.axial.of(member).largest, among) for member in members)
            shear = forces.worst(self._sum(f"along {side}").largest, among)
            cuts.append(CutLoads(shear, forces.worst(self._sum(f"across {side}").largest, among), each))
        if self.node.rafter is None:
            return NodeLoads(ends, tuple(cuts))
        return NodeLoads(ends, tuple(cuts), self._on_bearing())

    def _on_bearing(self) -> tuple[Load, Load]:
        """The members' axial forces, the shear of any that is a beam, and the load on the node itself."""
        forces, cases, upward = self.forces, self.setting.problem.loads, self._sum("upward")
        direct = {name: case.nodal.get(self.node.name, (0.0, 0.0))[1] for name, case in cases.items()}
        own = [
            sum(factor * direct.get(name, 0.0) for name, factor in each.factors.items())
            for each in forces.combinations
        ]
        lift, shear = forces.load_factor * np.array(own), forces.shear[self.rows].sum(axis=0)
        among = forces.strength & forces.applies[self.rows].any(axis=0)
        lifted = np.where(upward.high + lift > 0, upward.high + lift + shear, 0.0)
        return forces.worst(shear - upward.low - lift, among), forces.worst(lifted, among)

    def _analysed(self, places: tuple[int, ...]) -> tuple[EndLoads, bool]:
        """As if it were slip-critical wherever it may be; and whether it must be, for its own sake."""
        node, forces, arm = self.node, self.forces, self.node.arms[places[0]]
        members, member = [self.rows[place] for place in places], self.rows[places[0]]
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
        fastening = node.joint.ends[arm.member]
        critical = "never" if fastening.welded else fastening.slip_critical
        slip = (
            forces.worst(largest, self._slip_states & forces.applies[member])
            if critical != "never"
            else Load()
        )
        rupture = max(map(forces.rupture, members), key=lambda load: load.need)
        pushes = (
            forces.worst(-forces.axial.low[n], forces.strength & forces.applies[n], n, False, True)
            for n in members
        )
        loads = EndLoads(
            tension, compression, slip, rupture, max(pushes, key=lambda load: load.need), square, parallel
        )
        grips = critical == "always" or (critical == "reversal" and reverses)
        return self._cycled(loads, members) if forces.fatigue.any() else loads, grips

    def divided(self, slot: int, cover_share: float) -> EndLoads:
        """As analysed, and at a splice shared among its plates."""
        share = _SHARE_STEP * (cover_share // _SHARE_STEP)
        if not (self.node.arm(slot).chord and (share or self.node.takes_splice_plates)):
            return self.analysed[slot]
        if (slot, share) not in self._shared:
            self._shared[slot, share] = self._divided(self.analysed[slot], self.node.slots[slot][0], share)
        return self._shared[slot, share]

    def designed(self, slot: int, strengths: Array, cover_share: float = 0.0) -> EndLoads:
        """With the least that the code and the file ask of the joint of a member with these strengths."""
        loads, member, problem = (
            self.divided(slot, cover_share),
            self.node.members[slot],
            self.setting.problem,
        )
        if len(self.node.slots[slot]) == 2:
            return loads
        secondary, raised = problem.groups[problem.members[member].group].secondary, {}
        whole, asked = self.analysed[slot], self.node.joint.strength_share
        left = 1 - _SHARE_STEP * (cover_share // _SHARE_STEP) * self.node.arm(slot).chord
        for sign, own in zip(("tension", "compression"), strengths[self.setting.row[member]], strict=True):
            if not (load := getattr(whole, sign)).force:
                continue
            force = max(
                float(self.setting.rules.design_force(load.force, own, secondary)),
                asked * own * load.multiplier,
            )
            if force <= load.force:
                continue
            shares = {sign: left, f"cover_{sign}": float(left < 1)}
            if getattr(loads, f"gusset_{sign}").force:
                shares |= {f"gusset_{sign}": left, f"splice_{sign}": left}
            for name, share in shares.items():
                raised[name] = max(
                    getattr(loads, name), load._replace(force=share * force), key=lambda each: each.need
                )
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

    def _divided(self, loads: EndLoads, place: int, share: float) -> EndLoads:
        """Covers and splice plates pass on only what both sides have. Where this side has more, the gussets take it.

        The covers take `share` of that, and the splice plates half of the rest.
        """
        forces = self.forces
        own, other = (self.rows[each] for each in sorted(self.node.chord, key=place.__ne__))
        sums = (self._sum(f"{which} {place}") for which in ("alone", "less", "doubled"))
        envelopes = forces.axial.of(own), forces.axial.of(other), *sums
        sides: dict[str, list[Array]] = defaultdict(list)
        for here, beyond, alone, less, doubled in (
            [each.high for each in envelopes],
            [-each.low for each in envelopes],
        ):
            both, more = np.minimum(here, beyond), np.minimum(np.maximum(here + less - alone, 0.0), here)
            if share:
                sides[""].append((1 - share) * here + share * more)
                sides["cover_"].append(both)
            if self.node.takes_splice_plates:
                gusset = np.minimum(np.maximum(here + doubled - alone, here), 2 * here)
                sides["gusset_"].append((1 - share) * gusset + 2 * share * more)
                sides["splice_"].append((1 - share) * both)
        among, shares = forces.strength & forces.applies[own], {}
        for side, (pulled, pushed) in sides.items():
            shares[f"{side}tension"] = forces.worst(pulled, among, None if side else own, True)
            shares[f"{side}compression"] = forces.worst(pushed, among, None if side else own, False)
            if loads.slip.force and side != "splice_":
                shares[f"{side}slip"] = forces.worst(
                    np.maximum(pulled, pushed), self._slip_states & forces.applies[own]
                )
            if loads.cycle.force:
                shares[f"{side}cycle"] = forces.cycle(own, np.maximum(pulled, 0) + np.maximum(pushed, 0))
        return loads._replace(**shares)
