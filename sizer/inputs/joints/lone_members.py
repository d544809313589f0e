"""The members that a pair of cleats stands at the ends of."""

from collections import defaultdict
from itertools import combinations
from math import dist

from sizer.errors import InputError, some
from sizer.inputs.joints.lone_schema import CleatsTable
from sizer.inputs.part import Part
from sizer.model import Member, Problem


def select(table: CleatsTable, part: Part, problem: Problem, place: str) -> tuple[str, ...]:
    if table.group is not None:
        group = part.one(table.group, problem.groups, "group", f"{place}.group")
        names = [name for name, member in problem.members.items() if member.group == group]
    else:
        whole = {name: member.piece_of or name for name, member in problem.members.items()}
        named = part.select(table.members or (), dict.fromkeys(whole.values()), "member", f"{place}.members")
        names = [name for each in named for name in whole if whole[name] == each]
    members = tuple(dict.fromkeys(problem.members[name].same_as or name for name in names))
    if len({problem.members[name].group for name in members}) != 1:
        raise InputError(f"{place}: one design of cleats serves one section, so name members of one group.")
    for other, joint in problem.joints.items():
        if not joint.at_node and (twice := sorted(set(members) & set(joint.members))):
            raise InputError(f"{place}: the cleats '{other}' serve {some(twice)} already.")
    return members


def count_ends(names: tuple[str, ...], part: Part, problem: Problem, place: str) -> float:
    """Two for each member, but none where two of them run on as one beam."""
    members = [problem.members[name] for name in names]
    rigid: dict[str, list[Member]] = defaultdict(list)
    for member in problem.members.values():
        for node, released in zip(member.nodes or (), member.releases, strict=False):
            rigid[node] += [member] * (member.beam and "x" not in released)
    count, bent = 2.0 * sum(member.count for member in members), []
    for node, meeting in rigid.items():
        own = [member for member in meeting if member.name in names]
        through = {
            each.name: each for pair in combinations(own, 2) if _in_line(*pair, problem) for each in pair
        }
        count -= sum(member.count for member in through.values())
        support = problem.supports.get(node)
        clamped = support and any(held.startswith("r") for held in (*support.held, *support.springs))
        if len(own) > len(through) and (len(meeting) > 1 or (clamped and problem.dimension == 2)):
            bent.append(node)
    part.warn_of(
        bent,
        "{place}: cleats carry no moment, but the model holds their members rigidly at {names}. "
        "Release those ends, or the forces are not those of the structure.",
        place=place,
    )
    return count


def _in_line(first: Member, second: Member, problem: Problem) -> bool:
    far = set(first.nodes or ()) ^ set(second.nodes or ())
    return len(far) == 2 and dist(*(problem.nodes[node] for node in far)) > 0.9999 * (
        first.length + second.length
    )
