"""Mass, cost and carbon, as results and studies name and show them."""

from typing import NamedTuple

from sizer.model import Problem
from sizer.units import Units

_WORDS = {
    "mass": ("lightest", "lighter"),
    "cost": ("cheapest", "cheaper"),
    "carbon": ("lowest in carbon", "lower in carbon"),
}


class Measure(NamedTuple):
    key: str  # of a result, and of a study's column
    unit: str
    factor: float = 1.0  # divide by it on the way out
    illustrative: bool = False

    @property
    def best(self) -> str:
        return _WORDS[self.key][0]

    @property
    def better(self) -> str:
        return _WORDS[self.key][1]

    @property
    def bound(self) -> str:
        """A study's column, as is the next."""
        return "lower_bound" if self.key == "mass" else f"{self.key}_lower_bound"

    @property
    def gap(self) -> str:
        return "gap" if self.key == "mass" else f"{self.key}_gap"

    def with_unit(self, digits: str) -> str:
        return f"{self.unit} {digits}" if self.key == "cost" else f"{digits} {self.unit}"


def measure(problem: Problem, key: str = "", units: Units | None = None) -> Measure:
    """The objective, unless another is named. Carbon is in the unit of mass."""
    key, units = key or problem.settings.objective, units or problem.units
    if (tariff := problem.tariffs.get(key)) is None:
        return Measure("mass", units.mass, units.factor("mass"))
    if key == "cost":
        return Measure(key, tariff.unit, 1.0, bool(tariff.illustrative))
    return Measure(key, f"{units.mass}CO2e", units.factor("mass"), bool(tariff.illustrative))
