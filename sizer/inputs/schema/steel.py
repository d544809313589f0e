"""Materials, sections and catalogs."""

from typing import Annotated, Any

from pydantic import Field

from sizer.errors import InputError
from sizer.expressions import Scope, as_list
from sizer.inputs import limits
from sizer.inputs.fields import (
    Area,
    Clearance,
    Flag,
    KeyTable,
    Listed,
    Name,
    Raw,
    Read,
    Short,
    Size,
    Stress,
    Text,
    number,
    short,
    validate,
)

Inertia = Annotated[float, number("inertia", above=0)]
Modulus = Annotated[float, number("modulus", above=0)]


class MaterialTable(KeyTable):
    """A steel. What is given here overrides the grade's figures."""

    grade: Text | None = None
    """Such as BJ37, A36 or SS400."""
    E: Stress | None = None
    G: Stress | None = None
    fy: Stress | None = None
    fu: Stress | None = None
    density: Annotated[float, number("density", above=0)] | None = None
    allowable_tension: Stress | None = None
    allowable_compression: Raw = None
    """A stress, or an expression of A, r, L and E in the file's units."""


class SectionTable(KeyTable):
    """A designation, or a family and its dimensions, with any figures from a table; or an area and radii."""

    name: Name | None = None
    designation: Text | None = None
    family: Text | None = None
    h: Size | None = None
    b: Size | None = None
    c: Size | None = None
    d: Size | None = None
    t: Size | None = None
    tw: Size | None = None
    tf: Size | None = None
    r: Clearance | None = None
    """Root fillet, or a tube's outer corner radius."""
    b_bottom: Size | None = None
    tf_bottom: Size | None = None
    gap: Clearance | None = None
    inset: Clearance | None = None
    area: Area | None = None
    rx: Size | None = None
    ry: Size | None = None
    r_min: Size | None = None
    ix: Inertia | None = None
    iy: Inertia | None = None
    zx: Modulus | None = None
    zy: Modulus | None = None
    j: Inertia | None = None
    cw: Annotated[float, number("warping", least=0)] | None = None


def _section(given: Any) -> Any:
    if isinstance(given, dict):
        return given
    return {"area": given} if isinstance(given, int | float) else {"designation": given}


SectionEntry = Annotated[SectionTable, Short(_section, ("string", "number"))]


class _Steps(KeyTable):
    min: Raw
    max: Raw
    step: Raw


def _series(kind: Read) -> Read:
    """One number, a list, or { min, max, step }."""

    def read(given: Any, scope: Scope) -> list[float]:
        if not isinstance(given, dict):
            return [kind.function(one, scope) for one in as_list(given)]
        least, most, step = (kind.function(one, scope) for _, one in validate(_Steps, given, scope))
        if step <= 0 or most < least:
            raise InputError("`step` must be more than 0, and `max` at least `min`.")
        limits.within((most - least) / step, limits.CANDIDATES, "steps", "step")
        return [float(f"{least + i * step:.12g}") for i in range(int((most - least) / step + 1e-9) + 1)]

    return Read(read, ("number", "string", "array", "object"))


Series = Annotated[list[float], _series(number("section", least=0))]


class FileTable(KeyTable):
    """A CSV file, or a sheet of an Excel workbook, by its path from the problem file."""

    file: Text
    sheet: Text | None = None


Files = Annotated[list[Annotated[FileTable, short("file", "string")]], Listed]


class CatalogTable(KeyTable):
    """The user's own sections: listed, read from a file, or generated as every combination of dimensions."""

    areas: Annotated[list[float], _series(number("area", above=0))] = Field(default_factory=list)
    sections: Annotated[list[SectionEntry], Listed] = Field(default_factory=list)
    file: Text | None = None
    sheet: Text | None = None
    family: Text | None = None
    """Of the generated sections. Each dimension is a number, a list or { min, max, step }."""
    h: Series | None = None
    b: Series | None = None
    c: Series | None = None
    d: Series | None = None
    t: Series | None = None
    tw: Series | None = None
    tf: Series | None = None
    plates: Series | None = None
    """Stocked thicknesses, for each of tw, tf and t that has no list of its own."""
    b_bottom: Series | None = None
    tf_bottom: Series | None = None
    inset: Series | None = None
    gap: Series | None = None
    part: Annotated[list[Text], Listed] | None = None
    """Of a pair: designations or patterns."""
    width: Series | None = None
    """Of a pair, overall."""
    toes_in: Flag | None = None
    short_legs: Flag | None = None
