"""`[base_plates]`, `[splices]`, `[end_plates]` and `[cleats]`: joints on their own."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from itertools import combinations
from math import dist, isclose
from typing import Any

from sizer.connections.base_plate.checks import YIELD_LINES
from sizer.connections.base_plate.records import BasePlate, BasePlateDesign, Pedestal
from sizer.connections.cleats.records import Angle, CleatDesign, Cleats
from sizer.connections.end_plate.records import EndPlate, EndPlateDesign
from sizer.connections.parts.records import JointForces, LoneJoint, WebBolts
from sizer.connections.splice.records import FlangePlate, Splice, SpliceDesign, WebPlates
from sizer.errors import InputError, some
from sizer.inputs.fields import Name, as_name, written
from sizer.inputs.joints.bolts import require_rules
from sizer.inputs.joints.lone_schema import (
    BasePlateTable,
    BuiltCleats,
    BuiltWebBolts,
    CleatsTable,
    EndPlateTable,
    MomentTable,
    SpliceTable,
)
from sizer.inputs.part import Part
from sizer.inputs.source import source_of
from sizer.messages import Message
from sizer.model import Design, Material, Member, Problem
from sizer.sections import Section

TABLES = {
    "base_plates": dict[Name, BasePlateTable],
    "splices": dict[Name, SpliceTable],
    "end_plates": dict[Name, EndPlateTable],
    "cleats": dict[Name, CleatsTable],
}
IN_PARTS = False

_AS_GIVEN = ("count", "threads_in_plane", "clearance", "gap", "support_thickness")  # where a table has them
_BEAMS = ("WF", "I")
_ANCHORS = (16.0, 20.0, 24.0, 30.0, 36.0)
_BASE_PLATES = (12.0, 16.0, 20.0, 22.0, 25.0, 28.0, 32.0, 36.0, 40.0, 50.0, 60.0, 75.0)
_CLEAT_BOLTS = (16.0, 20.0, 22.0, 24.0)
_CLEAT_THICKNESS = 5.0, 16.0  # of the usual angles: a thicker one would not let the beam's end rotate


def read(key: str, tables: dict[str, Any], part: Part, problem: Problem) -> Problem:
    readers: dict[str, Callable[..., tuple[LoneJoint, Any]]] = {
        "base_plates": _base_plate,
        "splices": _splice,
        "end_plates": _end_plate,
        "cleats": _cleats,
    }
    joints, today = dict(problem.joints), dict(problem.given.joints)
    for name, table in tables.items():
        place = part.place(key, name)
        if name in joints:
            raise InputError(f"{place}: another joint is called '{name}'. Give this one a name of its own.")
        require_rules(problem, table.bolt_grade or None, getattr(table, "surface", None), place)
        _warn_of_idle_keys(table, part, place)
        joints[name], built = readers[key](table, part, replace(problem, joints=joints), place)
        if built:
            today[name] = built
    return replace(problem, joints=joints, given=replace(problem.given, joints=today))


def _warn_of_idle_keys(table: Any, part: Part, place: str) -> None:
    for key, needs in (("surface", "slip_critical"), ("reinforcement_fy", "anchor_reinforcement")):
        if key in table.model_fields_set and not getattr(table, needs):
            at = f"{place}.{key}"
            part.warn("{place} has no effect on the verdict without `{key}`.", place=at, key=needs)


def _given(table: Any, part: Part, place: str, families: tuple[str, ...] = _BEAMS) -> dict[str, Any]:
    """For a joint whose section and forces stand in its table."""
    section = part.catalogs.named(table.section, f"{place}.section")
    _require_shape(section, families, f"{place}.section")
    if section.note:
        part.scope.notes.append(section.note)
    steel = part.materials.find(table.material, place)
    return {"section": section, "forces": tuple(_forces(table, place)), **_common(table, part, place, steel)}


def _require_shape(section: Section, families: tuple[str, ...], place: str) -> None:
    bottom = section.dims.get("b_bottom", section.b), section.dims.get("tf_bottom", section.tf)
    if section.family not in families or bottom != (section.b, section.tf):
        shapes = "an I-section with equal flanges" + ", a tube or a pipe" * ("PIPE" in families)
        raise InputError(f"{place}: this joint is for {shapes}, which '{section.name}' is not.")


def _common(table: Any, part: Part, place: str, steel: Material) -> dict[str, Any]:
    plate_steel = part.materials.find(table.plate_material, place) if table.plate_material else steel
    keys = {key: getattr(table, key, None) for key in _AS_GIVEN}
    keys |= _lists(table, bolt_diameters="diameters", plates="thicknesses")
    keys["grade"] = table.bolt_grade and table.bolt_grade.upper()
    keys["surface"] = table.surface if getattr(table, "slip_critical", False) else None
    return {"steel": steel, "plate_steel": plate_steel} | {k: v for k, v in keys.items() if v is not None}


def _lists(table: Any, *same: str, **renamed: str) -> dict[str, Any]:
    given = {name: getattr(table, key, None) for key, name in ({key: key for key in same} | renamed).items()}
    return {name: tuple(sorted(set(sizes))) for name, sizes in given.items() if sizes}


def _forces(table: Any, place: str) -> Iterator[JointForces]:
    rows: list[tuple[str, Any]] = [(Message("given"), table)]
    for number, row in enumerate(table.forces, 1):
        rows.append((row.combination or Message("row {number}", number=number), row))
    keys = [key for key in MomentTable.model_fields if hasattr(table, key)]
    loaded = [(name, row) for name, row in rows if any(getattr(row, key) for key in keys)]
    if not loaded:
        raise InputError(f"{place}: there is no force on this joint. Give any of `{'`, `'.join(keys)}`.")
    for name, row in loaded:
        for axial in [force for force in (row.tension, -row.compression) if force] or [0.0]:
            yield JointForces(name, axial, getattr(row, "moment_x", 0.0), row.shear)


def _base_plate(table: BasePlateTable, part: Part, problem: Problem, place: str) -> tuple[LoneJoint, Any]:
    keys: dict[str, Any] = {"grade": "A307", "diameters": _ANCHORS, "thicknesses": _BASE_PLATES}
    joint = BasePlate(
        **keys | _given(table, part, place, tuple(YIELD_LINES)),
        **_lists(table, "widths", "lengths", "anchors", "offsets", "embedments"),
        pedestal=Pedestal(**dict(table.pedestal)),
        reinforcement=table.anchor_reinforcement,
        reinforcement_fy=table.reinforcement_fy,
    )
    return joint, table.built and BasePlateDesign(**dict(table.built))


def _splice(table: SpliceTable, part: Part, problem: Problem, place: str) -> tuple[LoneJoint, Any]:
    joint, built = Splice(**_given(table, part, place)), table.built
    if built is None:
        return joint, None
    if built.flange.lines == 3:
        raise InputError(f"{place}.built.flange.lines: the middle line would meet the web. Write 2 or 4.")
    flange, web = FlangePlate(**dict(built.flange)), built.web
    plates = WebPlates(web.height, web.thickness, web.end_distance)
    return joint, SpliceDesign(built.diameter, flange, plates, _web_bolts(web))


def _end_plate(table: EndPlateTable, part: Part, problem: Problem, place: str) -> tuple[LoneJoint, Any]:
    kinds = (False, True) if table.extended is None else (table.extended,)
    joint = EndPlate(**_given(table, part, place) | _lists(table, "widths", "gauges"), extended=kinds)
    return joint, table.built and EndPlateDesign(**dict(table.built))


def _cleats(table: CleatsTable, part: Part, problem: Problem, place: str) -> tuple[LoneJoint, Any]:
    if sum(each is not None for each in (table.section, table.group, table.members)) != 1:
        raise InputError(f"{place}: give one of `section` (with its forces), `group` and `members`.")
    if table.section is not None:
        keys = _given(table, part, place)
    else:
        if stray := sorted(table.model_fields_set & {"material", "forces", *MomentTable.model_fields}):
            raise InputError(f"{place}: these cleats take {some(stray)} from their members. Leave that out.")
        members = _members(table, part, problem, place)
        group = problem.groups[problem.members[members[0]].group]
        sections = [section for section in (group.section, *group.candidates) if section]
        for section in sections:
            _require_shape(section, _BEAMS, f"{place}: group {group.name}")
        count = _count_ends(members, part, problem, place)
        keys = {"section": sections[0], "forces": (), "members": members, "count": count}
        keys |= _common(table, part, place, group.material)
    keys.setdefault("diameters", _CLEAT_BOLTS)
    joint = Cleats(**keys, angles=_angles(table, part, f"{place}.angles"))
    return joint, table.built and _built_cleats(table.built, part, f"{place}.built")


def _members(table: CleatsTable, part: Part, problem: Problem, place: str) -> tuple[str, ...]:
    """Those that a pair of cleats stands at the ends of."""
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


def _count_ends(names: tuple[str, ...], part: Part, problem: Problem, place: str) -> float:
    """Two for each member, but none where two of them run on as one beam."""
    members = [problem.members[name] for name in names]
    rigid: dict[str, list[Member]] = defaultdict(list)
    for member in problem.members.values():
        for node, released in zip(member.nodes or (), member.releases, strict=False):
            rigid[node] += [member] * (member.beam and "x" not in released)
    count, bent = 2.0 * sum(member.count for member in members), []
    for node, meeting in rigid.items():
        own = [member for member in meeting if member.name in names]
        in_line = [pair for pair in combinations(own, 2) if _in_line(*pair, problem)]
        through = {each.name: each for pair in in_line for each in pair}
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
    far = [problem.nodes[node] for node in set(first.nodes or ()) ^ set(second.nodes or ())]
    return len(far) == 2 and dist(*far) > 0.9999 * (first.length + second.length)


def _angles(table: CleatsTable, part: Part, place: str) -> tuple[Angle, ...]:
    """Unequal angles are offered both ways round."""
    sections = part.catalogs.candidates(tuple(table.angles or ["jis:L"]), place)
    if table.angles is None:
        sections = tuple(each for each in sections if _CLEAT_THICKNESS[0] <= each.tw <= _CLEAT_THICKNESS[1])
    turned = (Angle.of(_angle(each, place), long) for each in sections for long in (True, False))
    return tuple(sorted(dict.fromkeys(turned), key=lambda angle: angle.area))


def _angle(section: Section, place: str) -> Section:
    if section.family != "L":
        raise InputError(
            f"{place}: a cleat is a single angle, such as \"L 90x90x9\", which '{section.name}' is not."
        )
    return section


def _built_cleats(table: BuiltCleats, part: Part, place: str) -> CleatDesign:
    section = _angle(part.catalogs.named(table.angle, f"{place}.angle"), f"{place}.angle")
    bolts, rows = _web_bolts(table), table.support_rows or table.rows
    for angle in (Angle.of(section, long) for long in (True, False)):
        if isclose(angle.web_leg, table.web_leg or angle.web_leg, rel_tol=1e-3):
            return CleatDesign(angle, table.length, table.diameter, bolts, rows, table.support_gauge)
    raise InputError(f"{place}.web_leg: this is neither leg of '{section.name}'.")


def _web_bolts(table: BuiltWebBolts) -> WebBolts:
    return WebBolts(table.lines, table.rows, table.pitch, table.gauge or table.pitch, table.eccentricity)


def write(problem: Problem, design: Design) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each design replaces its joint's `built`."""

    def converted(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: converted(each) for key, each in value.items() if each}
        return value if isinstance(value, int | str) else written(value, "section", problem.units)

    for key, tables in source_of(problem).document.items():
        for name in tables if key.lower() in TABLES else ():
            if chosen := design.joints.get(as_name(name)):
                yield (key, name, "built"), converted(_table(chosen))


def _table(design: Any) -> dict[str, Any]:
    table = asdict(design)
    bolts = table.pop("web_bolts", {})
    if isinstance(design, SpliceDesign):
        return table | {"web": table["web"] | bolts}
    if isinstance(design, CleatDesign):
        return table | bolts | {"angle": design.angle.name, "web_leg": float(design.angle.web_leg)}
    return table
