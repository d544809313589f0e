"""From a file with a `[template]` to the plain tables that it stands for."""

from collections.abc import Callable
from math import dist
from typing import Any

from sizer.errors import InputError, placed
from sizer.expressions import Scope, as_list
from sizer.inputs.document import own_key
from sizer.inputs.fields import validate, written
from sizer.inputs.templates import bridges, roofs, space
from sizer.inputs.templates.grouping import group_names
from sizer.inputs.templates.keys import ROOFS, TemplateTable
from sizer.inputs.templates.layout import Skeleton
from sizer.inputs.templates.loading import patch_forces
from sizer.inputs.templates.naming import with_roles, with_sets
from sizer.messages import Message

_SHARED = {"type", "panels", "grouping", "zones", "loads"}
_PLANE = {"span", "depth", "spacing", "braced_every"}

# Each type's builder, and the keys that it reads.
_TYPES: dict[str, tuple[Callable[[TemplateTable], Skeleton], set[str]]] = {
    "warren": (bridges.warren, _PLANE | {"deck"}),
    "warren-verticals": (bridges.single_diagonals, _PLANE | {"deck"}),
    "pratt": (bridges.single_diagonals, _PLANE | {"deck"}),
    "howe": (bridges.single_diagonals, _PLANE | {"deck"}),
    "k": (bridges.k_truss, _PLANE | {"deck"}),
    "fink": (roofs.fink, _PLANE | {"pitch"}),
    "howe-roof": (roofs.howe_roof, _PLANE | {"pitch"}),
    "tied-arch": (bridges.tied_arch, _PLANE | {"rib_depth"}),
    "grid": (space.grid, {"span", "depth", "width", "panels_across", "columns"}),
    "tower": (space.tower, {"height", "width", "top_width"}),
}


def expand(document: dict[str, Any], scope: Scope) -> dict[str, Any]:
    """The file, or one part of it, with nodes, members, supports and loads in place of its template."""
    keys: TemplateTable = validate(TemplateTable, document["template"], scope, "template")
    layout = _lay_out(keys, scope)
    groups = group_names(layout, keys.grouping, keys.zones or 1)
    plain = {key: value for key, value in document.items() if key != "template"}
    plain = with_sets(plain, layout.node_sets(), {bar.role for bar in groups if groups[bar] != bar.role})
    plain["nodes"] = _nodes(layout, _table(plain, "nodes"), scope)
    members = {bar.name: {"nodes": [bar.start, bar.end], "group": groups[bar]} for bar in layout.bars}
    # The user's further members, and further keys on the template's.
    for name, own in _table(plain, "members").items():
        members[name] = members.get(name, {}) | own if isinstance(own, dict) else own
    plain["members"] = members
    plain["groups"] = with_roles(_table(plain, "groups"), layout, members, keys.type, scope)
    if "supports" not in plain and "supports" not in _table(plain, "tables"):
        plain["supports"] = layout.supports
    if keys.loads:
        plain["loads"] = _loads(keys, layout, _table(plain, "loads"), scope)
    if (braced := _braced(keys, layout, "braced" in plain, scope)) is not None:
        plain["braced"] = braced
    return plain


def _lay_out(keys: TemplateTable, scope: Scope) -> Skeleton:
    build, read = _TYPES[keys.type]
    if unread := sorted(keys.model_fields_set - read - _SHARED):
        raise InputError(
            f"template.{unread[0]}: type '{keys.type}' has no use for this. Its shape is set by: "
            f"panels, {', '.join(sorted(read))}."
        )
    if keys.grouping == "zone" and keys.zones is None:
        raise InputError("template: grouping 'zone' needs `zones`, the number of groups wanted.")
    if keys.grouping != "zone" and keys.zones is not None:
        scope.notes.append(Message("template.zones is not used, as `grouping` is not 'zone'."))
    if keys.spacing and all(load.per_area is None for case in keys.loads.values() for load in case):
        scope.notes.append(
            Message("template.spacing is not used, as no load of the template is given `per_area`.")
        )
    return build(keys)


def _table(document: dict[str, Any], key: str, place: str = "") -> dict[str, Any]:
    table = document.get(key, {})
    if not isinstance(table, dict):
        raise InputError(f"{place}{key}: a table of key = value is wanted here.")
    return table


def _nodes(layout: Skeleton, own: dict[str, Any], scope: Scope) -> dict[str, Any]:
    for name in own.keys() & layout.nodes.keys():
        raise InputError(f"nodes.{name}: the template has a node of this name. Give yours another.")
    return {name: [written(x, "length", scope.units) for x in at] for name, at in layout.nodes.items()} | own


def _loads(keys: TemplateTable, layout: Skeleton, own: dict[str, Any], scope: Scope) -> dict[str, Any]:
    """A plane truss's loads, but for a deck's, are line loads: they bend a chord with purlins between its nodes."""
    cases = dict(own)
    for name, loads in keys.loads.items():
        forces: dict[str, list[float]] = {}
        lines = []
        for number, load in enumerate(loads, start=1):
            with placed(f"template.loads.{name}[{number}]"):
                for patch, force in patch_forces(layout, load, keys.spacing):
                    if len(force) == 2 and load.on.lower() != "deck":
                        length = dist(*(layout.nodes[node] for node in patch.nodes))
                        spread = [written(part / length, "line_load", scope.units) for part in force]
                        lines.append({"nodes": list(patch.nodes), "load": spread})
                        continue
                    for node in patch.nodes:
                        before = forces.get(node, [0.0] * len(force))
                        forces[node] = [a + b / len(patch.nodes) for a, b in zip(before, force, strict=True)]
        case = _with_forces(_table(own, name, "loads."), forces, f"loads.{name}.", scope)
        key = own_key(case, "line")
        cases[name] = case | {key: [*as_list(case.get(key, [])), *lines]}
    return cases


def _with_forces(
    case: dict[str, Any], forces: dict[str, list[float]], place: str, scope: Scope
) -> dict[str, Any]:
    """The load case, with these forces added to its own nodal loads."""
    key = own_key(case, "nodal")
    nodal = dict(_table(case, key, place))
    for node, force in forces.items():
        moments: list[Any] = []
        if node in nodal:
            own = nodal[node]
            with placed(f"{place}nodal.{node}"):
                if not isinstance(own, list) or len(own) < len(force):
                    raise InputError(f"a list of {len(force)} forces is wanted here.")
                force = [part + scope.number(given, "force") for part, given in zip(force, own, strict=False)]
            moments = own[len(force) :]
        nodal[node] = [*(written(part, "force", scope.units) for part in force), *moments]
    return case | {key: nodal}


def _braced(keys: TemplateTable, layout: Skeleton, listed: bool, scope: Scope) -> list[str] | None:
    """None leaves it to the file. A node in the middle of the web is never taken as held."""
    every = keys.braced_every
    if listed and every:
        raise InputError("template.braced_every: the file also lists `braced`. Keep one of the two.")
    if listed or not (every or any(name.startswith("M") for name in layout.nodes)):
        return None
    if every is None:
        scope.notes.append(Message("Every node of both chords is assumed to be braced out of the plane."))
    braced = []
    for letter, step in (("T", every.top if every else 1), ("B", every.bottom if every else 1)):
        chord = [name for name in layout.nodes if name.startswith(letter)]
        # A roof's rafters start at a support, and so are counted from there.
        from_eave = letter == "T" and keys.type in ROOFS
        braced += chord[step - 1 :: step] if from_eave else [*chord[::step], chord[-1]]
    braced += [name for name in layout.nodes if name.startswith("A") and f"T{name[1:]}" in braced]
    return list(dict.fromkeys(braced))
