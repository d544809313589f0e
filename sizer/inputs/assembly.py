"""The validated tables of a file and its parts, put together as one `Problem`."""

from dataclasses import replace
from typing import Any

from sizer.codes import CODE_NAMES, find_code
from sizer.errors import InputError, placed, some
from sizer.expressions import Scope
from sizer.inputs.catalogs import Catalogs
from sizer.inputs.combinations import read_families
from sizer.inputs.deflections import read_deflection_limits
from sizer.inputs.extensions import EXTENSIONS
from sizer.inputs.fabrication import read_fabrication
from sizer.inputs.fields import keyword
from sizer.inputs.force_columns import require_some_force
from sizer.inputs.geometry import read_braced, read_nodes, read_supports, used_nodes
from sizer.inputs.groups import Groups
from sizer.inputs.import_sentences import recognised
from sizer.inputs.joints.gussets import with_gaps
from sizer.inputs.junctions import Junctions, join
from sizer.inputs.loads import read_loads
from sizer.inputs.materials import Materials
from sizer.inputs.members import read_members
from sizer.inputs.named_sets import read_named_set
from sizer.inputs.part import Part, Parts
from sizer.inputs.plausibility import warn_of_implausible
from sizer.inputs.prices import read_prices
from sizer.inputs.rows import TableEntries
from sizer.inputs.schema.content import DesignTable
from sizer.inputs.sheets import Sheets
from sizer.inputs.unused import require_radii, warn_of_unused, without_strength
from sizer.inputs.weights import hand_on
from sizer.messages import Message
from sizer.model import Problem, Settings


def assemble(file: Any, scope: Scope, sheets: Sheets) -> Problem:
    """`file` is an instance of `schema.file.file_model()`."""
    settings = _settings(file.design)
    materials = Materials(file.materials, scope, settings.by_stress)
    shared = (scope, materials, Catalogs(file.catalogs, scope, sheets), sheets)
    if slashed := [name for name in file.parts if "/" in name]:
        raise InputError(f"parts.{slashed[0]}: a part's name cannot hold a /.")
    top = Part("", file, *shared)
    parts = [top, *(Part(name, content, *shared) for name, content in file.parts.items())]
    for part in parts:
        TableEntries(part).read()
    problem = Problem(file.title, scope.units, settings, not_checked=tuple(map(recognised, file.not_checked)))
    problem, junctions = _structure(parts, problem)
    named, drift, missing = read_named_set(parts, file, problem)
    families = read_families(top, file, problem, named)
    combinations = tuple(each for family in families.values() for each in family)
    problem = replace(problem, combinations=combinations, not_checked=(*problem.not_checked, *missing))
    problem = read_deflection_limits(parts, problem, junctions, families, drift)
    problem = replace(problem, fabrication=tuple(read_fabrication(top, file, problem)))
    for module in EXTENSIONS:
        for part in parts:
            for key in (key for key in module.TABLES if key in part.content.model_fields_set):
                problem = module.read(key, getattr(part.content, key), part, problem)
    problem = with_gaps(problem)
    if "shop" in file.model_fields_set and not problem.node_joints:
        top.warn("[shop] has no effect: its rules are for a truss with [joints].")
    _require_content(problem)
    require_some_force(problem, [table for part in parts for table in part.forceless])
    require_radii(problem)
    _require_categories(problem)
    problem = read_prices(file.prices, top, problem)
    unchecked = tuple(without_strength(problem))
    idle = [name for name in scope.parameters if name not in scope.used]
    top.warn_of(idle, "Nothing uses these parameters, so their values have no effect: {names}.")
    warn_of_implausible(top, problem)
    scope.notes += unchecked
    warn_of_unused(top, file, problem)
    return replace(problem, not_checked=(*problem.not_checked, *unchecked))


def _settings(table: DesignTable) -> Settings:
    with placed("design.code"):
        code = keyword(table.code, tuple(CODE_NAMES))
    with placed("design.method"):
        find_code(code, table.method)
    keys = {key: value for key, value in table if key in Settings.__dataclass_fields__}
    return replace(Settings(**keys), code=code)


def _structure(parts: Parts, problem: Problem) -> tuple[Problem, Junctions]:
    declared, groups = read_nodes(parts), Groups(parts)
    members = hand_on(parts, declared, read_members(parts, declared, groups))
    if declared and not members:
        raise InputError(
            'members: there are none. Join the nodes, as in 1 = { nodes = ["A", "B"], group = "chords" }.'
        )
    kept = groups.finish()
    junctions = join(parts, declared, members, kept)
    members = junctions.members
    nodes = used_nodes(declared, members, parts)
    if loose := {node for member in members.values() for node, _ in member.weight_to} - nodes.keys():
        raise InputError(
            f"weight_to: no member reaches {some(sorted(loose))}, so nothing carries the weight there."
        )
    supports, braced = read_supports(parts, declared, nodes), read_braced(parts, declared, nodes)
    problem = replace(problem, nodes=nodes, supports=supports, braced=braced, groups=kept, members=members)
    apart = [part.name or Message("at the top level") for part in parts if part.members]
    if nodes and len(apart) > 1:
        line = Message(
            "The parts {names} are analysed each on its own: bracing loaded by the strain of the chords, overturning, "
            "and the twisting of the whole are not checked.",
            names=some(apart),
        )
        problem = replace(problem, not_checked=(*problem.not_checked, line))
    return read_loads(parts, problem, declared, junctions), junctions


def _require_categories(problem: Problem) -> None:
    code = find_code(problem.settings.code, problem.settings.method)
    for category, name in {group.fatigue_category: name for name, group in problem.groups.items()}.items():
        with placed(f"groups.{name}.fatigue_category"):
            if category is not None:
                code.fatigue(category, problem.settings.fatigue_cycles)


def _require_content(problem: Problem) -> None:
    if not problem.members and not problem.joints:
        raise InputError("members: there are none. Give [members], a [template] or a joint on its own.")
    loads = (case.nodal or case.spans or case.self_weight or case.moving for case in problem.loads.values())
    if problem.nodes and not any(loads):
        raise InputError(
            "loads: there are none. Add a case such as [loads.D] with self_weight = true or nodal loads."
        )
