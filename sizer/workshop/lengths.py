"""Members as lengths of steel: a chord that runs through its joints is one, and a splice makes two of it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import copysign, dist
from typing import NamedTuple

from sizer.connections.report import EndCut, MemberHole
from sizer.evaluate.assessment import Assessment
from sizer.model import Member, Problem

_Place = tuple[str, str]  # a member, and one of its nodes
_BESIDE = 60.0  # from a splice's plates or last bolt to the middle of a stitch plate


class SteelLength(NamedTuple):
    """From one work point to another. Places are measured from the first, and an end without a joint is None."""

    members: tuple[Member, ...]
    span: float
    ends: tuple[EndCut | None, EndCut | None] = (None, None)
    hand: int = 0  # as in `EndCut`, looking from the first end
    holes: tuple[MemberHole, ...] = ()
    work: tuple[tuple[float, str], ...] = ()  # at the joints that it runs through
    stitches: tuple[float, ...] = ()


class _Station(NamedTuple):
    """What a joint does to the steel that leaves it forwards (1) or backwards (-1)."""

    at: float
    way: int
    cut: EndCut


def steel_lengths(found: Assessment) -> Iterator[SteelLength]:
    structure = found.structure
    cuts = {
        (member, node): end.cut
        for node, joint in found.at_nodes.items()
        for member, end in joint.ends.items()
        if end.cut
    }
    splices = defaultdict(list)
    for joint in found.connections.values():
        if joint.split:
            cut = joint.ends[joint.split.member].cut or EndCut(0.0)
            splices[joint.split.member].append((joint.split.at, cut))
    onward, taken = _onward(found, cuts), set[str]()
    for member, real in zip(structure.members, structure.real.tolist(), strict=True):
        if real and member.name not in taken and member.group in found.design.groups:
            run = _run(member, onward)
            taken.update(each.name for each, _ in run)
            yield from _divided(found, run, cuts, splices)


def _onward(found: Assessment, cuts: Mapping[_Place, EndCut]) -> dict[_Place, Member]:
    """The member with which each goes on beyond a node, in one piece."""
    problem, waiting = found.structure.problem, set(found.joints.undesigned)
    meeting: dict[tuple[str, str | None], list[Member]] = defaultdict(list)
    for member in problem.members.values():
        for node in () if member.same_as else member.nodes or ():
            if cut := cuts.get((member.name, node)):
                if cut.through:
                    meeting[node, None].append(member)
            elif (joint := problem.node_joints.get(node)) and member.name in joint.members:
                # A straight chord with nothing on it needs no joint.
                if node not in found.at_nodes and node not in waiting:
                    meeting[node, None].append(member)
            elif member.piece_of:
                meeting[node, member.piece_of].append(member)
    onward = {}
    for (node, _), pair in meeting.items():
        if len(pair) == 2 and _is_one_piece(problem, node, *pair):
            onward[pair[0].name, node], onward[pair[1].name, node] = pair[1], pair[0]
    return onward


def _is_one_piece(problem: Problem, node: str, first: Member, second: Member) -> bool:
    apart = dist(*(problem.nodes[_far(each, node)] for each in (first, second)))
    is_straight = apart > 0.9999 * (first.length + second.length)
    return is_straight and (first.group, first.count) == (second.group, second.count)


def _far(member: Member, node: str) -> str:
    return next(each for each in member.nodes or () if each != node)


def _run(member: Member, onward: Mapping[_Place, Member]) -> list[tuple[Member, int]]:
    """The members of its piece in order, each with 1 where it points that way."""
    run = [(member, 1)]
    for way, node in zip((-1, 1), member.nodes or (), strict=False):
        last = member
        while (following := onward.get((last.name, node))) and following is not member:
            points_on = 1 if following.nodes and following.nodes[0] == node else -1
            run.insert(len(run) if way > 0 else 0, (following, way * points_on))
            last, node = following, _far(following, node)
    return run


def _divided(
    found: Assessment,
    run: list[tuple[Member, int]],
    cuts: Mapping[_Place, EndCut],
    splices: Mapping[str, list[tuple[float, EndCut]]],
) -> Iterator[SteelLength]:
    stations, reaches, breaks, hand, start = [], [], [], 0, 0.0
    for member, way in run:
        stop = start + member.length
        for node, at, leaves in zip((member.nodes or ())[::way], (start, stop), (1, -1), strict=False):
            if cut := cuts.get((member.name, node)):
                stations.append(_Station(at, leaves, cut))
                hand = hand or leaves * cut.hand
        for along, cut in splices.get(member.name, ()):
            breaks.append(start + along if way > 0 else stop - along)
            stations += [_Station(breaks[-1], leaves, cut) for leaves in (1, -1)]
        reaches.append((member, start, stop))
        start = stop
    stitches = [at for reach in reaches for at in _stitches(found, *reach, stations, start / 2)]
    for first, last in pairwise([0.0, *sorted(breaks), start]):
        own = [each for each in stations if first < each.at + 1e-3 * each.way < last]
        tips = {each.way: each.cut for each in own if each.at in (first, last)}
        yield SteelLength(
            tuple(member for member, near, far in reaches if near < last and far > first),
            last - first,
            (tips.get(1), tips.get(-1)),
            hand,
            tuple(
                hole._replace(along=at - first + way * hole.along)
                for at, way, cut in own
                for hole in cut.holes
            ),
            tuple((at - first, text) for at, _, cut in own if first < at < last for text in cut.work),
            tuple(at - first for at in stitches if first <= at < last),
        )


def _stitches(
    found: Assessment, member: Member, start: float, stop: float, stations: list[_Station], middle: float
) -> Iterator[float]:
    """Evenly between the innermost bolts of its ends, and so no further apart than was checked."""
    if not (count := int(found.sized.stitches[found.structure.member_index[member.name]])):
        return
    held: dict[float, float] = defaultdict(float)
    for at, _, cut in stations:
        held[at] = max([held[at], cut.setback, *(abs(hole.along) for hole in cut.holes)])
    first, last = start + held[start], stop - held[stop]
    reach = {(at, way): cut.reach + _BESIDE for at, way, cut in stations}
    near, far = start + reach.get((start, 1), 0.0), stop - reach.get((stop, -1), 0.0)
    places = [first + (last - first) * each / (count + 1) for each in range(1, count + 1)]
    # Where the gussets fill the gap, the stitches stand between them, as many as have room.
    if places[0] < near or places[-1] > far:
        count = min(count, int((far - near) // (2 * _BESIDE)) + 1)
        places = [near + (far - near) * (each / (count - 1) if count > 1 else 0.5) for each in range(count)]
    for place in places:
        for at, _, cut in stations:
            # One that falls in a splice goes beside it, and to the same side in a mirror image.
            if start < at < stop and abs(place - at) < (clear := max(held[at], cut.reach) + _BESIDE):
                place = at + copysign(clear, round(place - at, 3) or middle - at)
        yield place
