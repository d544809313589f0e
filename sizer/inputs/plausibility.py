"""Warnings for magnitudes that suggest a wrong unit."""

from math import dist, hypot, inf, isnan

import numpy as np

from sizer.errors import some
from sizer.inputs.groups import candidate_lists
from sizer.inputs.part import Part
from sizer.messages import Message
from sizer.model import Group, LoadCase, Material, Member, Problem
from sizer.units import Quantity

# MPa and kg/mm³. Aluminium is within them, as `allowable-stress` serves any metal.
_METAL = {
    "E": (60e3, 230e3),
    "G": (20e3, 90e3),
    "fy": (150.0, 1000.0),
    "fu": (250.0, 1300.0),
    "allowable_tension": (40.0, 700.0),
    "allowable_compression": (20.0, 700.0),
    "density": (2.5e-6, 9e-6),
}
_STEEL = _METAL | {"E": (180e3, 230e3), "density": (7e-6, 9e-6)}
_LENGTHS = (20.0, 200e3)  # mm, of a member
_HEAVIEST_LINE = 300.0  # N/mm: one load case over the whole length of the structure
_OVERLOAD = 3  # one force, against the yield load of the largest section
_TODAYS_OVERLOAD = 10  # the same, against today's sections alone


def warn_of_implausible(top: Part, problem: Problem) -> None:
    ranges = _METAL if problem.settings.by_stress else _STEEL
    for material in top.materials.used.values():
        _material(top, material, ranges)
    _beyond_grades(top, problem)
    _lengths(top, problem)
    _forces(top, problem)
    _upward(top, problem)


def _material(top: Part, material: Material, ranges: dict[str, tuple[float, float]]) -> None:
    usual = Material("", fy=240, fu=370, allowable_tension=160, allowable_compression=160)
    odd = [
        key
        for key, (least, most) in ranges.items()
        if not callable(value := getattr(material, key)) and not isnan(value) and not least <= value <= most
    ]
    for key in (key for key in odd if key != "G" or "E" not in odd):
        quantity: Quantity = "density" if key == "density" else "stress"
        given, steel = (top.units.shown(getattr(one, key), quantity) for one in (material, usual))
        top.warn(
            "{given} is implausible: mild steel has about {steel}. Check its unit.",
            given=f"materials.{material.name}.{key} = {given}",
            steel=steel,
        )


def _beyond_grades(top: Part, problem: Problem) -> None:
    for name in top.materials.used:
        if (grade := top.materials.grade(name)) is None:
            continue
        limit = grade.thickest
        groups = [group for group in problem.groups.values() if group.material.name == name]
        sections = [group.section for group in groups if group.section]
        sections += [section for one in candidate_lists(groups).values() for section in one]
        if thick := {section.name: None for section in sections if max(section.tw, section.tf) > limit}:
            top.warn(
                "The yield of {name}'s grade holds for plates up to {limit:g} mm. Give a lower fy if one of "
                "these is used: {names}.",
                name=name,
                limit=limit,
                names=some(thick, 4),
            )
        if grade.round_fy and any(section.family == "PIPE" for section in sections):
            top.warn(
                "{name} has the yield of rectangular tubes, and round ones may have only {lower}. For those, "
                "add -round to the grade.",
                name=name,
                lower=problem.units.shown(grade.round_fy, "stress"),
            )


def _lengths(top: Part, problem: Problem) -> None:
    units, members = problem.units, problem.members
    if odd := [name for name, member in members.items() if not _LENGTHS[0] <= member.length <= _LENGTHS[1]]:
        top.warn(
            "These members have an implausible length, such as {example}: {names}. Check units.length.",
            example=units.shown(members[odd[0]].length, "length"),
            names=some(odd, 6),
        )
    if odd := [name for name, member in members.items() if _has_odd_lengths(member)]:
        top.warn(
            "These members have an implausible buckling or unbraced length: {names}. It is in {length}.",
            names=some(odd, 6),
            length=units.length,
        )


def _has_odd_lengths(member: Member) -> bool:
    lengths = (*member.buckling_length, member.unbraced_length)
    return any(length and not 0.01 < length / member.length < 100 for length in lengths)


def _forces(top: Part, problem: Problem) -> None:
    if not problem.members:
        return
    units, credible = problem.units, _credible_forces(problem)
    slip = Message(
        'Are kilograms or newtons being read as {unit}? Write the unit in [units], or as in "500 kgf".',
        unit=units.force,
    )
    heavy = [
        name
        for name, member in problem.members.items()
        if any(max(row.tension, row.compression) > credible[member.group] for row in member.forces)
    ]
    if heavy:
        top.warn(
            "The forces of these members are implausibly large for their sections: {names}. {slip}",
            names=some(heavy, 6),
            slip=slip,
        )
    if not problem.nodes:
        return
    points = np.array(list(problem.nodes.values()))
    extent = dist(points.min(axis=0), points.max(axis=0))
    for name, case in problem.loads.items():
        forces = _magnitudes(case, problem.dimension)
        spread = problem.dimension == 2 and sum(forces) > _HEAVIEST_LINE * max(extent, 6e3)
        if spread or max(forces, default=0.0) > max(credible.values()):
            top.warn(
                "loads.{name} adds up to {total}, which is implausibly large here. {slip}",
                name=name,
                total=units.shown(sum(forces), "force"),
                slip=slip,
            )


def _upward(top: Part, problem: Problem) -> None:
    """Beside self-weight, loads that all act upwards have most likely lost their minus sign."""
    up = problem.dimension - 1
    for name, case in problem.loads.items():
        forces = [*(load[up] for load in case.nodal.values()), *(span.force[up] for span in case.spans)]
        if case.self_weight and forces and min(forces) >= 0 < max(forces):
            top.warn(
                "The loads of {name} act upwards, against its self-weight. A load that acts down is negative.",
                name=name,
            )


def _magnitudes(case: LoadCase, dimension: int) -> list[float]:
    spans = (hypot(*span.force) * (1 if span.end is None else span.end - span.start) for span in case.spans)
    return [*(hypot(*load[:dimension]) for load in case.nodal.values()), *spans]


def _credible_forces(problem: Problem) -> dict[str, float]:
    """By group: a force beyond this is more likely a slip of the unit than an overload."""
    lists = candidate_lists(problem.groups.values())
    largest = {key: max((section.area for section in one), default=inf) for key, one in lists.items()}

    def force(group: Group) -> float:
        steel, today = group.material, group.section.area if group.section else inf
        area = min(_OVERLOAD * largest[id(group.candidates)], _TODAYS_OVERLOAD * today)
        return area * (steel.allowable_tension if isnan(steel.fy) else steel.fy)

    return {name: force(group) for name, group in problem.groups.items()}
