"""The `[prices]` table."""

import re
from collections.abc import Callable
from typing import Annotated, Any

from sizer.errors import InputError, placed
from sizer.expressions import Scope
from sizer.inputs.fields import KeyTable, Read, Text, number
from sizer.model.tariffs import ANY, PLATE
from sizer.sections.families.registry import FAMILIES, by_prefix
from sizer.sections.pairs import PAIRS

_PRICE = number(least=0)
_GROUPED = re.compile(r"(?:rp\.?\s*)?[1-9]\d{0,2}(?:[.,]\d{3})+", re.IGNORECASE)
_FAMILY_NAMES = (*FAMILIES, *PAIRS, "GENERAL", PLATE, ANY)
_AMERICAN = {"W": "WF", "WT": "T"}


def _price(given: Any, scope: Scope) -> float:
    if isinstance(given, str) and _GROUPED.fullmatch(given.strip()):
        raise InputError(f"write {given!r} as a bare number, with no currency and no mark between thousands.")
    return float(_PRICE.function(given, scope))


def _share(given: Any, scope: Scope) -> float:
    if (share := _PRICE.function(given, scope)) > 1:
        raise InputError(f"a share from 0 to 1 is wanted here, such as 0.05 for 5%, not {share:g}.")
    return float(share)


def _family(name: str, scope: Scope) -> str:
    code = name.strip().upper()
    if code in (PLATE.upper(), "PLAT", "PELAT"):
        return PLATE
    if code in (*PAIRS, "GENERAL"):
        return code
    if family := by_prefix(_AMERICAN.get(code, code)):
        return family.code
    raise InputError(f"'{name}' is no family of sections. Known: {', '.join(_FAMILY_NAMES)}.")


def _diameter(name: str, scope: Scope) -> float:
    """As M20, or as any size of a section."""
    metric = re.fullmatch(r"M\s*(\d+)", name.strip(), re.IGNORECASE)
    try:
        size = float(metric[1]) if metric else scope.number(name, "section")
    except InputError:
        size = 0.0
    if not 6 <= size <= 100:
        raise InputError(f"'{name}' is no diameter of a bolt. Write it as M20, or as \"3/4 in\".")
    return round(size, 3)


def _table(key_of: Callable[[str, Scope], str | float], value_of: Callable[[Any, Scope], float]) -> Read:
    """One figure for all, or a table in which "*" stands for the rest."""

    def read(given: Any, scope: Scope) -> dict[str | float, float]:
        if not isinstance(given, dict):
            return {ANY: value_of(given, scope)}
        if not given:
            raise InputError('the table is empty. Give a number, or entries such as "*" = 15000.')
        table: dict[str | float, float] = {}
        for name, value in given.items():
            if (key := ANY if str(name).strip() == ANY else key_of(str(name), scope)) in table:
                raise InputError(f"'{name}' is given twice, under two spellings.")
            with placed(str(name)):
                table[key] = value_of(value, scope)
        return table

    return Read(read, ("number", "string", "object"))


Price = Annotated[float, Read(_price, _PRICE.shapes)]
ByFamily = Annotated[dict[str, float], _table(_family, _price)]
ByDiameter = Annotated[dict[float | str, float], _table(_diameter, _price)]


class PricesTable(KeyTable):
    """In the file's units. What is left out comes from an illustrative list in rupiah."""

    currency: Text | None = None
    steel: ByFamily | None = None
    """For a unit of mass, or by family."""
    plate: Price | None = None
    """For a unit of mass. Unless given, as `steel`."""
    waste: Annotated[dict[str, float], _table(_family, _share)] | None = None
    """Bought beyond the net mass, as a share of it; or by family."""
    cut: Price | None = None
    """Each end of a profile."""
    plate_cutting: Price | None = None
    """For a unit of length, and of the plate's thickness."""
    drilling: Price | None = None
    """For a unit of the thickness that is drilled."""
    bolt: ByDiameter | None = None
    """Each, set in place; or by diameter."""
    anchor: ByDiameter | None = None
    weld: Price | None = None
    """For a unit of mass of weld metal, laid by hand."""
    seam: Price | None = None
    """The same along a built-up section, by machine."""
    handling: Price | None = None
    """Each profile and plate."""
    assembly: Price | None = None
    """For a unit of mass."""
    paint: Price | None = None
    """For a unit of length squared."""
    section: Price | None = None
    """For each different section."""
    plate_thickness: Price | None = None
    """For each different thickness of the joints' plates."""
    plate_shape: Price | None = None
    """For each different one of the joints' plates."""
    erection: Price | None = None
    """With transport, for a unit of mass."""
    tax: Annotated[float, Read(_share, _PRICE.shapes)] | None = None
    """A share, added in the bill of quantities alone."""
    carbon: Annotated[dict[str, float], _table(_family, number(least=0, most=100).function)] | None = None
    """kgCO2e for each kg bought, whatever the file's units; or by family."""
