"""Conversion at the edges. Inside, every number is a plain float in N, mm, MPa and kg."""

from dataclasses import dataclass
from typing import Literal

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
        factor = 1.0
        for base, power in POWERS[quantity].items():
            factor *= TABLES[base][getattr(self, base)] ** power
        return factor

    def label(self, quantity: Quantity) -> str:
        """The unit as it is printed, such as `kN·m` or `mm²`."""
        raised = {1: "", 2: "²", 3: "³", 4: "⁴", 6: "⁶"}
        powers = POWERS[quantity].items()
        above = "·".join(getattr(self, base) + raised[power] for base, power in powers if power > 0)
        below = "".join(f"/{getattr(self, base)}{raised[-power]}" for base, power in powers if power < 0)
        return above + below
