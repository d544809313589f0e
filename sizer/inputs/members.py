"""Members: between nodes, with given forces, or standing for one of another part."""

from collections.abc import Mapping
from dataclasses import replace
from math import dist, isclose
from typing import Any

from sizer.errors import InputError, some
from sizer.inputs import limits
from sizer.inputs.fields import said
from sizer.inputs.force_columns import no_force_read
from sizer.inputs.groups import Groups
from sizer.inputs.part import Part, Parts, twins
from sizer.inputs.schema.structure import Forces, MemberTable
from sizer.messages import Message
from sizer.model import GivenForces, Member, Vector

SHORTEST = 1e-3  # mm
LENGTH_TOLERANCE = 0.01  # between two statements of one length

_FORCES = frozenset(Forces.model_fields)
_COPIED = ("beam", "roll", "tension_only", "k", "unbraced_length", "braced_flange", "cb")
_OF_THE_HOST = {"count", "buckling_length", "k", "unbraced_length", "braced_flange"}


def read_members(parts: Parts, nodes: Mapping[str, Vector], groups: Groups) -> dict[str, Member]:
    listed = [(part, name, table) for part in parts for name, table in part.members.items()]
    limits.within(len(listed), limits.MEMBERS, "members", "members")
    members: dict[str, Member] = {}
    unread = {name: table for part in parts for table, names in part.forceless for name in names}
    for part, name, table in sorted(listed, key=lambda entry: entry[2].same_as is not None):
        full, place = part.full(name), part.place("members", name)
        if full in members:
            raise InputError(f"{place}: '{full}' is given twice. Keep one of the two.")
        if table.same_as is None:
            group = groups.find(part, table.group or name, place, table.group is None)
            given = table.forces or _FORCES & {*table.model_fields_set, *groups.behaviour[group]}
            if not (nodes or table.nodes or given) and full in unread:
                raise no_force_read(unread[full])
            members[full] = _member(part, name, table, group, groups, nodes)
        else:
            members[full] = _stand_in(part, name, table, members, groups, nodes)
    doubles = twins((name, frozenset(member.nodes)) for name, member in members.items() if member.nodes)
    parts[0].warn_of(
        doubles, "These members join the same two nodes, and both carry load and are weighed: {names}."
    )
    return {full: members[full] for full in (part.full(name) for part, name, _ in listed)}


def _member(
    part: Part, name: str, table: MemberTable, group: str, groups: Groups, nodes: Mapping[str, Vector]
) -> Member:
    place = part.place("members", name)
    own, shared = said(table), groups.behaviour[group]
    keys = shared | own
    fields = {key: keys[key] for key in _COPIED if key in keys}
    if "releases" in keys:
        fields["releases"] = (frozenset(keys["releases"].start), frozenset(keys["releases"].end))
    if "buckling_length" in keys:
        lengths = said(shared.get("buckling_length")) | said(table.buckling_length)
        fields["buckling_length"] = tuple(map(lengths.get, "xyz"))
    if keys.get("beam") and keys.get("tension_only"):
        raise InputError(f"{place}: a beam cannot be `tension_only`. Keep one of the two.")
    is_analysed = nodes or table.nodes
    fields |= _between(part, table, keys, nodes, place) if is_analysed else _given(table, keys, place)
    count = float(part.count * table.count)
    return Member(part.full(name), group, count=count, weight_in_plane=not part.flat, **fields)


def _between(
    part: Part, table: MemberTable, keys: Mapping[str, Any], nodes: Mapping[str, Vector], place: str
) -> dict[str, Any]:
    if keys.keys() & _FORCES or table.forces:
        raise InputError(
            f"{place}: given forces and nodes cannot stand in one problem. "
            "Leave out the nodes, or give loads instead of forces."
        )
    if table.nodes is None:
        raise InputError(f'{place}: `nodes` is missing. Name its two ends, as in nodes = ["A", "B"].')
    start, end = (part.one(node, nodes, "node", place) for node in table.nodes)
    if part.name and len(part.own((start, end))) < 2:
        raise InputError(
            f"{place}: a member joins two nodes of its own part. Use `same_as` for steel that parts share."
        )
    length = dist(nodes[start], nodes[end])
    if length < SHORTEST:
        raise InputError(f"{place}: its length is zero, as '{start}' and '{end}' are at the same point.")
    if "length" in keys and not isclose(keys["length"], length, rel_tol=LENGTH_TOLERANCE):
        shown = part.units.shown(length, "length")
        raise InputError(f"{place}: its nodes are {shown} apart, which is not its `length`. Leave that out.")
    if table.sagging is not None:
        raise InputError(
            f"{place}: `sagging` is for given moments. With `nodes` the analysis finds the sense."
        )
    return {"nodes": (start, end), "length": length}


def _given(table: MemberTable, keys: Mapping[str, Any], place: str) -> dict[str, Any]:
    if "length" not in keys:
        raise InputError(
            f"{place}: give `nodes`, or a `length` and forces. A group may give the length for its members."
        )
    rows = []
    for number, row in enumerate(table.forces, 1):
        unnamed = Message("given {number}", number=number) if len(table.forces) > 1 else Message("given")
        rows.append(GivenForces(row.combination or unnamed, **{key: getattr(row, key) for key in _FORCES}))
    if own := {key: keys[key] for key in keys.keys() & _FORCES}:
        rows.insert(0, GivenForces(**own))
    if not rows:
        raise InputError(f"{place}: it has no forces. Give any of {some(Forces.model_fields)}.")
    if keys.get("tension_only") and any(row.compression for row in rows):
        raise InputError(f"{place}: it is `tension_only`, but is given compression.")
    return {"length": keys["length"], "forces": tuple(rows), "sagging": table.sagging}


def _stand_in(
    part: Part,
    name: str,
    table: MemberTable,
    members: Mapping[str, Member],
    groups: Groups,
    nodes: Mapping[str, Vector],
) -> Member:
    place = part.place("members", name)
    host = members[part.one(table.same_as or "", members, "member", f"{place}.same_as")]
    is_own = bool(part.own([host.name])) if part.name else "/" not in host.name
    if not nodes or host.same_as or is_own:
        raise InputError(
            f"{place}.same_as: name a member of another part, with nodes and no `same_as` of its own."
        )
    if table.group is not None and host.group.rpartition("/")[2] != table.group.rpartition("/")[2]:
        raise InputError(
            f"{place}: it takes the group of '{host.name}', which is '{host.group}'. Leave `group` out."
        )
    member = _member(part, name, table, host.group, groups, nodes)
    if not isclose(member.length, host.length, rel_tol=LENGTH_TOLERANCE):
        own, other = (f"{one.length / part.units.factor('length'):g}" for one in (member, host))
        raise InputError(
            f"{place}: it is {own} long and '{host.name}' is {other}, so they are not the same steel."
        )
    idle = sorted(table.model_fields_set & _OF_THE_HOST)
    part.warn_of(
        idle,
        "{place}: it is weighed and checked as '{name}', so give {names} there.",
        place=place,
        name=host.name,
    )
    # What bends in the plane of a flat part bends across that of an upright one.
    turn = 90 * (member.weight_in_plane != host.weight_in_plane)
    roll = member.roll if "roll" in table.model_fields_set else host.roll + turn
    return replace(member, same_as=host.name, roll=roll)
