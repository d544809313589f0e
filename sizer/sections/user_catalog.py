"""The user's own catalog, from CSV or Excel."""

from dataclasses import replace
from math import isclose
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sizer.errors import InputError
from sizer.messages import Message
from sizer.sections.build import renamed
from sizer.sections.designation import plain, split_prefix
from sizer.sections.families.channel import LippedChannelError
from sizer.sections.families.registry import FAMILIES
from sizer.sections.find import build_section, family_code, find_section
from sizer.sections.overrides import PROPERTIES, general_section, with_properties
from sizer.sections.pairs import PAIRS
from sizer.sections.section import Section, noted
from sizer.sections.shipped import rows_by_size
from sizer.units import LENGTHS, Quantity, Units

if TYPE_CHECKING:
    from sizer.tables import Column

_QUANTITIES: dict[int, Quantity] = {1: "section", 2: "area", 3: "modulus", 4: "inertia", 6: "warping"}
_ALIASES = {
    "name": ("section", "designation", "profile", "profil", "shape", "penampang"),
    "family": ("type", "jenis", "tipe"),
    "h": ("depth", "height", "tinggi"),
    "b": ("bf", "lebar"),
    "d": ("diameter", "od"),
    "t": ("thickness", "tebal"),
    "tw": ("t1",),
    "tf": ("t2",),
    "r": ("r1", "root", "ro"),
    "toe": ("r2",),
    "slope": ("slope pct", "slope %"),
    "area": ("a", "ag"),
    "ix": ("ixx",),
    "iy": ("iyy",),
    "iv": ("imin",),
    "r_min": ("rv", "rz"),
    "j": ("it",),
    "cw": ("iw",),
}
_CENTROID = Message("A catalog's column c is read only for a π, as its foot; a centroid is always computed.")
_DIMENSIONS = tuple(
    dict.fromkeys(key for family in FAMILIES.values() for key in family.dimensions + family.options)
)


def _columns() -> list["Column"]:
    from sizer.tables import Column

    kinds: dict[str, Any] = {"name": "name", "family": "text"}
    kinds |= dict.fromkeys((*_DIMENSIONS, "width"), "section") | {"slope": "number", "toes_in": "flag"}
    # Tables measure the centroid from different faces, so it is always computed.
    kinds |= {key: _QUANTITIES[power] for key, power in PROPERTIES.items() if key not in ("cx", "cy")}
    return [Column(key, kind, _ALIASES.get(key, ())) for key, kind in kinds.items()]


def read_catalog(
    path: str | Path,
    sheet: str | None = None,
    length_factor: float = 1.0,
    warnings: list[str] | None = None,
    data: bytes | None = None,
) -> tuple[Section, ...]:
    """One section to a row. `length_factor` is the mm in the unit of a column whose header names none.

    What the file has that is not read is added to `warnings`, or else to each section's note.
    With `data`, the file's content, `path` only names it.
    """
    from sizer.tables import read_bytes, read_table

    unit = next((unit for unit, factor in LENGTHS.items() if isclose(factor, length_factor)), None)
    if unit is None:
        raise InputError(f"{path}: no unit of length is {length_factor:g} mm long.")
    content = read_bytes(Path(path)) if data is None else data
    table = read_table(content, str(path), _columns(), units=Units(section=unit), sheet=sheet)
    sections: dict[str, Section] = {}
    for row in table.rows:
        try:
            section = _section(dict(row))
            if section.name in sections:
                raise InputError(f"an earlier row is also named '{section.name}'. Rename or remove one.")
        except InputError as error:
            raise error.at(row.place()) from None
        sections[section.name] = section
    if not sections:
        raise InputError(f"{table.place}: it lists no section.")
    if warnings is not None:
        warnings += table.warnings
    elif table.warnings:
        return tuple(noted(s, s.note, *table.warnings) for s in sections.values())
    return tuple(sections.values())


def _section(cells: dict[str, Any]) -> Section:
    """From its dimensions, or else from its name as a designation, or else from its figures alone."""
    name, family = cells.pop("name", None), cells.pop("family", "")
    figures = {key: cells.pop(key) for key in PROPERTIES if key in cells}
    if not name and not cells:
        raise InputError("it needs a name, or a family and dimensions.")
    if family.upper() == "GENERAL":
        shape = None
    elif cells:
        shape = _from_dimensions(family or _family_in(name), cells)
    else:
        shape = _designated(name, "area" in figures and not family)
    if shape is not None:
        return with_properties(renamed(shape, name), name, **figures)
    if not name or cells or "area" not in figures:
        raise InputError("a section without a family needs a name and an area, and takes no dimensions.")
    return general_section(name, **figures)


def _family_in(name: str | None) -> str:
    """The family that a name starts with."""
    text = plain(name or "")
    try:
        return family_code(text[:1] * text.startswith("2") + split_prefix(text.removeprefix("2"))[0])
    except LippedChannelError:
        raise
    except InputError:
        if listed := _designated(text, may_be_general=True):
            return listed.family
        raise InputError("its dimensions need a column `family`, with WF, C, L, RHS or the like.") from None


def _from_dimensions(family: str, cells: dict[str, Any]) -> Section:
    code = family_code(family)
    shape = FAMILIES[PAIRS.get(code, code)]
    # American tables call the depth d.
    if "d" in cells and "d" not in shape.dimensions and "h" not in cells:
        cells["h"] = cells.pop("d")
    if shape.code == "L" and "h" not in cells and "b" in cells:
        cells["h"] = cells["b"]
    if shape.code != "PI" and "c" in cells:
        del cells["c"]
        section = _from_dimensions(code, cells)
        return noted(section, section.note, _CENTROID)
    size = tuple(cells.get(key) for key in shape.dimensions)
    if code == "WF" and "r" not in cells and size not in rows_by_size(code):
        note = Message("A rolled shape whose table gives no root radius, r, is computed with no fillets.")
        return replace(build_section(code, r=0, **cells), note=note)
    return build_section(code, **cells)


def _designated(name: str, may_be_general: bool) -> Section | None:
    try:
        return find_section(name)
    except InputError as error:
        if not may_be_general or isinstance(error, LippedChannelError):
            raise
        return None
