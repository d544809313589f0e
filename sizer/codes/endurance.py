"""The stress ranges that a code allows at the details of a joint. Each detail's category is recalled."""

from dataclasses import dataclass, replace

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import in_turn, said
from sizer.codes.protocol import DesignCode
from sizer.errors import InputError
from sizer.model import Strength


@dataclass(frozen=True)
class FatigueDetails:
    """Where the codes' tables of details differ. The defaults are those of AISC 360-16 Table A-3.1."""

    thick_end: float = 13.0  # a part that ends in fillets along it is E, and E' if it is thicker
    thick_attachment: float = 20.0  # the same for a member that runs on, by the plate that is welded to it
    throat: str = "F"
    lagging: tuple[str, ...] = ()  # families that count U·A in place of their offset, and are E' when welded


@dataclass(frozen=True, eq=False)
class Endurance:
    """`ranges` are by category, for one number of cycles."""

    details: FatigueDetails
    ranges: dict[str, Strength]

    def bolted(self, gripped: bool, pretensioned: bool) -> Strength:
        """Table A-3.1, 2.1 to 2.3."""
        if gripped:
            return self._at("B", said("gross section at slip-critical bolts"))
        return self._at("B" if pretensioned else "D", said("net section at bolts in bearing"))

    def welded(self, thickness: Numbers, attachment: bool = False, lags: bool = False) -> Strength:
        """Table A-3.1, 4.1, and 7.1 for an attachment."""
        most = self.details.thick_attachment if attachment else self.details.thick_end
        thin, thick = (self._at(category, said("ends of fillet welds")) for category in ("E", "E'"))
        is_thick = np.greater(thickness, most) | lags
        value = np.where(is_thick, thick.value, thin.value)[()]
        return replace(thick if is_thick.all() else thin, value=value)

    def throat(self) -> Strength:
        """Table A-3.1, 8.2. A code of the user's that has no category F takes E, as AASHTO does."""
        category = self.details.throat if self.details.throat in self.ranges else "E"
        return self._at(category, said("weld's throat"))

    def cut_out(self) -> Strength:
        """Table A-3.1, 1.3 and 1.4. A code of the user's that has no category C takes D."""
        return self._at("C" if "C" in self.ranges else "D", said("net section at a hand hole"))

    def _at(self, category: str, detail: str) -> Strength:
        allowed = self.ranges[category]
        clause = in_turn(", ", allowed.against(0).clause, detail)
        return replace(allowed, clause=clause, quantity="stress", recalled=True)


def endurance(code: DesignCode, cycles: float | None) -> Endurance | None:
    """None where the code has no rule."""
    ranges = {}
    for category in ("B", "C", "D", "E", "E'", "F"):
        try:
            if allowed := code.fatigue(category, cycles):
                ranges[category] = allowed
        except InputError:
            continue
    if not ranges.keys() >= {"B", "D", "E", "E'"}:
        return None
    return Endurance(getattr(code.joints, "fatigue_details", FatigueDetails()), ranges)
