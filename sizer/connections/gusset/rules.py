"""The shop rules that reach beyond one end: the job's bolt, slip throughout a joint, and sections that must suit."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf, radians

import numpy as np

from sizer.codes.bolts import find_grade
from sizer.connections.gusset.end import End
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.records import Fastening, Gusset
from sizer.connections.kind import Range
from sizer.model import Problem, Shop

MOST_BENT = radians(10)  # a chord that turns by more has a corner, and no splice
_FORMS = {"I": "WF", "SHS": "BOX", "RHS": "BOX"}


def job_bolts(joints: Mapping[str, Gusset], shop: Shop) -> tuple[float, ...]:
    """The diameters of which the job takes one, and each end the nearest of its own: those that leave the fewest."""
    ends = {end.diameters: end for joint in joints.values() for end in joint.ends.values() if not end.welded}
    offered = sorted({diameter for own in ends for diameter in own}) if shop.one_bolt else []
    taken = {diameter: tuple(end.nearest(diameter) for end in ends.values()) for diameter in offered}
    fewest = min((len(set(each)) for each in taken.values()), default=0)
    distinct = {
        each: diameter for diameter, each in taken.items() if len(set(each)) == fewest and diameter in each
    }
    return tuple(sorted(distinct.values()))


def has_one_bolt(joints: Mapping[str, Gusset], shop: Shop) -> bool:
    """Whether the rule holds, and the file's lists have a diameter in common."""
    lists = {end.diameters for joint in joints.values() for end in joint.ends.values() if not end.welded}
    return shop.one_bolt and bool(lists) and bool(set.intersection(*map(set, lists)))


def under_rules(joints: Mapping[str, Gusset], shop: Shop) -> dict[str, Gusset]:
    """With what the rules ask of each end."""
    common = job_bolts(joints, shop) if has_one_bolt(joints, shop) else ()

    def ruled(end: Fastening, joint: Gusset) -> Fastening:
        asked = {each.slip_critical for each in joint.ends.values() if not each.welded} - {"never"}
        if end.welded:
            return end
        if shop.slip_throughout and asked and find_grade(end.grade).like != "A307":
            own = "joint" if end.slip_critical == "never" else end.slip_critical
            end = replace(end, slip_critical="always" if "always" in asked else own)
        return replace(end, diameters=common or end.diameters)

    return {
        name: replace(joint, ends={member: ruled(end, joint) for member, end in joint.ends.items()})
        for name, joint in joints.items()
    }


def takes_covers(node: Node, problem: Problem) -> bool:
    """At a splice whose two sides are fixed alike, and may be of one shape."""
    if not (node.spliced and node.kink < MOST_BENT):
        return False
    members = [problem.members[node.arms[place].member] for place in node.chord]
    groups = [problem.groups[member.group] for member in members]
    ways = {
        (
            node.joint.ends[member.name].welded,
            (group.rotation + member.roll) % 180,
            group.connected_leg == "short",
        )
        for member, group in zip(members, groups, strict=True)
    }
    offered = (group.candidates or (group.section,) for group in groups)
    shapes = [{_FORMS.get(each.family, each.family) for each in own if each} for own in offered]
    return len(ways) == 1 and bool(shapes[0] & shapes[1])


def ranges(
    node: Node, groups: Sequence[int], ends: Sequence[Mapping[int, End]], width: int
) -> Iterator[list[Range]]:
    """`groups` and `ends` go by slot, and each slot's ends by choice."""
    slots = range(len(groups))
    chord = [slot for slot in slots if node.arm(slot).chord]
    if not all(ends):
        return

    def of(slots: Sequence[int], measure: Callable[[End], tuple[float, float]]) -> list[Range]:
        """A choice that cannot lie on the gussets is left to the joint to refuse."""
        figures = [np.array([measure(end) for end in ends[slot].values()]) for slot in slots]
        tables = np.empty((len(slots), width, 2))
        tables[:] = min(each.min() for each in figures), max(each.max() for each in figures)
        for table, slot, own in zip(tables, slots, figures, strict=True):
            table[list(ends[slot])] = own
        return [Range(groups[slot], *table.T.copy()) for slot, table in zip(slots, tables, strict=True)]

    filler = next(iter(ends[0].values())).shop.filler + 1e-6
    if node.joint.gussets == 2 and not node.in_space and filler < inf:
        yield of(slots, lambda end: _spacings(end, filler))
    if not any(end.has_covers for slot in chord for end in ends[slot].values()):
        return
    forms = sorted({end.spliced_as for slot in chord for end in ends[slot].values()})
    yield of(chord, lambda end: (forms.index(end.spliced_as),) * 2)
    for face in range(3) if filler < inf else ():
        yield of(chord, lambda end, face=face: (level := _faces(end)[face], level + filler))  # type: ignore[misc]


def _spacings(end: End, filler: float) -> tuple[float, float]:
    """The least and the most that its two gussets can be apart."""
    held = end.attachment
    if held.inside < inf:
        return held.inside - 2 * (end.stock[-1] + filler), held.inside - 2 * end.stock[0] + 1e-6
    return held.outside, held.outside + 2 * filler


def _faces(end: End) -> list[float]:
    """How far from the axis lie the faces under its splice plates and its covers."""
    held = end.attachment
    far = held.inside / 2 + held.thickness if held.inside < inf else held.outside / 2 - held.thickness
    return [far * end.splice_plates, *(each.level for each in end.others), 0.0, 0.0]
