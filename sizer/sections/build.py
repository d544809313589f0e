"""A section from its family and dimensions."""

from dataclasses import replace
from numbers import Real
from typing import Any

from sizer.errors import InputError, suggest
from sizer.messages import substituted
from sizer.sections.families.registry import FAMILIES
from sizer.sections.family import Family
from sizer.sections.section import Section
from sizer.sections.shipped import rows_by_size

SMALLEST, LARGEST = 0.1, 20_000.0  # mm; beyond them the unit is mistaken


def checked_length(key: str, value: Any, may_be_zero: bool) -> float:
    """A dimension, rounded as its name prints it."""
    least = 0.0 if may_be_zero else SMALLEST
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= float(value) <= LARGEST:
        raise InputError(f"{key} must be from {least:g} to {LARGEST:g} mm, not {value!r}.")
    return round(float(value), 6) + 0.0


def check_keys(family: Family, keys: set[str]) -> None:
    known = family.dimensions + family.options
    if unknown := sorted(keys - set(known)):
        raise InputError(f"the family {family.code} has no '{unknown[0]}'. {suggest(unknown[0], known)}")
    missing = [key for key in family.dimensions if key not in keys and family.same.get(key) not in keys]
    if missing:
        raise InputError(
            f"the family {family.code} needs {', '.join(family.dimensions)}; {missing[0]} is missing."
        )


def single(family: Family, dimensions: dict[str, Any]) -> Section:
    """The catalog's row of this size, unless an option asks for another shape; or else the computed one."""
    check_keys(family, set(dimensions))
    lengths = {key: checked_length(key, value, key in family.options) for key, value in dimensions.items()}
    return from_checked(family, lengths)


def from_checked(family: Family, dimensions: dict[str, float]) -> Section:
    if family.same:
        twins = {key: dimensions[twin] for key, twin in family.same.items() if twin in dimensions}
        dimensions = twins | dimensions
    if family.code in ("SHS", "RHS"):
        family = FAMILIES["SHS" if dimensions["h"] == dimensions["b"] else "RHS"]
    if (rows := rows_by_size(family.code)) and len(dimensions) == len(family.dimensions):
        row = rows.get(tuple(dimensions[key] for key in family.dimensions))
        if row is not None:
            return row.section
    name = family.name(dimensions)
    try:
        return family.build(name, **dimensions)
    except InputError as error:
        raise error.at(name) from None


def renamed(section: Section, name: str | None) -> Section:
    if not name:
        return section
    return replace(section, name=name, note=substituted(section.note, section.name, name))
