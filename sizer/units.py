"""Conversion at the edges. Inside, every number is a plain float in N, mm, MPa and kg."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import isclose, prod
from typing import Literal, NamedTuple

from sizer.errors import InputError, suggest

GRAVITY = 9.80665  # N per kg

_POUND = 0.45359237
_LBF = _POUND * GRAVITY

LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
FORCES = {"N": 1.0, "kN": 1e3, "MN": 1e6, "kgf": GRAVITY, "tf": 1e3 * GRAVITY, "kip": 1e3 * _LBF, "lbf": _LBF}
STRESSES = {
    "MPa": 1.0,
    "N/mm2": 1.0,
    "GPa": 1e3,
    "kPa": 1e-3,
    "kgf/cm2": GRAVITY / 100,
    "ksi": 1e3 * _LBF / 25.4**2,
    "psi": _LBF / 25.4**2,
}
MASSES = {"kg": 1.0, "t": 1e3, "lb": _POUND}

Quantity = Literal[
    "number",
    "length",
    "force",
    "section",
    "stress",
    "mass",
    "area",
    "modulus",
    "inertia",
    "warping",
    "moment",
    "line_load",
    "pressure",
    "density",
    "mass_per_length",
]

# Each quantity as powers of the five units that a file names.
POWERS: dict[Quantity, dict[str, int]] = {
    "number": {},
    "length": {"length": 1},
    "force": {"force": 1},
    "section": {"section": 1},
    "stress": {"stress": 1},
    "mass": {"mass": 1},
    "area": {"section": 2},
    "modulus": {"section": 3},
    "inertia": {"section": 4},
    "warping": {"section": 6},
    "moment": {"force": 1, "length": 1},
    "line_load": {"force": 1, "length": -1},
    "pressure": {"force": 1, "length": -2},
    "density": {"mass": 1, "length": -3},
    "mass_per_length": {"mass": 1, "length": -1},
}

TABLES = {"length": LENGTHS, "force": FORCES, "section": LENGTHS, "stress": STRESSES, "mass": MASSES}


@dataclass(frozen=True)
class Units:
    """What bare numbers mean, in a problem file and in its result."""

    length: str = "m"
    force: str = "kN"
    section: str = "mm"
    stress: str = "MPa"
    mass: str = "kg"

    def factor(self, quantity: Quantity) -> float:
        """Multiply by this on the way in, and divide by it on the way out."""
        return self._factors[quantity]

    @cached_property
    def _factors(self) -> dict[Quantity, float]:
        sizes = {base: table[getattr(self, base)] for base, table in TABLES.items()}
        return {
            quantity: prod((sizes[base] ** power for base, power in powers.items()), start=1.0)
            for quantity, powers in POWERS.items()
        }

    def label(self, quantity: Quantity) -> str:
        """The unit as it is printed, such as `kN·m` or `mm²`."""
        raised = {1: "", 2: "²", 3: "³", 4: "⁴", 6: "⁶"}
        powers = POWERS[quantity].items()
        above = "·".join(getattr(self, base) + raised[power] for base, power in powers if power > 0)
        below = "".join(f"/{getattr(self, base)}{raised[-power]}" for base, power in powers if power < 0)
        return above + below

    def shown(self, value: float, quantity: Quantity, digits: int = 6) -> str:
        """With its unit, for a sentence."""
        return f"{value / self.factor(quantity):.{digits}g} {self.label(quantity)}"


class Kind(NamedTuple):
    """A unit's powers of force, length and mass."""

    force: float = 0
    length: float = 0
    mass: float = 0


def kind_of(quantity: Quantity) -> Kind:
    power = POWERS[quantity].get
    stress = power("stress", 0)
    length = power("length", 0) + power("section", 0) - 2 * stress
    return Kind(power("force", 0) + stress, length, power("mass", 0))


