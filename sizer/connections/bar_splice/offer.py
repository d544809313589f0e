"""The splices on offer for one section, and the cheapest of them under some loads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from math import inf

from sizer.connections.bar_splice.joint import (
    LEAST_AREA,
    BarSplice,
    BoltedSplice,
    ButtWeld,
    Drilled,
    cover_area,
    filler_of,
    room_for,
)
from sizer.connections.bar_splice.loads import SpliceLoads
from sizer.connections.bar_splice.making import Making
from sizer.connections.bar_splice.places import SplicePlace, size_of
from sizer.connections.gusset.covers import Cover, CoverLoads
from sizer.model import PASS_LIMIT, Check
from sizer.sections import Section

_FOR_COVERS = 2 / 3  # of the distance to the nearest node. The rest is the gusset's
_LEAST_ROOM = 250.0, 3.0  # from a node to a bolted splice: this much, and so many depths


def section_checks(member: Drilled | BarSplice, loads: SpliceLoads) -> Iterator[Check]:
    """Of the member itself, with fatigue as a range of force."""
    yield from member.checks(loads) if isinstance(member, Drilled) else member.member_checks(loads)
    if loads.cycle.force and (detail := member.detail(loads.slip.force > 0)):
        yield loads.cycle.on(detail.strength("fatigue"))


def worst_check(splice: BarSplice, loads: SpliceLoads) -> Check:
    checks = (*splice.checks(loads), *section_checks(splice, loads))
    return max(checks, key=lambda check: check.ratio, default=Check("", "", "", 0.0, 0.0))


class _Arrangement:
    """One diameter in one set of elements. `plates` has each element's covers, from the thinnest that will do."""

    def __init__(self, section: Section, plates: Sequence[Sequence[Cover]]) -> None:
        self.plates, self.member = plates, Drilled(section, tuple(own[0] for own in plates))


