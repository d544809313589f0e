"""The few layouts of an end that may be its cheapest, whatever its share of the gussets."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Numbers
from sizer.connections.gusset.end import End
from sizer.connections.gusset.fan import Fan


class Front(NamedTuple):
    """Layouts, each on one plate."""

    plate: Indices
    price: Array  # of all but the gussets
    lap: Array
    low: Numbers  # the gusset's two edges under the member
    high: Array
    packing: Array  # the price of each mm of filler


class Fronts:
    """Those of several sections for one end, in one table."""

    def __init__(self, fronts: Sequence[Front]) -> None:
        plate, price, lap, low, high, _ = zip(*fronts, strict=True)
        self.count, self.owner = len(fronts), np.repeat(np.arange(len(fronts)), list(map(len, plate)))
        self.plate, self.price, self.lap, self.high = map(np.concatenate, (plate, price, lap, high))
        self.low = np.array(low)[self.owner]

    def costs(self, fan: Fan, slot: int, setbacks: Array, end: End) -> Array:
        """[layout]: with its share of the gussets. `setbacks` go by section, and `end` is any of them."""
        plates = np.array(fan.node.joint.thicknesses)[self.plate]
        band = self.low, self.high
        return np.asarray(self.price + fan.price(end, slot, setbacks[self.owner], self.lap, band, plates))

    def least(self, fan: Fan, slot: int, setbacks: Array, end: End) -> Array:
        """[section, plate]: the least of those."""
        table = np.full((self.count, len(fan.node.joint.thicknesses)), np.inf)
        np.minimum.at(table, (self.owner, self.plate), self.costs(fan, slot, setbacks, end))
        return table
