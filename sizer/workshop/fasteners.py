"""The bolts and anchors to buy, and the joints' welds and other parts."""

from dataclasses import dataclass, field
from math import ceil

from sizer.connections.parts.bolts import rounded_up
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.result.plates import is_marked
from sizer.model import Piece
from sizer.units import LENGTHS
from sizer.workshop.profiles import is_cleat

SPARE = 0.05
WASHER = 4.0  # thick
NUT = 1.3  # diameters, with three threads that stand proud


@dataclass
class Lot:
    """Like parts of all joints, of which `piece` is the first."""

    piece: Piece
    length: float  # of one. A bolt's is under its head
    count: float = 0.0
    mass: float = 0.0  # of them all
    grips: set[float] = field(default_factory=set)
    joints: dict[str, None] = field(default_factory=dict)

    @property
    def is_bolt(self) -> bool:
        return self.piece.kind in ("bolt", "anchor")

    @property
    def spare(self) -> int:
        """Anchors are made to order."""
        return ceil(SPARE * self.count - 1e-9) * (self.piece.kind == "bolt")

    @property
    def to_buy(self) -> int:
        return ceil(self.count - 1e-9) + self.spare

    @property
    def nuts(self) -> int:
        return self.to_buy * _nuts(self.piece)

    @property
    def washers(self) -> int:
        return self.to_buy * _washers(self.piece)


def lots(found: Assessment) -> list[Lot]:
    """All that the joints have but for their plates and cleats, bolts first."""
    alike: dict[tuple[object, ...], Lot] = {}
    for name, joint in found.connections.items():
        for piece in joint.items:
            if is_marked(piece) or is_cleat(piece) or not (piece.count or piece.mass):
                continue
            length = bolt_length(piece) if piece.grip else round(float(piece.length / (piece.count or 1)), 1)
            what = piece.size if piece.size and piece.kind in ("bolt", "anchor") else piece.description
            key = piece.kind, what, piece.material, length, piece.pretensioned, piece.on_site
            lot = alike.setdefault(key, Lot(piece, length))
            lot.count += joint.count * float(piece.count)
            lot.mass += joint.count * float(piece.mass)
            lot.grips.add(float(piece.grip))
            lot.joints[name] = None
    return sorted(
        alike.values(), key=lambda lot: (not lot.is_bolt, lot.piece.kind, lot.piece.size, lot.length)
    )


def bolt_length(bolt: Piece) -> float:
    """The grip, washers and nuts, up to the next 5 mm, or for a bolt in inches to the next quarter inch."""
    step = 5.0 if bolt.size == round(float(bolt.size)) else LENGTHS["in"] / 4
    return float(rounded_up(bolt.grip + WASHER * _washers(bolt) + NUT * bolt.size * _nuts(bolt), step))


def _nuts(bolt: Piece) -> int:
    """An anchor has one under its foot as well."""
    return 2 if bolt.kind == "anchor" else 1


def _washers(bolt: Piece) -> int:
    """One under the nut, and one under the head of a bolt that is pretensioned."""
    return 2 if bolt.kind == "bolt" and bolt.pretensioned else 1
