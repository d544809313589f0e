"""Numbers as a report prints them, in the problem's units."""

from math import ceil, floor, isfinite, isnan, log10

from sizer.model.check import PASS_LIMIT, UNBOUNDED, finite
from sizer.units import POWERS, Quantity, Units

# A comma would be read as the decimal sign in Indonesia, so thousands are set apart by a narrow space.
_THOUSANDS = "\u202f"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float | None, digits: int = 4) -> str:
    """At least this many significant digits, without trailing zeros. What is not known is a dash."""
    if value is None or isnan(value):
        return "–"
    if not isfinite(value):
        return "∞" if value > 0 else "−∞"
    if abs(value) < 1e-12:
        return "0"
    power = floor(log10(abs(value)))
    if not -6 <= power < 8:
        return f"{number(value / 10**power, digits)}×10{str(power).translate(_RAISED)}"
    text = f"{value:{',' * (power > 3)}.{max(digits - 1 - power, 0)}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return text.replace(",", _THOUSANDS).replace("-", "−")


def figure(value: float | None, digits: int = 4) -> str:
    """At least this many significant digits, never an exponent, and no digit lost before the point."""
    if value is None:
        return ""
    whole = len(f"{abs(value):.0f}") if abs(value) >= 1 else 1
    return f"{value:,.{max(digits - whole, 0)}f}"


def spaced(value: float) -> str:
    """A sum of money on a page: never an exponent."""
    return figure(value).replace(",", _THOUSANDS)


def ratio(value: float) -> str:
    """A ratio that fails never prints as 1.000."""
    if finite(value) >= UNBOUNDED:
        return "∞"
    return f"{ceil(value * 1000) / 1000:.3f}" if PASS_LIMIT < value < 1.001 else f"{value:.3f}"


class Amounts:
    """Takes N, mm, MPa and kg."""

    def __init__(self, units: Units) -> None:
        self.unit: dict[Quantity, str] = {quantity: units.label(quantity) for quantity in POWERS}
        self._factor = units.factor

    def value(self, value: float, quantity: Quantity) -> float:
        return float(value) / self._factor(quantity)

    def bare(self, value: float | None, quantity: Quantity, digits: int = 4) -> str:
        return number(None if value is None else self.value(value, quantity), digits)

    def __call__(self, value: float, quantity: Quantity, digits: int = 4) -> str:
        return f"{self.bare(value, quantity, digits)} {self.unit[quantity]}".rstrip()
