"""What its joints ask of a member whatever their layouts: at the least size in stock, and with no holes.

No joint asks less, so a search may pass over the sections that fail here.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import compress

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.joints.laps import Held, Laps
from sizer.evaluate.structure.batches import Batch
from sizer.model import PASS_LIMIT, Check


class HeldEnds:
    """The ends that joints hold, of a batch of members with sections."""

    def __init__(self, batch: Batch, ends: list[Held]) -> None:
        self.batch, self.ends = batch, ends
        self.lapped = [each for each in ends if each.hold.offset]
        self._lapped_pairs = np.array([each.pair for each in self.lapped], dtype=int)

    def least_ratios(self, laps: Laps, wanted: Mask | None = None) -> Array:
        """[pair]. Only the laps of the `wanted` pairs count, where that is given."""
        ratios, loads = np.zeros(len(self.batch.members)), laps.loads
        lapped = self.lapped if wanted is None else list(compress(self.lapped, wanted[self._lapped_pairs]))
        least = np.array([each.hold.stock[0] for each in lapped])
        pairs = np.array([each.pair for each in lapped], dtype=int)
        np.maximum.at(ratios, pairs, laps.ratios(self.batch, lapped, least))
        cycles = loads.ranges.max(axis=1, where=loads.fatigue & loads.applies, initial=0.0)
        pairs, allowed = self._ranges
        np.maximum.at(ratios, pairs, cycles[self.batch.members[pairs]] / allowed / loads.aim)
        return ratios

    def checks(self, laps: Laps, shared: Mapping[str, float]) -> Iterator[tuple[int, Check]]:
        """By member. `shared` has the joints with a layout; any other asks the least that a layout would."""
        sizes = np.array([shared.get(hold.joint, hold.stock[0]) for _, hold in self.lapped])
        yield from laps.checks(self.batch, self.lapped, sizes)
        for pair, hold in self.ends:
            if hold.fatigue and hold.joint not in shared:
                member = int(self.batch.members[pair])
                if check := laps.loads.fatigue_check(member, hold.fatigue, hold.joint):
                    yield member, check

    def limits(self, laps: Laps) -> Iterator[tuple[Held, float]]:
        """The lapped ends that some size in stock is too large for, and the largest that is not; else 0."""
        ends = [each for each in self.lapped for _ in each.hold.stock]
        sizes = np.array([size for each in self.lapped for size in each.hold.stock])
        passes = iter(laps.ratios(self.batch, ends, sizes) <= PASS_LIMIT)
        for held in self.lapped:
            passing = [size for size in held.hold.stock if next(passes)]
            if len(passing) < len(held.hold.stock):
                yield held, max(passing, default=0.0)

    @cached_property
    def _ranges(self) -> tuple[Indices, Array]:
        """The pair of each end that is checked for fatigue, and the range of force that it may take."""
        details = [(pair, hold.fatigue) for pair, hold in self.ends if hold.fatigue]
        allowed = np.array([each.allowed.value * each.area for _, each in details])
        return np.array([pair for pair, _ in details], dtype=int), allowed