_SPELLINGS = {
    "m": ("meter", "meters", "metre", "metres"),
    "mm": ("milimeter", "millimeter", "millimetre"),
    "cm": ("sentimeter", "centimeter", "centimetre"),
    "in": ("inch", "inci", "inches"),
    "ft": ("foot", "feet"),
    "n": ("newton",),
    "kip": ("kips",),
    "tf": ("tonf",),
    "t": ("ton", "tons", "tonne", "tonnes"),
    "lb": ("lbs",),
}
_ATOMS = {
    name.lower(): (factor, kind)
    for table, kind in (
        (LENGTHS, Kind(length=1)),
        (FORCES, Kind(force=1)),
        (MASSES, Kind(mass=1)),
        (STRESSES | {"Pa": 1e-6, "psf": _LBF / 304.8**2, "ksf": 1e3 * _LBF / 304.8**2}, Kind(1, -2)),
        ({"klf": 1e3 * _LBF / 304.8, "plf": _LBF / 304.8}, Kind(1, -1)),
    )
    for name, factor in table.items()
    if "/" not in name
}
_ATOMS |= {other: _ATOMS[name] for name, others in _SPELLINGS.items() for other in others}

_LONGEST_FIRST = sorted(_ATOMS, key=len, reverse=True)
_LENGTH = "|".join(name for name in _LONGEST_FIRST if _ATOMS[name][1] == Kind(length=1))
_POWER = r"(?:\^|\*\*)?[2346]|[²³⁴⁶]"
# Such as mm², kN·m, kip-ft, kg/m3 and kNm/rad.
UNIT = (
    rf"(?P<atom>{'|'.join(_LONGEST_FIRST)})(?P<power>{_POWER})?"
    rf"(?:[·.* -]?(?P<times>{_LENGTH}))?(?:\s*/\s*(?:(?P<per>{_LENGTH})(?P<per_power>{_POWER})?'?|rad))?"
)
_WHOLE_UNIT = re.compile(UNIT, re.IGNORECASE)


def read_unit(text: str) -> tuple[float, Kind]:
    """A unit in any letter case, as its factor to N, mm and kg. A ton is 1000 kg."""
    found = _WHOLE_UNIT.fullmatch(text.strip())
    # Only a force or a weight is multiplied by a length: `min` is not m·in.
    if not found or (found["times"] and _ATOMS[found["atom"].lower()][1].length):
        hint = suggest(text, LENGTHS | FORCES | STRESSES | MASSES)
        raise InputError(f"'{text}' is not a known unit. {hint}")
    factor, kind = _ATOMS[found["atom"].lower()]
    power = _power(found["power"])
    factor, length = factor**power, kind.length * power
    for unit, raised in ((found["times"], 1), (found["per"], -_power(found["per_power"]))):
        if unit:
            size = _ATOMS[unit.lower()][0] ** abs(raised)
            factor, length = factor * size if raised > 0 else factor / size, length + raised
    return factor, Kind(kind.force * power, length, kind.mass * power)


def _power(text: str | None) -> int:
    return unicodedata.digit(text[-1]) if text else 1


def is_weight(given: Kind, wanted: Kind) -> bool:
    """Whether a mass stands for its weight, as in kg/cm² for kgf/cm²."""
    return (given.force, given.mass, wanted.force, wanted.mass) == (0, 1, 1, 0)


def unit_factor(text: str, quantity: Quantity) -> float:
    """The factor from this unit to ours, if it measures this quantity. kg and t serve as kgf and tf."""
    factor, kind = read_unit(text)
    wanted = kind_of(quantity)
    if is_weight(kind, wanted):
        factor, kind = factor * GRAVITY, Kind(1, kind.length)
    if kind != wanted:
        raise InputError(f"'{text}' is the wrong kind of unit here: {describe(quantity)} is wanted.")
    return factor


def describe(quantity: Quantity) -> str:
    """For a message, such as `a line load, as in kN/m,`."""
    if quantity == "number":
        return "a plain number"
    name = {"section": "length", "warping": "warping constant"}.get(quantity, quantity.replace("_", " "))
    return f"{'an' if name[0] in 'ai' else 'a'} {name}, as in {Units().label(quantity)},"


def unit_name(text: str, base: Quantity) -> str:
    """Our own spelling of one of the five units that a file names."""
    table = TABLES[base]
    same = []
    with suppress(InputError):
        same = [name for name, size in table.items() if isclose(size, unit_factor(text, base))]
    if not same:
        raise InputError(f"'{text}' is not a unit for {base}. Use one of {', '.join(table)}.")
    return next((name for name in same if name.lower() == text.strip().lower()), same[0])
