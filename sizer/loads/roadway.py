"""Traffic across a deck: design lanes, multiple presence and the lever rule."""

from dataclasses import dataclass
from itertools import accumulate
from math import inf


@dataclass(frozen=True)
class Roadway:
    """Between kerbs, in mm. With a finite `spacing` of the trusses, the lever rule gives one truss's part."""

    width: float
    kerb: float = 0.0  # from this truss to the nearer kerb; negative where the deck overhangs it
    spacing: float = inf

    def loaded_width(self, full_width: float = inf) -> float:
        """The width that a load per width acts on. Beyond `full_width` it counts half."""
        return (self._strip(self.width) + self._strip(min(self.width, full_width))) / 2

    def loaded_lanes(self, lanes: int, lane: float, centre: float, presence: tuple[float, ...]) -> float:
        """The worst number of loaded lanes, times its multiple presence factor (AASHTO LRFD 3.6.1.1.2).

        The lanes start at the nearer kerb, each with its vehicle `centre` from its nearer edge.
        """
        lane = min(lane, self.width / lanes)
        shares = accumulate(self._lever(number * lane + min(centre, lane / 2)) for number in range(lanes))
        return max(share * presence[min(number, len(presence) - 1)] for number, share in enumerate(shares))

    def _lever(self, from_kerb: float) -> float:
        return 1 - (self.kerb + from_kerb) / self.spacing

    def _strip(self, width: float) -> float:
        adverse = min(width, self.spacing - self.kerb)
        return adverse * self._lever(adverse / 2)
