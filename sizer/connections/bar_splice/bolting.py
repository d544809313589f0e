"""The bolted splices on offer for one section, wherever they stand. Groups that are made alike share them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from sizer.connections.bar_splice.joint import (
    LEAST_AREA,
    BoltedSplice,
    HoledMember,
    cover_area,
    filler_of,
    room_for,
    section_checks,
    worst_check,
)
from sizer.connections.bar_splice.loads import SpliceLoads
from sizer.connections.bar_splice.making import Making
from sizer.connections.gusset.covers import Cover, CoverLoads
from sizer.model import PASS_LIMIT
from sizer.sections import Section


class _Arrangement:
    """One diameter in one set of elements. `plates` has each element's covers, from the thinnest that will do."""

    def __init__(self, section: Section, plates: Sequence[Sequence[Cover]]) -> None:
        self.plates, self.member = plates, HoledMember(section, tuple(own[0] for own in plates))


class CoverOffer:
    """A `bolt` of 0 is any diameter."""

    def __init__(self, making: Making, section: Section) -> None:
        self.making, self.section = making, section
        self._arranged: dict[float, list[_Arrangement]] = {}
        self._prices: dict[tuple[int, int], float] = {}

    @cached_property
    def fits(self) -> bool:
        return any(map(self._arrangements, self.making.joint.fastening.diameters))

    @cached_property
    def has_too_many_holes(self) -> bool:
        """For a tie, by the code's cap, whatever the diameter."""
        limits = (each.member.hole_limit for each in self._on_offer(0.0))
        return all(limit and limit.ratio > PASS_LIMIT for limit in limits)

    @cached_property
    def is_matched(self) -> bool:
        """Whether the thickest plates yield no sooner than their elements."""
        thickest = ([own[-1] for own in each.plates] for each in self._on_offer(0.0))
        return any(
            all(
                cover_area(each) * each.plate_steel.fy >= each.element.area * each.steel.fy for each in covers
            )
            for covers in thickest
        )

    def cheapest(self, loads: SpliceLoads, bolt: float, reach: float) -> tuple[float, BoltedSplice] | None:
        """With its price. No cover runs farther than `reach` from the middle."""
        found = filter(None, (self._bolted(each, loads, reach) for each in self._on_offer(bolt)))
        return min(found, key=lambda each: each[0], default=None)

    def nearest(self, loads: SpliceLoads, bolt: float) -> BoltedSplice | None:
        found = []
        for each in self._on_offer(bolt):
            covers = tuple(own[-1] for own in each.plates)
            rows = (cover.shortest(filler_of(cover, self.section), loads.on_covers)[0] for cover in covers)
            found.append(BoltedSplice(HoledMember(self.section, covers), tuple(map(int, rows))))
        return min(found, key=lambda splice: worst_check(splice, loads).ratio, default=None)

    def _on_offer(self, bolt: float) -> list[_Arrangement]:
        how = self.making.joint.fastening
        return [
            each for d in ([how.nearest(bolt)] if bolt else how.diameters) for each in self._arrangements(d)
        ]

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

    def _bolted(
        self, arrangement: _Arrangement, loads: SpliceLoads, reach: float
    ) -> tuple[float, BoltedSplice] | None:
        if any(check.ratio > PASS_LIMIT for check in section_checks(arrangement.member, loads)):
            return None
        chosen = []
        for covers in arrangement.plates:
            if not (best := self._cheapest_cover(covers, loads.on_covers, reach)):
                return None
            chosen.append(best)
        prices, covers, rows = zip(*chosen, strict=True)
        return 2 * sum(prices), BoltedSplice(HoledMember(self.section, tuple(covers)), rows)

    def _cheapest_cover(
        self, covers: Sequence[Cover], loads: CoverLoads, reach: float
    ) -> tuple[float, Cover, int] | None:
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
            if passes and cover.length(extent) <= reach:
                price = self._price(cover, int(extent))
                best = best if best and best[0] <= price else (price, cover, int(extent))
        return best

    def _price(self, cover: Cover, rows: int) -> float:
        if (key := (id(cover), rows)) not in self._prices:
            pieces = cover.pieces(rows, filler_of(cover, self.section))
            self._prices[key] = float(sum(map(self.making.setting.problem.prices.of, pieces)))
        return self._prices[key]
