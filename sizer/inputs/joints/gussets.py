"""The `[joints]` table: a joint at every node, and the joints as built."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from sizer.connections.gusset.arrangement import meeting
from sizer.connections.gusset.records import Fastening, Gusset, GussetDesign
from sizer.errors import InputError, some
from sizer.inputs.joints.bolts import require_rules
from sizer.inputs.joints.gusset_built import read_built, require_likely, written_joint
from sizer.inputs.joints.gusset_schema import FasteningTable, JointsTable, NodeTable
from sizer.inputs.part import Part, locate
from sizer.inputs.source import source_of
from sizer.model import Design, Material, Problem
from sizer.sections import Section
from sizer.sections.pairs import spaced

TABLES = {"joints": JointsTable}
IN_PARTS = True

_STOCK = (6.0, 8.0, 10.0, 12.0, 16.0, 20.0, 25.0, 32.0, 40.0)
_WIDEST_GAP = 20.0
_MOST_SIZES = 30

Layer = tuple[Any, str]  # a table and its place


def read(key: str, table: JointsTable, part: Part, problem: Problem) -> Problem:
    """A part's table overrides the file's; within either, a node's keys override a group's."""
    place = part.place(key)
    if not problem.nodes:
        raise InputError(f"{place}: joints need nodes, and these members have given forces only.")
    _require_sound(table, place, problem)
    for kind, tables in (("groups", table.groups), ("nodes", table.nodes)):
        for name, each in tables.items():
            _require_sound(each, f"{place}.{kind}.{name}", problem)
    by_group = _layers(table.groups, part, problem.groups, "group", f"{place}.groups")
    by_node = _layers(table.nodes, part, problem.nodes, "node", f"{place}.nodes")
    members, usual = meeting(problem), _usually_joined(problem)
    joints = {name: joint for name, joint in problem.joints.items() if isinstance(joint, Gusset)}
    for node in dict.fromkeys([*part.own(problem.nodes), *by_node]):
        before, ends = joints.pop(node, None), {}
        for name in members[node]:
            layers = [(table, place), *by_group[problem.members[name].group], *by_node[node]]
            fastening = before.ends.get(name) if before else Fastening() if name in usual else None
            if fastening := _fastening(fastening, [each for each, _ in layers], name in usual):
                ends[name] = fastening
                slips = fastening.slip_critical != "always" and not fastening.welded
                if fastening.hole == "oversize" and slips:
                    raise InputError(
                        f"{place}: the oversize holes of member {name} at {node} are allowed only in a joint that "
                        "does not slip (AISC J3.2). Set slip_critical = true."
                    )
        if ends:
            start = before or Gusset({}, _steel(table, part, problem, place), _STOCK)
            start = replace(start, ends=ends, members=tuple(ends))
            joints[node] = _joint(start, [(table, place), *by_node[node]], part)
    given = dict(problem.given.joints)
    for name, built in table.built.items():
        node = part.one(name, problem.nodes, "node", f"{place}.built")
        # The end of a member that was divided may stand under the name of the whole.
        known = {problem.members[each].piece_of or each: each for each in members[node]}
        known |= {each: each for each in members[node]}
        at = f"{place}.built.{name}"
        given[node] = layout = read_built(built, known, part, at)
        if node in joints and (through := _left_out(joints[node], layout, problem)):
            del given[node]
            part.warn(
                "{place} is set aside, as it does not hold {names}, which is joined there.",
                place=at,
                names=some(through),
            )
    if not joints:
        part.warn(
            "{place} holds no member: beams outside any triangle, and sections given by area, have no joints.",
            place=place,
        )
    ordered = {node: joints[node] for node in problem.nodes if node in joints}
    others = {name: joint for name, joint in problem.joints.items() if not isinstance(joint, Gusset)}
    return replace(problem, joints=ordered | others, given=replace(problem.given, joints=given))


def with_gaps(problem: Problem) -> Problem:
    """A candidate pair whose name gives no gap is offered with that of each plate at its joints."""
    plates: dict[str, set[float]] = defaultdict(set)
    for joint in problem.joints.values() if problem.shop.fit_gap else ():
        if isinstance(joint, Gusset) and joint.gussets == 1:
            for member in joint.ends:
                plates[problem.members[member].group].update(joint.thicknesses)
    groups, lists = dict(problem.groups), dict[object, tuple[Section, ...]]()
    for name, stock in plates.items():
        group, gaps = (
            groups[name],
            tuple(sorted(each for each in stock if each <= max(_WIDEST_GAP, min(stock)))),
        )
        if any(each.unspaced for each in group.candidates):
            if (key := (id(group.candidates), gaps)) not in lists:
                offered = (section for each in group.candidates for section in spaced(each, gaps))
                lists[key] = tuple({section.name: section for section in offered}.values())
            groups[name] = replace(group, candidates=lists[key])
    return replace(problem, groups=groups)


def _left_out(joint: Gusset, built: GussetDesign, problem: Problem) -> list[str]:
    """The members that run through the node, undivided in the file, and that the joint as built does not know."""
    wholes = [problem.members[name].piece_of for name in joint.ends if name not in built.ends]
    return [whole for whole in dict.fromkeys(wholes) if whole and wholes.count(whole) > 1]


def _layers(
    tables: Mapping[str, Any], part: Part, among: Mapping[str, Any], what: str, place: str
) -> dict[str, list[Layer]]:
    """The tables that name each group or node, in the file's order."""
    found: dict[str, list[Layer]] = defaultdict(list)
    for names, table in tables.items():
        for name in part.select([names], among, what, place):
            found[name].append((table, f"{place}.{names}"))
    return found


