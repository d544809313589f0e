"""From a file or a dict to a `Problem`."""

import keyword
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from sizer.errors import InputError, placed, suggest
from sizer.expressions import Scope
from sizer.inputs import limits
from sizer.inputs.assembly import assemble
from sizer.inputs.document import Document, filled, lower_keys, own_key, parse, plain
from sizer.inputs.fields import TOP_KEYS, validate
from sizer.inputs.schema.content import UnitsTable
from sizer.inputs.schema.file import file_model
from sizer.inputs.sheets import Sheets
from sizer.inputs.source import Source, source_of
from sizer.model import Problem
from sizer.tables import decode, encoding_notes, read_bytes
from sizer.units import Units

FORMAT = 1


def load(
    source: str | os.PathLike[str] | Mapping[str, Any], parameters: Mapping[str, Any] | None = None
) -> Problem:
    """Read a problem from a TOML or JSON file, or a dict of the same shape. `parameters` override its own."""
    overrides = _overrides(parameters)
    if isinstance(source, Mapping):
        return read(Source(plain(source), Path.cwd(), overrides=overrides))
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a problem is a path or a dict, not {source!r:.60}.")
    if "\n" in str(source):
        raise InputError("a problem is a path or a dict. For TOML text, give `tomllib.loads(text)`.")
    path = Path(source)
    data = read_bytes(path)
    limits.within(len(data), limits.PROBLEM_BYTES, "bytes", str(path))
    with placed(str(path)):
        _require_problem_file(path)
        text = decode(data)
        document = plain(parse(text, path.suffix)) if not text.strip().startswith("null") else None
        if not isinstance(document, dict) or not document:
            raise InputError("this holds no problem. `sizer new` writes a file to start from.")
    problem = read(Source(document, path.absolute().parent, str(path), text, overrides))
    return replace(problem, warnings=(*encoding_notes(data, path.name), *problem.warnings))


def vary(problem: Problem, parameters: Mapping[str, Any]) -> Problem:
    """The same problem with other values of its parameters. No file is read again."""
    source = source_of(problem)
    varied = read(replace(source, overrides={**source.overrides, **_overrides(parameters)}))
    if isinstance(problem.settings.code, str):
        return varied
    return replace(varied, settings=replace(varied.settings, code=problem.settings.code))


def read(source: Source) -> Problem:
    with placed(source.name):
        document = lower_keys(dict(source.document))
        document.pop("$schema", None)  # for an editor
        _require_format(document)
        scope = _scope(document, source.overrides)
        document = {
            key: value if key == "parameters" else filled(value, scope, key)
            for key, value in document.items()
        }
        sheets = Sheets(source, scope)
        problem = assemble(validate(file_model(), _expanded(document, scope), scope), scope, sheets)
        values = {name: scope.value(name) for name in scope.parameters}
    labels = {
        name: scope.units.label(quantity)
        for name, quantity in scope.quantities.items()
        if quantity != "number" and not isinstance(values[name], str)
    }
    return replace(
        problem,
        warnings=tuple(dict.fromkeys(scope.notes)),
        source=replace(source, parameters=values, parameter_units=labels, tables=sheets.read),
    )


def _require_problem_file(path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix in (".csv", ".xlsx", ".xls"):
        raise InputError("this is a table, not a problem file. Name it under [tables] in a TOML file.")
    if suffix in (".s2k", ".$2k"):
        raise InputError("this is a SAP2000 model. `sizer import` turns it into a problem file.")


def _require_format(document: Document) -> None:
    """Before anything else, as a later format's keys would be called unknown."""
    given = document.pop("format", FORMAT)
    if isinstance(given, bool) or str(given).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        later = isinstance(given, int | float) and given > FORMAT
        mend = "The file needs a newer sizer." if later else f"Write format = {FORMAT}."
        raise InputError(f"format: this sizer reads format {FORMAT}, not {given!r:.40}. {mend}")


def _overrides(parameters: Mapping[str, Any] | None) -> dict[str, Any]:
    if parameters is not None and not isinstance(parameters, Mapping):
        raise InputError(f"parameters are a dict of names and values, not {parameters!r:.60}.")
    given = {name: "" if value is None else value for name, value in (parameters or {}).items()}
    return plain(given, "parameters")


def _scope(document: Document, overrides: Mapping[str, Any]) -> Scope:
    parameters = validate(dict[str, Any], document.get("parameters", {}), Scope(), "parameters")
    for name in overrides:
        if name not in parameters:
            raise InputError(
                f"'{name}' cannot be set, as it is not under [parameters]. {suggest(name, parameters)}"
            )
    parameters |= overrides
    for name, value in parameters.items():
        with placed(f"parameters.{name}"):
            _require_parameter(name, value)
    untyped = Scope(parameters=parameters)
    units = validate(UnitsTable, filled(document.get("units", {}), untyped, "units"), untyped, "units")
    return Scope(Units(**dict(units)), parameters, untyped.used)


def _require_parameter(name: str, value: Any) -> None:
    if not name.isidentifier() or keyword.iskeyword(name):
        raise InputError("a name takes letters, digits and _, and is no word such as `if` or `in`.")
    if isinstance(value, dict) or value == "":
        raise InputError("a parameter is a number, a text or a list.")
    if name in TOP_KEYS[2:] and isinstance(value, list):
        raise InputError(f"`{name}` belongs at the top of the file, above the first [table].")
    if isinstance(value, int | float) and not isinstance(value, bool):
        Scope().number(value)


def _expanded(document: Document, scope: Scope) -> Document:
    """With the nodes, members and groups that its templates stand for."""
    if isinstance(parts := document.get("parts"), dict):
        document["parts"] = {
            name: _without_template(part, scope, f"parts.{name}") for name, part in parts.items()
        }
    return _without_template(document, scope, "")


def _without_template(table: Any, scope: Scope, place: str) -> Any:
    if not isinstance(table, dict) or own_key(table, "template") not in table:
        return table
    from sizer.inputs.templates import expand

    with placed(place):
        return expand(lower_keys(table), scope)
