"""The validated tables of a file and its parts, put together as one `Problem`."""

from dataclasses import replace
from typing import Any

from sizer.codes import CODE_NAMES, find_code
from sizer.errors import InputError, some
from sizer.expressions import Scope
from sizer.inputs.bearing import Bearing
from sizer.inputs.catalogs import Catalogs
from sizer.inputs.combinations import read_combinations
from sizer.inputs.deflections import read_deflection_limits
from sizer.inputs.extensions import EXTENSIONS
from sizer.inputs.fabrication import read_fabrication
from sizer.inputs.fields import keyword
from sizer.inputs.force_columns import require_some_force
from sizer.inputs.geometry import Parts, read_braced, read_nodes, read_supports, used_nodes
from sizer.inputs.groups import Groups
from sizer.inputs.junctions import Junctions, join
from sizer.inputs.loads import read_loads
from sizer.inputs.materials import Materials
from sizer.inputs.members import read_members
from sizer.inputs.named_sets import read_named_set
from sizer.inputs.part import Part
from sizer.inputs.plausibility import implausible
from sizer.inputs.rows import gather
from sizer.inputs.schema.content import DesignTable
from sizer.inputs.sheets import Sheets
from sizer.inputs.traffic import TrafficReader
from sizer.inputs.unused import require_radii, unused, without_strength
from sizer.inputs.weights import hand_on
from sizer.model import Problem, Settings

_PLANE_PARTS = (
    "The parts {} are analysed each on its own: bracing loaded by the strain of the chords, overturning, "
    "and the twisting of the whole are not checked."
)


def assemble(file: Any, scope: Scope, sheets: Sheets) -> Problem:
    """`file` is an instance of `schema.file.file_model()`."""
    settings = _settings(file.design)
    materials = Materials(file.materials, scope, settings.code == "allowable-stress")
    shared = (scope, materials, Catalogs(file.catalogs, scope, sheets), sheets)
    if slashed := [name for name in file.parts if "/" in name]:
        raise InputError(f"parts.{slashed[0]}: a part's name cannot hold a /.")
    top = Part("", file, *shared)
    every = [top, *(Part(name, content, *shared) for name, content in file.parts.items())]
    parts = [(part, gather(part)) for part in every]
    problem, junctions = _structure(
        parts, Problem(file.title, scope.units, settings, not_checked=tuple(file.not_checked)), file.vehicles
    )
    named = read_named_set(every, file, problem)
    families = read_combinations(top, file, problem, named.families)
    problem = replace(
        problem,
        combinations=tuple(combination for family in families.values() for combination in family),
        not_checked=(*problem.not_checked, *named.not_checked),
    )
    problem = read_deflection_limits(every, problem, junctions, families, named.drift)
    problem = replace(problem, fabrication=tuple(read_fabrication(top, file, problem)))
    for module in EXTENSIONS:
        for part in every:
            for key in (key for key in module.TABLES if key in part.content.model_fields_set):
                problem = module.read(key, getattr(part.content, key), part, problem)
    _require_content(problem)
    require_some_force(problem, [table for _, entries in parts for table in entries.forceless])
    require_radii(problem)
    _require_categories(problem)
    unchecked = tuple(without_strength(problem))
    warnings = (*problem.warnings, *implausible(problem, materials), *unchecked, *unused(top, file, problem))
    return replace(problem, warnings=warnings, not_checked=(*problem.not_checked, *unchecked))


def _settings(table: DesignTable) -> Settings:
    try:
        code = keyword(table.code, CODE_NAMES)
    except InputError as error:
        raise error.at("design.code") from None
    try:
        find_code(code, table.method)
    except InputError as error:
        raise error.at("design.method") from None
    keys = {key: value for key, value in table if key in Settings.__dataclass_fields__}
    return replace(Settings(**keys), code=code)


def _structure(parts: Parts, problem: Problem, vehicles: dict[str, Any]) -> tuple[Problem, Junctions]:
    declared, groups = read_nodes(parts), Groups(parts)
    members = hand_on(parts, declared, read_members(parts, declared, groups))
    if declared and not members:
        raise InputError(
            'members: there are none. Join the nodes, as in 1 = { nodes = ["A", "B"], group = "chords" }.'
        )
    finished = groups.finish()
    junctions = join(parts, declared, members, finished)
    members = junctions.members
    nodes = used_nodes(declared, members, parts)
    if loose := {node for member in members.values() for node, _ in member.weight_to} - nodes.keys():
        raise InputError(
            f"weight_to: no member reaches {some(sorted(loose))}, so nothing carries the weight there."
        )
    with_members = [part.name or "at the top level" for part, entries in parts if entries.members]
    problem = replace(
        problem,
        nodes=nodes,
        supports=read_supports(parts, declared, nodes),
        braced=read_braced(parts, declared, nodes),
        groups=finished,
        members=members,
        not_checked=(
            *problem.not_checked,
            *([_PLANE_PARTS.format(some(with_members))] if nodes and len(with_members) > 1 else []),
        ),
    )
    traffic = TrafficReader(problem, Bearing(problem), vehicles)
    problem = read_loads(parts, problem, declared, traffic, junctions)
    traffic.finish(parts[0][0])
    return replace(problem, not_checked=(*problem.not_checked, *traffic.not_checked)), junctions


def _require_categories(problem: Problem) -> None:
    code = find_code(problem.settings.code, problem.settings.method)
    for category, name in {group.fatigue_category: name for name, group in problem.groups.items()}.items():
        try:
            if category is not None:
                code.fatigue(category, problem.settings.fatigue_cycles)
        except InputError as error:
            raise error.at(f"groups.{name}.fatigue_category") from None


def _require_content(problem: Problem) -> None:
    if not problem.members and not problem.lone_joints:
        raise InputError("members: there are none. Give [members], a [template] or a joint on its own.")
    cases = problem.loads.values()
    if problem.nodes and not any(
        case.nodal or case.spans or case.self_weight or case.moving for case in cases
    ):
        raise InputError(
            "loads: there are none. Add a case such as [loads.D] with self_weight = true or nodal loads."
        )
