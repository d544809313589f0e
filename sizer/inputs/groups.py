"""Groups, from their own tables, the patterns that match them and the rows of tables."""

from collections.abc import Iterable, Sequence
from typing import Any

from sizer.errors import InputError, suggest
from sizer.inputs.fields import said
from sizer.inputs.part import Part, Parts, is_pattern, matching
from sizer.inputs.schema.structure import Behaviour, EndPlatesTable, GroupTable
from sizer.model import EndPlates, Group
from sizer.sections import Section

_BEHAVIOUR = frozenset(Behaviour.model_fields)
_PLACED = ("material", "section", "candidates")
# The keys that a group takes as they are given.
_COPIED = (GroupTable.model_fields.keys() - _BEHAVIOUR) - {*_PLACED, "fatigue_category", "end_plates"}


class Groups:
    """A group is made when a member first names it."""

    def __init__(self, parts: Parts) -> None:
        self.top = parts[0]
        self.declared: dict[str, tuple[Part, str, dict[str, Any]]] = {}
        self.patterns: list[tuple[Part, str, dict[str, Any]]] = []
        self.made: dict[str, Group] = {}
        self.behaviour: dict[str, dict[str, Any]] = {}  # what each hands to its members
        self._matched: set[tuple[str, str]] = set()
        for part in parts:
            for name in (*part.content.groups, *part.row_groups):
                in_rows = _layer(part.row_groups.get(name), part.place("groups", name), ", ")
                in_file = _layer(part.content.groups.get(name), ".".join(part.keys("groups", name)), ".")
                keys = _layered([in_rows, in_file])
                if is_pattern(name):
                    self.patterns.append((part, name, keys))
                else:
                    self.declared[part.full(name)] = (part, name, keys)

    def find(self, part: Part, name: str, place: str, implied: bool) -> str:
        """The full name of a member's group: the part's own, a shared one, or one that a pattern makes."""
        full = next((full for full in (part.full(name), name) if full in self.declared), None)
        if full is None:
            full = part.full(name)
            if full not in self.made and not self._defaults(part, name):
                known = [known.removeprefix(part.full("")) for known in list(self.declared)[:5000]]
                cause = "`group` is missing." if implied else f"there is no group '{name}'."
                raise InputError(f"{place}: {cause} {suggest(name, known)}")
        if full not in self.made:
            self.made[full] = self._make(full, *self.declared.get(full, (part, name, {})))
        return full

    def finish(self) -> dict[str, Group]:
        """Those that have members, in the order of the file."""
        unused = [name for name in self.declared if name not in self.made]
        idle = [part.full(name) for part, name, _ in self.patterns if (part.name, name) not in self._matched]
        self.top.warn_of([*unused, *idle], "No member belongs to these groups, which are left out: {names}.")
        return {name: self.made[name] for name in self.declared if name in self.made} | self.made

    def _defaults(self, part: Part, name: str) -> list[dict[str, Any]]:
        found = []
        for owner, pattern, keys in self.patterns:
            names = [name, part.full(name)] if owner is self.top else [name] if owner is part else []
            if matching(pattern, names):
                self._matched.add((owner.name, pattern))
                found.append(keys)
        return found

    def _make(self, full: str, part: Part, name: str, own: dict[str, Any]) -> Group:
        keys = _layered([*self._defaults(part, name), own])
        place = part.place("groups", name)
        self.behaviour[full] = {key: keys[key] for key in keys.keys() & _BEHAVIOUR}
        wanted = tuple(keys.get("candidates", ()))
        if "section" not in keys and not wanted:
            raise InputError(
                f'{place}: give `section`, `candidates` or both, such as candidates = ["jis:WF"].'
            )
        if "stitches" in keys and "stitch_spacing" in keys:
            raise InputError(f"{place}: give `stitches` or `stitch_spacing`, not both.")
        places = {key: keys[f"{key} at"] for key in _PLACED if key in keys}
        category = keys.get("fatigue_category")
        return Group(
            full,
            part.materials.find(keys.get("material"), places.get("material", place)),
            part.catalogs.section(keys["section"], places["section"]) if "section" in keys else None,
            part.catalogs.candidates(wanted, places.get("candidates", place)),
            fatigue_category=category and category.upper().replace("′", "'").replace("’", "'"),
            end_plates=_end_plates(keys.get("end_plates"), place),
            **{key: keys[key] for key in _COPIED if key in keys},
        )


def candidate_lists(groups: Iterable[Group]) -> dict[int, tuple[Section, ...]]:
    """Each list once, by its `id`: thousands of groups may share one."""
    return {id(group.candidates): group.candidates for group in groups}


def _layer(table: GroupTable | None, place: str, separator: str) -> dict[str, Any]:
    """Its keys, and where those stand that are looked up later."""
    keys = said(table)
    return keys | {f"{key} at": f"{place}{separator}{key}" for key in _PLACED if key in keys}


def _layered(layers: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """A later layer's keys win, also inside `end_plates` and `buckling_length`."""
    keys: dict[str, Any] = {}
    for layer in layers:
        inner = keys.keys() & layer.keys() & {"end_plates", "buckling_length"}
        keys |= layer | {key: keys[key].model_copy(update=said(layer[key])) for key in inner}
    return keys


def _end_plates(table: EndPlatesTable | None, place: str) -> EndPlates | None:
    if table is None:
        return None
    if table.length is None or table.width is None:
        raise InputError(f"{place}.end_plates: give the plate's `length` and `width`.")
    if table.thickness is None and not table.candidates:
        raise InputError(f"{place}.end_plates: give `thickness`, `candidates` or both.")
    candidates = tuple(sorted(set(table.candidates)))
    return EndPlates(table.length, table.width, table.thickness, candidates, table.lap)
