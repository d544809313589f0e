"""The `[shop]` table: what a workshop asks of a truss with joints."""

from dataclasses import dataclass, fields
from math import inf
from typing import Any


@dataclass(frozen=True)
class Shop:
    """A rule holds where it is true, and a length where it is finite."""

    one_bolt: bool = True
    slip_throughout: bool = True
    standard_gauges: bool = True
    wrench_room: bool = True
    round_plates: bool = True
    mirror: bool = True
    merge_plates: bool = True
    fit_gap: bool = True
    no_overlap: bool = True
    heels: bool = True
    hand_holes: bool = True
    full_splices: bool = True
    filler: float = 20.0  # the thickest
    bar_length: float | None = None  # None: by the section's family
    truck_length: float = 12000.0


_LIFTED: dict[str, Any] = {each.name: False if each.default is True else inf for each in fields(Shop)}
NO_SHOP_RULES = Shop(**_LIFTED)
