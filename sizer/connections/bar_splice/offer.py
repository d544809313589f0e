"""The splices on offer for one section in one group, and the cheapest of them under some loads."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from math import inf

from sizer.connections.bar_splice.bolting import CoverOffer
from sizer.connections.bar_splice.joint import BarSplice, ButtWeld, worst_check
from sizer.connections.bar_splice.loads import SpliceLoads
from sizer.connections.bar_splice.making import Making
from sizer.connections.bar_splice.places import SplicePlace, size_of
from sizer.connections.forces import Load
from sizer.model import PASS_LIMIT

_FOR_COVERS = 2 / 3  # of the distance to the nearest node. The rest is the gusset's
_LEAST_ROOM = 250.0, 3.0  # from a node to a bolted splice: this much, and so many depths

Quote = tuple[
    float, BarSplice | None
]  # the price of all in the structure; infinite and None where none passes


class SpliceOffer:
    """A section whose bolts fit is bolted, or fails: were a weld on offer too, it would win for being lighter."""

    def __init__(
        self,
        making: Making,
        covers: CoverOffer,
        places: Sequence[SplicePlace],
        largest_matched: Callable[[], float],
    ) -> None:
        self._largest_matched = largest_matched
        self.making, self.covers, self.section, self.places = making, covers, covers.section, places
        apart = (abs(one.at - other.at) / 2 for one, other in pairwise(places) if one.member == other.member)
        self._room = min((place.distance for place in places), default=inf)
        self._reach = min([_FOR_COVERS * self._room, *apart])
        self._count = sum(making.setting.problem.members[place.member].count for place in places)

    def price(self, splice: BarSplice) -> float:
        """Of all of them, in the whole structure."""
        problem = self.making.setting.problem
        on_site = {place.on_site for place in self.places}
        each = {where: sum(map(problem.prices.of, splice.pieces(where))) for where in on_site}
        return float(sum(problem.members[place.member].count * each[place.on_site] for place in self.places))

    def cheapest(self, loads: SpliceLoads, bolt: float) -> Quote:
        if self._takes_bolts and (best := self.covers.cheapest(loads, bolt, self._reach)):
            return self._count * best[0], best[1]
        return self._welded(loads)

    def floor(self, loads: SpliceLoads) -> float:
        """Under these loads or any greater, with any diameter."""
        if self.making.joint.fastening.slip_critical == "reversal" and not loads.slip.force:
            loads = loads._replace(cycle=Load())  # a reversal may yet bring a better detail
        return min(self.cheapest(loads, 0.0)[0], self._welded(loads)[0])

    def nearest(self, loads: SpliceLoads, bolt: float) -> BarSplice | None:
        """None where this diameter does not fit, although another would."""
        return self.covers.nearest(loads, bolt) if self._takes_bolts else self._butt_weld[1]

    @cached_property
    def _takes_bolts(self) -> bool:
        making = self.making
        if making.joint.fastening.welded or any(place.member in making.bent for place in self.places):
            return False
        return self._room >= _LEAST_ROOM[0] + _LEAST_ROOM[1] * size_of(self.section) and self.covers.fits

    @cached_property
    def _butt_weld(self) -> tuple[float, ButtWeld]:
        weld = self.making.butt_weld(self.section)
        return self.price(weld), weld

    @cached_property
    def _may_be_welded(self) -> bool:
        """Where bolts fit and fail, only if no other section would mend that, or the code bars their holes."""
        if not self._takes_bolts or len(self.making.group.candidates) < 2 or self.covers.has_too_many_holes:
            return True
        too_thick = not (self.section.is_pair or self.covers.is_matched)
        return too_thick and self.section.area > self._largest_matched()

    def _welded(self, loads: SpliceLoads) -> Quote:
        passes = self._may_be_welded and worst_check(self._butt_weld[1], loads).ratio <= PASS_LIMIT
        return self._butt_weld if passes else (inf, None)
