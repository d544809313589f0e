"""The priced bill of quantities (RAB): the design's cost by its lines, with tax, and rounded."""

from math import floor
from typing import NamedTuple

from sizer.evaluate.assessment import Assessment
from sizer.evaluate.result.costs import PricedLine, priced_lines
from sizer.model.tariffs import Cost, cost_of

RUPIAH = ("rp", "rp.", "idr", "rupiah")


class PricedBill(NamedTuple):
    tariff: Cost
    lines: list[PricedLine]

    @property
    def in_rupiah(self) -> bool:
        return self.tariff.unit.strip().lower() in RUPIAH

    @property
    def before_tax(self) -> float:
        return sum(line.amount for line in self.lines)

    @property
    def tax(self) -> float:
        return self.tariff.tax * self.before_tax

    @property
    def total(self) -> float:
        return self.before_tax + self.tax

    @property
    def zeros(self) -> int:
        """That the rounded total ends in."""
        return 3 if self.in_rupiah else 0

    @property
    def rounded(self) -> int:
        """Down, as is the custom."""
        return floor(round(self.total, 6) / 10**self.zeros) * 10**self.zeros


def priced_bill(found: Assessment) -> PricedBill:
    """By the problem's prices, or else by the shipped list."""
    own = found.structure.problem.tariffs.get("cost")
    tariff = own if isinstance(own, Cost) else cost_of({})
    return PricedBill(tariff, priced_lines(found, tariff))
