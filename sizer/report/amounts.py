"""Numbers as a report prints them, in the problem's units."""

from math import floor, isfinite, isnan, log10

from sizer.evaluate.result.record import finite
from sizer.report.terminal import ratio_text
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


def ratio(value: float) -> str:
    return ratio_text(finite(value))


class Amounts:
    """Takes N, mm, MPa and kg."""

    def __init__(self, units: Units) -> None:
        self.unit: dict[Quantity, str] = {quantity: units.label(quantity) for quantity in POWERS}
        self._factor = {quantity: units.factor(quantity) for quantity in POWERS}

    def value(self, value: float, quantity: Quantity) -> float:
        return float(value) / self._factor[quantity]

    def bare(self, value: float | None, quantity: Quantity, digits: int = 4) -> str:
        return number(None if value is None else self.value(value, quantity), digits)

    def __call__(self, value: float, quantity: Quantity, digits: int = 4) -> str:
        return f"{self.bare(value, quantity, digits)} {self.unit[quantity]}".rstrip()
