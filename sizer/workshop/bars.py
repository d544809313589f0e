"""The bars to buy, and what is cut from each: first fit, longest first."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import ceil
from typing import NamedTuple

from sizer.connections.bar_splice.stock import TRIM
from sizer.workshop.profiles import MarkedProfile

KERF = 3.0
_ROUND_OFF = 1e-6


class CuttingPattern(NamedTuple):
    """`bars` bars that are cut alike. A piece that no bar holds has one to itself, of its own length."""

    bars: int
    length: float
    pieces: tuple[tuple[MarkedProfile, int], ...]

    @property
    def used(self) -> float:
        return sum(each.piece.length * count for each, count in self.pieces)

    @property
    def offcut(self) -> float:
        return max(self.length - TRIM - self.used - KERF * sum(count for _, count in self.pieces), 0.0)

    @property
    def is_untrimmed(self) -> bool:
        return self.used > self.length - TRIM + _ROUND_OFF

    @property
    def waste(self) -> float:
        """As a share of the bar: offcut, kerfs and trim."""
        return 1 - self.used / self.length

    @property
    def mass(self) -> float:
        """Of them all, as bought."""
        first = self.pieces[0][0]
        return self.bars * self.length * first.mass / first.piece.length


class BarOrder(NamedTuple):
    """All the bars of one section, steel and length."""

    section: str
    material: str
    length: float
    bars: int
    mass: float
    waste: float


def bar_orders(patterns: Iterable[CuttingPattern]) -> Iterator[BarOrder]:
    alike = defaultdict(list)
    for pattern in patterns:
        piece = pattern.pieces[0][0].piece
        alike[piece.section, piece.material, pattern.length].append(pattern)
    for key, cut in alike.items():
        bars = sum(each.bars for each in cut)
        waste = sum(each.bars * each.waste for each in cut) / bars
        yield BarOrder(*key, bars, sum(each.mass for each in cut), waste)


def cutting_patterns(profiles: Iterable[MarkedProfile]) -> list[CuttingPattern]:
    """A built-up is cut from sheets, and so has none."""
    by_stock = defaultdict(list)
    for each in profiles:
        if not each.strips and each.piece.length > 0 and each.count:
            by_stock[each.piece.section, each.piece.material, each.bar].append(each)
    return [pattern for (*_, bar), alike in by_stock.items() for pattern in _packed(alike, bar)]


def _packed(profiles: list[MarkedProfile], bar: float) -> Iterator[CuttingPattern]:
    """Filling one bar after another, each with the longest that still fit, gives the bars of first fit."""
    waiting = sorted(profiles, key=lambda each: -each.piece.length)[::-1]
    left = {each.mark: ceil(each.count - _ROUND_OFF) or 1 for each in waiting}
    while waiting and (longest := waiting[-1]).piece.length > bar - TRIM + _ROUND_OFF:
        yield CuttingPattern(left[waiting.pop().mark], max(longest.piece.length, bar), ((longest, 1),))
    needs = [each.piece.length + KERF for each in waiting]
    while waiting:
        # The last piece needs no kerf where it ends with the bar.
        room, place, taken = bar - TRIM + KERF + _ROUND_OFF, len(waiting), {}
        while (place := bisect_right(needs, room, hi=place) - 1) >= 0:
            taken[place] = min(left[waiting[place].mark], int(room // needs[place]))
            room -= taken[place] * needs[place]
        bars = min(left[waiting[place].mark] // count for place, count in taken.items())
        yield CuttingPattern(bars, bar, tuple((waiting[place], count) for place, count in taken.items()))
        for place, count in taken.items():
            left[waiting[place].mark] -= bars * count
            if not left[waiting[place].mark]:
                del waiting[place], needs[place]
