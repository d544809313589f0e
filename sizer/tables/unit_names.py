"""Units as they are typed in a header or a cell."""

import re
import unicodedata
from functools import cache, lru_cache

from sizer.units import FORCES, LENGTHS, MASSES, POWERS, STRESSES, Quantity

_SPELLINGS = {
    "m": ("meter", "metre", "meters", "metres"),
    "mm": ("milimeter", "millimeter", "millimetre"),
    "cm": ("sentimeter", "centimeter", "centimetre"),
    "in": ("inch", "inci", "inches"),
    "ft": ("feet", "foot"),
    "N": ("newton",),
    "kgf": ("kg",),  # under a force, engineers write a mass and mean its weight
    "tf": ("t", "ton", "tonf", "tonne", "tons"),
    "kip": ("kips", "k"),
    "lbf": ("lb", "lbs"),
    "t": ("ton", "tonne", "tons"),
    "lb": ("lbs",),
}
_SCALED = re.compile(r"(?:[x×] ?)?10(?:\^([0-9])|([²³⁴⁵⁶⁹])) ?(.+)")
_BY_WEIGHT = re.compile(r"(kg(?!f)|t(?!f|onf))")


@lru_cache(maxsize=1024)
def unit_factor(text: str, quantity: Quantity) -> float | None:
    """From `kN.m`, `kg/cm²` or `10^3 mm3` to N, mm and kg. None if it is no unit of this quantity."""
    if scaled := _SCALED.fullmatch(text.strip()):
        factor = _factors(quantity).get(_plain(scaled[3]))
        return factor and factor * 10.0 ** int(_plain(scaled[1] or scaled[2]))
    return _factors(quantity).get(_plain(text))


def is_unit(text: str) -> bool:
    return any(unit_factor(text, quantity) for quantity in POWERS)


def weight_note(text: str, quantity: Quantity) -> str | None:
    """What was understood where a force is given in a unit of mass."""
    named = _BY_WEIGHT.match(_plain(text))
    if not named or not {"force", "stress"} & POWERS[quantity].keys():
        return None
    return "kilogram-force (9.80665 N)" if named[1] == "kg" else "metric tonne-force (9.80665 kN)"


def _plain(text: str) -> str:
    return re.sub(r"[\s.·⋅*×^'′_-]", "", unicodedata.normalize("NFKC", text).casefold()).replace("per", "/")


def _spelled(table: dict[str, float]) -> dict[str, float]:
    return {word.lower(): size for name, size in table.items() for word in (name, *_SPELLINGS.get(name, ()))}


@cache
def _factors(quantity: Quantity) -> dict[str, float]:
    if quantity == "number":
        return {"%": 0.01}
    if quantity in ("stress", "pressure"):
        named = {"pa": 1e-6, "psf": STRESSES["psi"] / 144, "ksf": STRESSES["ksi"] / 144}
        return _products(FORCES, -2) | _spelled(STRESSES) | named
    powers = POWERS[quantity]
    lengths = powers.get("length", 0) + powers.get("section", 0)
    return _products(FORCES if "force" in powers else MASSES if "mass" in powers else {"": 1.0}, lengths)


def _products(leading: dict[str, float], power: int) -> dict[str, float]:
    if power == 0:
        return _spelled(leading)
    raised = str(abs(power)) if abs(power) > 1 else ""
    return {
        f"{name}{'/' if power < 0 else ''}{length}{raised}": size * length_size**power
        for name, size in _spelled(leading).items()
        for length, length_size in _spelled(LENGTHS).items()
    }
