"""Nodes, supports and braces."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError, placed, some
from sizer.inputs import limits
from sizer.inputs.fields import said
from sizer.inputs.part import Parts, twins
from sizer.inputs.schema.structure import SupportTable
from sizer.messages import Message
from sizer.model import Member, Support, Vector

TRANSLATIONS = {2: ("x", "y"), 3: ("x", "y", "z")}
ROTATIONS = {2: ("rz",), 3: ("rx", "ry", "rz")}
_LINES_AT_ONCE = 1000


def read_nodes(parts: Parts) -> dict[str, Vector]:
    nodes: dict[str, Vector] = {}
    first = ""
    for part in parts:
        limits.within(len(nodes) + len(part.nodes), limits.MEMBERS, "nodes", part.place("nodes"))
        for name, point in part.nodes.items():
            full, place = part.full(name), part.place("nodes", name)
            first = first or full
            if full in nodes:
                raise InputError(f"{place}: '{full}' is given twice. Keep one of the two.")
            nodes[full] = tuple(point)
            if len(point) != len(nodes[first]):
                raise InputError(
                    f"{place}: {len(point)} coordinates, but node '{first}' has {len(nodes[first])}. "
                    "Give every node two (plane) or three (space). Decimals take a point, as in 1.5."
                )
    return nodes


def used_nodes(nodes: Mapping[str, Vector], members: Mapping[str, Member], parts: Parts) -> dict[str, Vector]:
    """Without the nodes that no member reaches."""
    reached = {node for member in members.values() for node in member.nodes or ()}
    loose = [name for name in nodes if name not in reached]
    parts[0].warn_of(loose, "No member reaches these nodes, which are left out: {names}.")
    for part in parts:
        both = twins((name, nodes[name]) for name in map(part.full, part.nodes) if name in reached)
        part.warn_of(both, "These nodes are at the same point, but are not joined: {names}.")
    return {name: point for name, point in nodes.items() if name in reached}


def read_supports(
    parts: Parts, declared: Mapping[str, Vector], used: Mapping[str, Vector]
) -> dict[str, Support]:
    supports: dict[str, Support] = {}
    for part in parts:
        for key, table in part.supports.items():
            place = part.place("supports", key)
            for node in part.select([key], declared, "node", place):
                if node in supports:
                    raise InputError(f"{place}: node '{node}' has a support already. Keep one of the two.")
                with placed(place):
                    supports[node] = _support(table, len(declared[node]))
    for part in parts:
        is_held = any(part.full(name) in supports for name in part.nodes) or (supports and not part.name)
        if part.nodes and not is_held:
            raise InputError(
                f"{part.place('supports')}: there are none, so the structure is a mechanism. "
                'Hold it, as in A = "pin" and B = "roller".'
            )
    return {node: support for node, support in supports.items() if node in used}


def _support(table: SupportTable, dimension: int) -> Support:
    moves, turns = TRANSLATIONS[dimension], ROTATIONS[dimension]
    words = {"pin": moves, "roller": moves[-1:], "fixed": moves + turns}
    held = frozenset(direction for word in table.held for direction in words.get(word, (word,)))
    springs = said(table.springs)
    if foreign := sorted((held | springs.keys()) - {*moves, *turns}):
        raise InputError(
            f"a plane model has only x, y and rz, not {some(foreign)}. "
            "List the nodes that are held out of its plane under `braced`."
        )
    if both := sorted(held & springs.keys()):
        raise InputError(f"{some(both)} is both held and on a spring. Keep one of the two.")
    if not held and not springs:
        raise InputError('this holds nothing. Write "pin", "roller", "fixed" or directions such as ["y"].')
    return Support(held, springs)


def read_braced(
    parts: Parts, declared: Mapping[str, Vector], used: Mapping[str, Vector]
) -> frozenset[str] | None:
    """A part that lists none is taken as braced at every node."""
    listing = [part for part in parts if part.content.braced is not None]
    if not listing:
        return None
    if len(next(iter(used.values()), ())) != 2:
        parts[0].warn("{place} has no effect: it is for plane models.", place=listing[0].place("braced"))
        return None
    braced: set[str] = set()
    for part in listing:
        braced.update(part.select(part.content.braced or (), declared, "node", part.place("braced")))
    for part in parts:
        own = set(map(part.full, part.nodes))
        if own and part.content.braced is None and not own & braced:
            braced |= own
            where = Message("Part {name}", name=part.name) if part.name else Message("The top level")
            part.warn(
                "{where} lists no braced nodes: all of them are assumed to be held out of its plane.",
                where=where,
            )
    return frozenset(braced & used.keys())


def direction_of(member: Member, nodes: Mapping[str, Vector]) -> Array:
    start, end = (nodes[node] for node in member.nodes or ())
    return np.subtract(end, start) / member.length


def rigid_nodes(members: Iterable[Member]) -> set[str]:
    """Those that a beam meets, and that can therefore take a moment."""
    return {node for member in members if member.beam for node in member.nodes or ()}


def turning_back(points: Sequence[Vector]) -> int | None:
    """The first point at which a line doubles back."""
    steps = np.diff(points, axis=0)
    sizes = np.linalg.norm(steps, axis=1)
    turns = np.flatnonzero(np.sum(steps[1:] * steps[:-1], axis=1) < -0.7 * sizes[1:] * sizes[:-1])
    return int(turns[0]) + 1 if len(turns) else None


def lying_on(points: Array, ends: Array, near: Array) -> dict[int, list[tuple[float, int]]]:
    """By line [line, 2, axis]: the points within `near` of it between its ends, each at its distance along."""
    # Only the points within a line's shadow on a skew axis are tried.
    skew = np.array([0.8, 0.5, 0.3])[: points.shape[1]]
    order = np.argsort(points @ skew)
    shadows, reach = (points @ skew)[order], ends @ skew
    first, last = np.searchsorted(shadows, [reach.min(axis=1) - near, reach.max(axis=1) + near])
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    directions = (ends[:, 1] - ends[:, 0]) / np.maximum(lengths, near)[:, None]
    found: dict[int, list[tuple[float, int]]] = {}
    for batch in np.array_split(np.arange(len(ends)), len(ends) // _LINES_AT_ONCE + 1):
        counts = (last - first)[batch]
        line = np.repeat(batch, counts)
        point = order[np.arange(len(line)) + np.repeat(first[batch] - (counts.cumsum() - counts), counts)]
        offsets = points[point] - ends[line, 0]
        along = np.einsum("ij,ij->i", offsets, directions[line])
        close = np.einsum("ij,ij->i", offsets, offsets) - along**2 < near[line] ** 2
        for row in np.flatnonzero(close & (along > near[line]) & (along < (lengths - near)[line])):
            found.setdefault(int(line[row]), []).append((float(along[row]), int(point[row])))
    return {line: sorted(on) for line, on in found.items()}
