"""The members and continuous chords that may be too long for one piece."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from math import inf, isclose, sin
from operator import mul
from statistics import mode

from sizer.connections.bar_splice.records import BarRun, BarSplices, joint_name
from sizer.connections.bar_splice.stock import SHORT_BAR, TRIM
from sizer.connections.gusset.arrangement import build_nodes, meeting
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.records import Fastening, Gusset
from sizer.connections.gusset.rules import has_one_bolt, job_bolts
from sizer.connections.parts.bolts import rounded_up
from sizer.model import Problem

_LEAST_SHARE = 0.5  # of the member's strength, by the usual practice in buildings


def bar_splices(problem: Problem) -> dict[str, BarSplices]:
    """For each group that has a run which some section could not make in one piece."""
    gussets = {name: joint for name, joint in problem.joints.items() if isinstance(joint, Gusset)}
    longest = min((problem.shop.bar_length or SHORT_BAR) - TRIM, problem.shop.truck_length)
    if not gussets or longest == inf:
        return {}
    by_group: dict[str, list[BarRun]] = defaultdict(list)
    xs = [at[0] for at in problem.nodes.values()]
    middle = (min(xs) + max(xs)) / 2
    for run in _runs(problem, gussets):
        if cut_length(run, problem) > longest + 1e-6:
            by_group[problem.members[run.members[0]].group].append(_oriented(run, problem, middle))
    bolts = job_bolts(gussets, problem.shop) if has_one_bolt(gussets, problem.shop) else ()
    return {joint_name(group): _joint(group, runs, gussets, bolts) for group, runs in by_group.items()}


def cut_length(run: BarRun, problem: Problem) -> float:
    """At most."""
    return sum(problem.members[name].length for name in run.members) - sum(run.spare)


def _runs(problem: Problem, gussets: Mapping[str, Gusset]) -> Iterator[BarRun]:
    """Of the members that a joint holds."""
    nodes, at = build_nodes(problem, gussets), meeting(problem)
    links = {name: [node.arms[n].member for n in node.chord] for name, node in nodes.items() if node.through}
    links |= {name: list(joint.ends) for name, joint in gussets.items() if name not in nodes}
    held, seen = {member for joint in gussets.values() for member in joint.ends}, set[str]()
    for name, member in problem.members.items():
        free = [node for node in member.nodes or () if name not in links.get(node, ())]
        if name in seen or name not in held or not free:
            continue
        members, way = [name], [free[0]]
        while True:
            way += [node for node in problem.members[members[-1]].nodes or () if node != way[-1]]
            if members[-1] not in links.get(way[-1], ()):
                break
            members += [each for each in links[way[-1]] if each != members[-1]]
        seen.update(members)
        first, last = (_spare(nodes.get(way[end]), members[end]) for end in (0, -1))
        ends = zip(members, pairwise(way), strict=True)
        sines = tuple((_sine(problem, at, each, a), _sine(problem, at, each, b)) for each, (a, b) in ends)
        yield BarRun(tuple(members), tuple(way), (first, last), sines)


def _sine(problem: Problem, at: Mapping[str, list[str]], member: str, node: str) -> float:
    def direction(name: str) -> list[float]:
        far = next(end for end in problem.members[name].nodes or () if end != node)
        pairs = zip(problem.nodes[node], problem.nodes[far], strict=True)
        return [(there - here) / problem.members[name].length for here, there in pairs]

    own = direction(member)
    cosine = max([0.0, *(sum(map(mul, own, direction(other))) for other in at[node] if other != member)])
    return round(max(1 - cosine**2, 0.01) ** 0.5, 3)


def _oriented(run: BarRun, problem: Problem, middle: float) -> BarRun:
    """A run and its mirror image are taken from like ends."""

    def seen(way: BarRun) -> tuple[object, ...]:
        lengths = [round(problem.members[name].length, 3) for name in way.members]
        nodes = [(node not in problem.supports, round(problem.nodes[node][-1], 3)) for node in way.nodes]
        return nodes, lengths, -round(abs(problem.nodes[way.nodes[0]][0] - middle), 3)

    sines = tuple((last, first) for first, last in reversed(run.sines))
    return min(run, BarRun(run.members[::-1], run.nodes[::-1], (run.spare[1], run.spare[0]), sines), key=seen)


def _spare(node: Node | None, member: str) -> float:
    """Only a chord that ends on a gusset may reach the work point."""
    if node is None or node.in_space or len(node.arms) < 2:
        return 0.0
    arm = next(arm for arm in node.arms if arm.member == member)
    # Either of two mirrored members might have been taken for the chord.
    like = any(isclose(abs(sin(arm.angle)), abs(sin(node.arms[n].angle)), abs_tol=1e-6) for n in node.chord)
    return node.joint.clearance / 2 * (arm.fixed and (node.spliced or not like))


def _joint(
    group: str, runs: list[BarRun], gussets: Mapping[str, Gusset], bolts: tuple[float, ...]
) -> BarSplices:
    """With the fastening and plates of most of the group's ends, and the strictest rule on slip of any run."""
    ends = [
        [
            (gussets[node], gussets[node].ends[member])
            for place, member in enumerate(run.members)
            for node in run.nodes[place : place + 2]
            if node in gussets and member in gussets[node].ends
        ]
        for run in runs
    ]
    slips = {_usual([fastening for _, fastening in own]).slip_critical for own in ends}
    usual = _usual([fastening for own in ends for _, fastening in own])
    fastening = replace(
        usual,
        diameters=bolts or usual.diameters,
        slip_critical="always" if "always" in slips else "reversal" if "reversal" in slips else "never",
    )
    joints = [joint for own in ends for joint, _ in own]
    steel, plates, clearance = mode((each.steel, each.thicknesses, each.clearance) for each in joints)
    share = max(_LEAST_SHARE, *(each.strength_share for each in joints))
    members = tuple(member for run in runs for member in run.members)
    gap = float(rounded_up(clearance))
    return BarSplices(group, tuple(runs), fastening, steel, plates, gap, share, members=members)


def _usual(fastenings: list[Fastening]) -> Fastening:
    """Of two that are as common, the one that may not slip."""
    counts = Counter(fastenings)
    return max(counts, key=lambda each: (counts[each], each.slip_critical in ("always", "reversal")))
