"""The names that a template lends to the rest of the file: sets of nodes, and roles."""

from typing import Any

from sizer.errors import InputError
from sizer.expressions import Scope, as_list
from sizer.inputs.templates.layout import Skeleton
from sizer.messages import Message

_CHORDS = ("top", "bottom", "arch", "leg")
ROLES = (*_CHORDS, "end", "diagonal", "vertical", "strut", "hanger", "horizontal", "plan")

_LISTS_OF_NODES = ("nodes", "path", "braced")
_KEYED_BY_NODE = ("nodal", "supports")
_WITHOUT_SETS = ("members", "groups", "parameters", "catalogs", "materials", "tables", "parts")


def with_sets(document: dict[str, Any], sets: dict[str, list[str]], split_roles: set[str]) -> dict[str, Any]:
    """The file with `deck` and its like replaced by their nodes, and roles by their groups."""
    own = document.get("nodes")
    sets = {name: nodes for name, nodes in sets.items() if not (isinstance(own, dict) and name in own)}

    def nodes_of(name: Any) -> list[Any]:
        return sets.get(name.strip().lower(), [name]) if isinstance(name, str) else [name]

    def replaced(key: str, value: Any) -> Any:
        if key in _LISTS_OF_NODES and isinstance(value, str | list):
            listed = [node for name in as_list(value) for node in nodes_of(name)]
            return value if listed == as_list(value) else listed
        if key == "groups" and isinstance(value, str | list):
            return [
                f"{one}-*" if isinstance(one, str) and one in split_roles else one for one in as_list(value)
            ]
        if key in _KEYED_BY_NODE and isinstance(value, dict):
            return by_node(key, value)
        if isinstance(value, dict):
            return {inner: replaced(str(inner).lower(), item) for inner, item in value.items()}
        return [replaced("", item) for item in value] if isinstance(value, list) else value

    def by_node(key: str, table: dict[str, Any]) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        for name, value in table.items():
            for node in nodes_of(name):
                if node in entries:
                    raise InputError(
                        f"{key}.{name}: node '{node}' is given twice, once by the name of its set."
                    )
                entries[node] = value
        return entries

    return {key: value if key in _WITHOUT_SETS else replaced(key, value) for key, value in document.items()}


def with_roles(
    groups: dict[str, Any], layout: Skeleton, members: dict[str, Any], kind: str, scope: Scope
) -> dict[str, Any]:
    """`[groups.top]` serves all the groups of that role, and may stay when a type has no such members."""
    present = {bar.role for bar in layout.bars}
    named = {str(member.get("group")) for member in members.values() if isinstance(member, dict)}
    tables, by_role = {}, {}
    for name, table in groups.items():
        if name not in ROLES or name in named:
            tables[name] = table
        elif name not in present:
            scope.notes.append(
                Message(
                    "groups.{name} is not used, as type '{kind}' has no such members.", name=name, kind=kind
                )
            )
        elif f"{name}-*" in groups:
            raise InputError(f"groups.{name}: '{name}-*' names the same groups. Keep one of the two.")
        if name in present and f"{name}-1" in named:
            by_role[f"{name}-*"] = table
    return tables | by_role  # a later pattern overrides an earlier one, so a role overrides `*`
