"""What a design is made of, and what each piece counts for in the sum that `size` minimises."""

from dataclasses import dataclass
from typing import Literal, Protocol

from sizer.arrays import Numbers

PieceKind = Literal["profile", "fitting", "plate", "angle", "bolt", "anchor", "weld"]


@dataclass(frozen=True)
class Piece:
    """`count` like pieces, with the mass (kg) and length (mm) of them all. In a search these are arrays."""

    kind: PieceKind
    description: str
    count: Numbers  # 0 where they are not counted
    mass: Numbers
    length: Numbers = 0.0
    material: str = ""
    family: str = ""  # of a profile


class Prices(Protocol):
    """An objective. A price adds up: more of a piece costs more in proportion."""

    @property
    def least_for_a_kg(self) -> float:
        """Above 0, and no piece costs less than this times its mass. Bounds turn price into weight by it."""

    def of(self, piece: Piece) -> Numbers: ...


@dataclass(frozen=True)
class ByMass:
    least_for_a_kg = 1.0

    def of(self, piece: Piece) -> Numbers:
        return piece.mass
