"""The problem file again, with a design as today's."""

import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from sizer.errors import InputError
from sizer.expressions import Scope
from sizer.files import write_whole
from sizer.inputs.document import Document, filled, own_key, plain
from sizer.inputs.extensions import EXTENSIONS
from sizer.inputs.fields import written
from sizer.inputs.part import locate
from sizer.inputs.reader import read
from sizer.inputs.source import Source, source_of
from sizer.inputs.toml_text import Edit, Keys, apply, dumps, rewritten
from sizer.model import Design, Problem

# The tables whose keys are the user's names, in which letter case counts.
_NAMED = ("parts", "groups", "catalogs", "parameters", "nodes", "members", "ends", "bar_splices")


def save(problem: Problem, design: Design, path: str | os.PathLike[str]) -> None:
    """Write the problem with this design, so that checking the file checks the design. `.json` gives JSON."""
    source, target = source_of(problem), Path(path)
    if target.resolve() in (source.path(name).resolve() for name in source.tables):
        raise InputError(f"{target}: this is one of the problem's tables. Save under another name.")
    if not isinstance(problem.settings.code, str):
        raise InputError(f"{target}: a design code of your own cannot be written into a problem file.")
    document: Document = plain(source.document)
    moved = {name: _from(target.absolute().parent, source, name) for name in source.tables}
    wanted = [
        *((("parameters", name), _typed(value)) for name, value in source.overrides.items()),
        *_paths(source, moved),
        *_choices(problem, design),
        *(edit for module in EXTENSIONS for edit in module.write(problem, design)),
    ]
    edits = [_applied(document, keys, value) for keys, value in wanted]
    tables = {moved[name]: data for name, data in source.tables.items()}
    _require_same(read(Source(document, source.folder, str(target), tables=tables)), design, target)
    if target.suffix.lower() == ".json":
        text = json.dumps(document, indent=1, ensure_ascii=False) + "\n"
    elif source.text and not source.text.lstrip().startswith("{"):
        text = rewritten(source.text, edits, document)
    else:
        text = dumps({own_key(document, "format"): 1, **document})
    write_whole(target, text)


def _applied(document: Document, keys: Keys, value: Any) -> Edit:
    """Makes the change, under our keys as the user spelled them."""
    table: Any = document
    spelled: list[str] = []
    for key in keys:
        is_name = bool(spelled) and spelled[-1].lower() in _NAMED and key not in _NAMED
        spelled.append(key if is_name or not isinstance(table, dict) else own_key(table, key))
        table = table.get(spelled[-1]) if isinstance(table, dict) else None
    value = value if value is None else plain(value)
    apply(document, tuple(spelled), value)
    return tuple(spelled), value


def _typed(value: Any) -> Any:
    """A number that came as text from the command line is saved as a number."""
    try:
        number = json.loads(value)
    except (TypeError, ValueError, RecursionError):
        return value
    return number if isinstance(number, int | float) and abs(number) < 1e15 else value


def _from(folder: Path, source: Source, name: str) -> str:
    """A table's path as seen from another folder."""
    if Path(name).is_absolute() or folder.resolve() == source.folder.resolve():
        return name
    path = source.path(name).resolve()
    try:
        return Path(os.path.relpath(path, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


def _paths(source: Source, moved: Mapping[str, str]) -> Iterator[Edit]:
    scope = Scope(parameters=source.parameters)

    def renamed(entry: Any) -> Any:
        if isinstance(entry, list):
            return list(map(renamed, entry))
        if isinstance(entry, dict):
            return {key: renamed(value) if key.lower() == "file" else value for key, value in entry.items()}
        name = filled(entry, scope, "tables")
        if not isinstance(name, str):
            return renamed(name) if isinstance(name, list) else entry
        new = moved.get(name.strip(), name)
        return entry if new == name.strip() else new

    def inside(table: Mapping[str, Any], key: str) -> Mapping[str, Any]:
        return table.get(own_key(table, key), {})

    top = source.document
    places: list[tuple[Keys, Mapping[str, Any]]] = [(("tables",), inside(top, "tables"))]
    for name, part in inside(top, "parts").items():
        places.append((("parts", name, "tables"), inside(part, "tables")))
    for name, catalog in inside(top, "catalogs").items():
        places.append((("catalogs", name), {key: catalog[key] for key in catalog if key.lower() == "file"}))
    for keys, entries in places:
        for key, entry in entries.items():
            if (new := renamed(entry)) != entry:
                yield (*keys, key), new


def _choices(problem: Problem, design: Design) -> Iterator[Edit]:
    for name, choice in design.groups.items():
        if name not in problem.groups:
            raise InputError(f"the design has a group '{name}', which the problem has not.")
        group = problem.groups[name]
        part, local = locate(problem, name)
        keys = (*part, "groups", local)
        if group.section != choice.section:
            yield (*keys, "section"), choice.section.name
        if choice.stitches not in (None, group.stitches) and group.stitch_spacing is None:
            yield (*keys, "stitches"), choice.stitches
        if group.end_plates and choice.end_plate not in (None, group.end_plates.thickness):
            yield (*keys, "end_plates", "thickness"), written(choice.end_plate or 0, "section", problem.units)


def _require_same(saved: Problem, design: Design, target: Path) -> None:
    pairs = {
        (id(saved.groups[name].section), id(choice.section)): name for name, choice in design.groups.items()
    }
    for name in pairs.values():
        found, chosen = saved.groups[name].section, design.groups[name].section
        if found != chosen:
            raise InputError(
                f"{target}: the section '{chosen.name}' of group '{name}' would not read back the same. "
                "List it in a catalog of the file, under a name of its own."
            )
