"""Units as they are typed in a header or a cell."""

import re
import unicodedata
from functools import lru_cache

from sizer import units
from sizer.errors import InputError
from sizer.messages import Message
from sizer.units import POWERS, Quantity

_SCALED = re.compile(r"(?:[x×] ?)?10(?:\^([0-9])|([²³⁴⁵⁶⁹])) ?(.+)")
_KIP = re.compile(r"^k(?=$|/|ft|in)")
_UNIT = re.compile(units.UNIT, re.IGNORECASE)
_BY_WEIGHT = re.compile(r"(kg(?!f)|t(?!f|onf))")


@lru_cache(maxsize=1024)
def unit_factor(text: str, quantity: Quantity) -> float | None:
    """From `kN.m`, `kg/cm²` or `10^3 mm3` to N, mm and kg. None if it is no unit of this quantity."""
    if scaled := _SCALED.fullmatch(text.strip()):
        factor = _factor(scaled[3], quantity)
        return factor and factor * 10.0 ** int(_plain(scaled[1] or scaled[2]))
    return _factor(text, quantity)


@lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    return any(unit_factor(text, quantity) for quantity in POWERS)


def weight_note(text: str, quantity: Quantity) -> str | None:
    """What was understood where a force is given in a unit of mass."""
    named = _BY_WEIGHT.match(_plain(text))
    if not named or not {"force", "stress"} & POWERS[quantity].keys():
        return None
    is_kg = named[1] == "kg"
    return Message("kilogram-force (9.80665 N)") if is_kg else Message("metric tonne-force (9.80665 kN)")


def _plain(text: str) -> str:
    return re.sub(r"[\s.·⋅*×^'′_-]", "", unicodedata.normalize("NFKC", text).casefold()).replace("per", "/")


def _factor(text: str, quantity: Quantity) -> float | None:
    if quantity == "number":
        return 0.01 if text.strip() == "%" else None
    text = _KIP.sub("kip", _plain(text))
    # Every cell near a header comes here, and a refusal's spelling hint is slow.
    if not _UNIT.fullmatch(text):
        return None
    try:
        return units.unit_factor(text, quantity)
    except InputError:
        return None