class SpliceOffer:
    """A section whose bolts fit is bolted, or fails: were a weld on offer too, it would win for being lighter."""

    def __init__(self, making: Making, section: Section, places: Sequence[SplicePlace]) -> None:
        self.making, self.section, self.places = making, section, places
        apart = (abs(one.at - other.at) / 2 for one, other in pairwise(places) if one.member == other.member)
        self.room = min((place.distance for place in places), default=inf)
        self._reach = min([_FOR_COVERS * self.room, *apart])
        self._arranged: dict[float, list[_Arrangement]] = {}
        self._prices: dict[tuple[int, int], float] = {}

    @cached_property
    def butt_weld(self) -> ButtWeld:
        return self.making.butt_weld(self.section)

    @cached_property
    def takes_bolts(self) -> bool:
        making = self.making
        if making.joint.fastening.welded or any(place.member in making.bent for place in self.places):
            return False
        roomy = self.room >= _LEAST_ROOM[0] + _LEAST_ROOM[1] * size_of(self.section)
        return roomy and any(map(self._arrangements, making.joint.fastening.diameters))

    @cached_property
    def may_be_welded(self) -> bool:
        """Where its bolts fail: if there is no other section to take, or the code allows a tie no such holes."""
        if not self.takes_bolts or len(self.making.group.candidates) < 2:
            return True
        limits = (each.member.hole_limit for each in self._on_offer(0.0))
        return all(limit and limit.ratio > PASS_LIMIT for limit in limits)

    def price(self, splice: BarSplice) -> float:
        """Of all of them, in the whole structure."""
        problem = self.making.setting.problem
        on_site = {place.on_site for place in self.places}
        each = {where: sum(map(problem.prices.of, splice.pieces(where))) for where in on_site}
        return float(sum(problem.members[place.member].count * each[place.on_site] for place in self.places))

    def cheapest(self, loads: SpliceLoads, bolt: float) -> BarSplice | None:
        """None where none passes."""
        if self.takes_bolts:
            found = filter(None, (self._bolted(each, loads) for each in self._on_offer(bolt)))
            if best := min(found, key=lambda each: each[0], default=None):
                return best[1]
        return self._welded(loads)

    def floor(self, loads: SpliceLoads) -> float:
        """Under these loads or any greater, with any diameter."""
        if self.making.joint.fastening.slip_critical == "reversal" and not loads.slip.force:
            loads = loads._replace(cycle=SpliceLoads().cycle)  # a reversal may yet bring a better detail
        found = filter(None, (self.cheapest(loads, 0.0), self._welded(loads)))
        return min(map(self.price, found), default=inf)

    def nearest(self, loads: SpliceLoads, bolt: float) -> BarSplice | None:
        """None where this diameter does not fit, although another would."""
        if not self.takes_bolts:
            return self.butt_weld
        found = []
        for each in self._on_offer(bolt):
            covers = tuple(own[-1] for own in each.plates)
            rows = (cover.shortest(filler_of(cover, self.section), loads.on_covers)[0] for cover in covers)
            found.append(BoltedSplice(Drilled(self.section, covers), tuple(map(int, rows))))
        return min(found, key=lambda splice: worst_check(splice, loads).ratio, default=None)

    def _welded(self, loads: SpliceLoads) -> ButtWeld | None:
        passes = self.may_be_welded and worst_check(self.butt_weld, loads).ratio <= PASS_LIMIT
        return self.butt_weld if passes else None

    def _on_offer(self, bolt: float) -> list[_Arrangement]:
        diameters = self.making.joint.fastening.diameters
        return [each for d in ([bolt] if bolt in diameters else diameters) for each in self._arrangements(d)]

    def _arrangements(self, diameter: float) -> list[_Arrangement]:
        if diameter not in self._arranged:
            found = []
            for covers in self.making.on_offer(self.section, diameter):
                plates = [self._plates(cover, covers[-1]) for cover in covers]
                found += [_Arrangement(self.section, plates)] if all(plates) else []
            self._arranged[diameter] = found
        return self._arranged[diameter]

    def _plates(self, cover: Cover, last: Cover) -> list[Cover]:
        """A gap takes the thickest plate that enters it."""
        element, most = cover.element, room_for(cover, last, self.section)
        stock = [each for each in self.making.stock if each <= most * PASS_LIMIT]
        stock = stock[-1:] if element.plies == 2 else stock
        least = LEAST_AREA * element.area / max(cover_area(replace(cover, thickness=1.0)), 1e-9)
        return [replace(cover, thickness=each) for each in stock if each >= least]

    def _bolted(self, arrangement: _Arrangement, loads: SpliceLoads) -> tuple[float, BoltedSplice] | None:
        """With the price of half of one."""
        if any(check.ratio > PASS_LIMIT for check in section_checks(arrangement.member, loads)):
            return None
        chosen = []
        for covers in arrangement.plates:
            if not (best := self._cheapest_cover(covers, loads.on_covers)):
                return None
            chosen.append(best)
        prices, covers, rows = zip(*chosen, strict=True)
        return sum(prices), BoltedSplice(Drilled(self.section, tuple(covers)), rows)

    def _cheapest_cover(self, covers: Sequence[Cover], loads: CoverLoads) -> tuple[float, Cover, int] | None:
        """A plate's strengths are worked out only if it might pass, and be cheaper with the fewest bolts."""
        fewest, thinnest = (
            self.making.fewest_rows(covers[0], loads),
            self.making.least_thickness(covers[0], loads),
        )
        best = None
        for cover in (each for each in covers if each.thickness >= thinnest):
            if best and self._price(cover, fewest) >= best[0]:
                break
            extent, passes = cover.shortest(filler_of(cover, self.section), loads)
            if passes and cover.length(extent) <= self._reach:
                price = self._price(cover, int(extent))
                best = best if best and best[0] <= price else (price, cover, int(extent))
        return best

    def _price(self, cover: Cover, rows: int) -> float:
        if (key := (id(cover), rows)) not in self._prices:
            pieces = cover.pieces(rows, filler_of(cover, self.section))
            self._prices[key] = float(sum(map(self.making.setting.problem.prices.of, pieces)))
        return self._prices[key]