def _require_sound(table: FasteningTable, place: str, problem: Problem) -> None:
    for key in ("bolt_diameters", "weld_sizes", "plates"):
        sizes = getattr(table, key, None) or ()
        if len(sizes) > _MOST_SIZES:
            raise InputError(f"{place}.{key}: takes at most {_MOST_SIZES} sizes.")
        for size in sizes:
            require_likely(size, f"{place}.{key}")
    require_rules(problem, table.bolt_grade, table.surface, place)


def _usually_joined(problem: Problem) -> set[str]:
    """Bars, and the beams that are sides of a triangle, if their sections have a shape to bolt to."""
    near: dict[str, set[str]] = defaultdict(set)
    for member in problem.members.values():
        first, second = member.nodes or ("", "")
        near[first].add(second)
        near[second].add(first)
    shaped = {
        name
        for name, group in problem.groups.items()
        if all(section.has_shape for section in (*group.candidates, group.section) if section)
    }
    return {
        member.name
        for member in problem.members.values()
        if member.nodes and member.same_as is None and member.group in shaped
        if not member.beam or near[member.nodes[0]] & near[member.nodes[1]]
    }


def _fastening(before: Fastening | None, tables: list[FasteningTable], possible: bool) -> Fastening | None:
    given = ((key, getattr(table, key)) for table in tables for key in FasteningTable.model_fields)
    keys = {key: value for key, value in given if value is not None}
    kind = keys.pop("fastener", None)
    if kind == "none" or not possible or (before is None and kind is None):
        return None
    names = {"bolt_grade": "grade", "bolt_diameters": "diameters"}
    changes: dict[str, Any] = {
        names.get(key, key): tuple(sorted(set(value))) if isinstance(value, list) else value
        for key, value in keys.items()
    }
    if kind is not None:
        changes["welded"] = kind == "welded"
    return replace(before or Fastening(), **changes)


def _steel(table: JointsTable, part: Part, problem: Problem, place: str) -> Material:
    """Unless it is named, the plates are of the steel that all the members share."""
    steels = {problem.groups[name].material for name in part.own(problem.groups)}
    if table.material is None and len(steels) == 1:
        return steels.pop()
    return part.materials.find(table.material, place)


def _joint(joint: Gusset, layers: list[tuple[NodeTable, str]], part: Part) -> Gusset:
    for table, place in layers:
        joint = replace(
            joint,
            steel=joint.steel if table.material is None else part.materials.find(table.material, place),
            thicknesses=tuple(sorted(set(table.plates or joint.thicknesses))),
            gussets=table.gussets or joint.gussets,
            continuous=joint.continuous if table.chord is None else table.chord == "continuous",
            clearance=joint.clearance if table.clearance is None else table.clearance,
            strength_share=joint.strength_share if table.strength_share is None else table.strength_share,
        )
    return joint


def write(problem: Problem, design: Design) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each joint goes under `built`, in its part's table if that has one. What stood there is replaced."""
    if not problem.node_joints:
        return
    document = source_of(problem).document
    parts: Mapping[str, Any] = next((table for key, table in document.items() if key.lower() == "parts"), {})
    homes = {(): document} | {("parts", name): content for name, content in parts.items()}
    tables: dict[tuple[str, ...], dict[str, Any]] = {
        keys: {} for keys, content in homes.items() if "joints" in map(str.lower, content)
    }
    for node, joint in design.joints.items():
        if not isinstance(joint, GussetDesign):
            continue
        keys, _ = locate(problem, node)
        keys = keys if keys in tables else ()
        prefix = f"{keys[1]}/" if keys else ""
        tables[keys][node.removeprefix(prefix)] = written_joint(joint, prefix, problem.units)
    for keys, built in tables.items():
        yield (*keys, "joints", "built"), built or None
