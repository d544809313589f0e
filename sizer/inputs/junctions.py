"""Nodes that lie on a member between its ends. The member is cut there into pieces that are joined to them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from math import dist

import numpy as np

from sizer.errors import InputError
from sizer.inputs.geometry import lying_on
from sizer.inputs.part import Part, Parts
from sizer.model import Group, Member, SpanLoad, Vector

_NEAR, _NEAR_SHARE = 10.0, 1 / 200  # mm and of the length, whichever is less: coordinates come rounded
_IN_LINE = 0.9998  # the cosine of about a degree

Stations = list[tuple[float, str]]  # nodes, each at its distance from a member's start


@dataclass(frozen=True)
class Junctions:
    """The file speaks of `whole` members, and the problem has their pieces."""

    whole: Mapping[str, Member]
    pieces: Mapping[str, tuple[Member, ...]]  # of the members that are cut
    groups: Collection[str]

    @property
    def members(self) -> dict[str, Member]:
        return {piece.name: piece for name in self.whole for piece in self.of(name)}

    def of(self, name: str) -> tuple[Member, ...]:
        return self.pieces.get(name) or (self.whole[name],)

    def select(self, part: Part, names: Sequence[str], groups: Sequence[str], place: str) -> list[Member]:
        """The whole members named, and this part's members of the groups named."""
        chosen = part.select(names, self.whole, "member", f"{place}.members")
        if groups:
            wanted = set(part.select(groups, self.groups, "group", f"{place}.groups"))
            own = (self.whole[name] for name in part.own(self.whole))
            # From the top level, steel that two parts share is meant once.
            chosen += tuple(one.name for one in own if one.group in wanted and (part.name or not one.same_as))
        if not chosen:
            raise InputError(f"{place}: it applies to no member. Name some under `members` or `groups`.")
        return [self.whole[name] for name in dict.fromkeys(chosen)]

    def share(self, load: SpanLoad) -> Iterator[SpanLoad]:
        """A load on a whole member, as loads on its pieces."""
        if load.member not in self.pieces:
            yield load
            return
        start, pieces = 0.0, self.pieces[load.member]
        for piece in pieces:
            end = start + piece.length
            if load.end is None and (load.start <= end or piece is pieces[-1]):
                yield replace(load, member=piece.name, start=min(load.start - start, piece.length))
                return
            if load.end is not None and (first := max(load.start, start)) < (last := min(load.end, end)):
                forces = _at(load, first), load.end_force and _at(load, last)
                yield SpanLoad(piece.name, forces[0], first - start, last - start, forces[1])
            start = end


def _at(load: SpanLoad, distance: float) -> Vector:
    assert load.end is not None
    share = (distance - load.start) / (load.end - load.start)
    return tuple(a + share * (b - a) for a, b in zip(load.force, load.end_force or load.force, strict=True))


def join(
    parts: Parts, nodes: Mapping[str, Vector], members: Mapping[str, Member], groups: Mapping[str, Group]
) -> Junctions:
    """Where joining would be a guess, the member stays whole and a warning says so."""
    shared = {name for member in members.values() if member.same_as for name in (member.name, member.same_as)}
    pieces: dict[str, tuple[Member, ...]] = {}
    joined: list[str] = []
    passed: list[str] = []
    neighbours: dict[str, list[str]] = defaultdict(list)
    for member in members.values():
        for near, far in (member.nodes, member.nodes[::-1]) if member.nodes else ():
            neighbours[near].append(far)
    supported: set[str] = set()
    for part in parts:
        for key in part.supports:
            supported.update(part.select([key], nodes, "node", part.place("supports", key)))
    for part in parts:
        names = (name for name in map(part.full, part.nodes) if name in neighbours or name in supported)
        own = {name: nodes[name] for name in names}
        hosts = (members[part.full(name)] for name, table in part.members.items() if not table.unjoined)
        within = [host for host in hosts if set(host.nodes or "?") <= own.keys()]
        for member, stations in _stations(own, within):
            whole = member.tension_only or member.name in shared or groups[member.group].end_plates
            meant = [
                (at, node)
                for at, node in stations
                if not whole
                and sum(abs(at - other) < _NEAR for other, _ in stations) == 1
                and _ends_on(member, node, neighbours[node], node in supported, nodes)
            ]
            joined += [f"{node} ({member.name})" for _, node in meant]
            passed += [f"{node} ({member.name})" for at, node in stations if (at, node) not in meant]
            if meant:
                pieces[member.name] = tuple(_cut(member, meant, nodes, members))
    parts[0].warn_of(
        joined,
        "These nodes lie on a member, which is divided there and joined to them: {names}. Give it "
        "`unjoined = true` if it only passes them.",
    )
    parts[0].warn_of(
        passed,
        "These nodes lie on a member, but are not joined to it: {names}. Divide it there, or give it "
        "`unjoined = true`.",
    )
    return Junctions(members, pieces, groups)


def _stations(nodes: Mapping[str, Vector], members: list[Member]) -> Iterator[tuple[Member, Stations]]:
    if not members:
        return
    names = list(nodes)
    ends = np.array([[nodes[node] for node in member.nodes or ()] for member in members])
    near = np.minimum(_NEAR, _NEAR_SHARE * np.array([member.length for member in members]))
    for row, found in lying_on(np.array(list(nodes.values())), ends, near).items():
        yield members[row], [(at, names[point]) for at, point in found]


def _ends_on(
    member: Member, node: str, neighbours: list[str], supported: bool, nodes: Mapping[str, Vector]
) -> bool:
    """Not where members overlap, nor where a bar only crosses others: those may well pass each other."""
    start, end = (nodes[each] for each in member.nodes or ())
    arms = np.subtract([end, *(nodes[far] for far in neighbours)], [start, *[nodes[node]] * len(neighbours)])
    arms = arms / np.linalg.norm(arms, axis=1, keepdims=True)
    cosines = arms @ arms.T
    if (np.abs(cosines[0, 1:]) > _IN_LINE).any():
        return False
    return member.beam or supported or not (cosines[1:, 1:] < -_IN_LINE).any(axis=1).all()


def _cut(
    member: Member, inner: Stations, nodes: Mapping[str, Vector], taken: Iterable[str]
) -> Iterator[Member]:
    assert member.nodes
    chain = [member.nodes[0], *(node for _, node in inner), member.nodes[1]]
    names = (name for number in count(1) if (name := f"{member.name}:{number}") not in taken)
    for start, end in pairwise(chain):
        length = dist(nodes[start], nodes[end])
        first = member.releases[0] if start in member.nodes else frozenset()
        last = member.releases[1] if end in member.nodes else frozenset()
        # A K below 1 may stand for this very node, which must not count twice.
        k = min(member.k * member.length / length, max(member.k, 1.0))
        piece = replace(member, name=next(names), piece_of=member.name)
        yield replace(piece, nodes=(start, end), length=length, releases=(first, last), k=k)
