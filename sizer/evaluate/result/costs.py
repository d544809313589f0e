"""A design's cost or carbon, line by line: for the result's items, and for the bill of quantities."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sizer.arrays import Numbers
from sizer.evaluate.assessment import Assessment
from sizer.messages import Message
from sizer.model import Piece
from sizer.model.prices import SetUp
from sizer.model.tariffs import Tariff

# In the order of a bill, each with the unit of its quantity.
ITEMS = {
    "steel": "kg",
    "plate": "kg",
    "bolt": "piece",
    "anchor": "piece",
    "cut": "piece",
    "plate_cutting": "mm2",
    "drilling": "mm",
    "weld": "kg",
    "seam": "kg",
    "handling": "piece",
    "assembly": "kg",
    "paint": "mm2",
    "section": "piece",
    "plate_thickness": "piece",
    "plate_shape": "piece",
    "erection": "kg",
}


class PricedLine(NamedTuple):
    item: str  # of `ITEMS`
    what: str  # a section, a plate's thickness, a bolt or a fillet; "" for all that is left of the item
    unit: str  # kg, piece, mm or mm2
    quantity: float  # net
    amount: float  # with waste, and before tax


def priced_lines(found: Assessment, tariff: Tariff) -> list[PricedLine]:
    """Their amounts sum to the design's price by this tariff."""
    sums: dict[tuple[str, str, str], list[float]] = defaultdict(lambda: [0.0, 0.0])
    for item, what, unit, quantity, amount in (*_members(found, tariff), *_joints(found, tariff)):
        line = sums[item, what, unit]
        line[:] = line[0] + quantity, line[1] + amount
    lines = [PricedLine(*key, *figures) for key, figures in sums.items() if any(figures)]
    for item, count, price in zip(SetUp._fields, found.set_ups, tariff.set_up, strict=True):
        lines += [PricedLine(item, "", "piece", count, count * price)] * bool(count and price)
    return sorted(lines, key=lambda line: (list(ITEMS).index(line.item), -line.amount))


def _members(found: Assessment, tariff: Tariff) -> Iterator[PricedLine]:
    for batch in found.sized.batches:
        count = found.structure.count[batch.members]
        for piece in batch.pieces():
            profile = piece.kind == "profile"
            kinds, places = np.unique(batch.sections.name if profile else piece.size, return_inverse=True)
            names = [each if profile else _plate(each) for each in kinds.tolist()]
            for item, *figures in tariff.charges(piece):
                quantities, amounts = (np.bincount(places, count * each).tolist() for each in figures)
                for name, quantity, amount in zip(names, quantities, amounts, strict=True):
                    yield PricedLine(item, name * (item in ("steel", "plate")), ITEMS[item], quantity, amount)


def _joints(found: Assessment, tariff: Tariff) -> Iterator[PricedLine]:
    for joint in found.connections.values():
        for piece in joint.items:
            for item, quantity, amount in tariff.charges(piece):
                unit = "mm" if piece.kind == item == "weld" else ITEMS[item]
                figures = joint.count * float(quantity), joint.count * float(amount)
                yield PricedLine(item, _what(item, piece), unit, *figures)


def _what(item: str, piece: Piece) -> str:
    if item not in ("steel", "plate", piece.kind):
        return ""
    if piece.kind == "bolt":
        name = f"M{piece.size:g} {piece.material}"
        return Message("{bolt}, pretensioned", bolt=name) if piece.pretensioned else name
    if piece.kind == "weld" and not piece.on_site:
        return Message("fillet {size}", size=f"{piece.size:g}")
    return _plate(piece.size) if piece.kind == "plate" else piece.description


def _plate(thickness: Numbers) -> str:
    return f"PL {thickness:g}"
