"""What a design is made of, and what each piece counts for in the sum that `size` minimises."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from sizer.arrays import Numbers

PieceKind = Literal["profile", "fitting", "plate", "angle", "bolt", "anchor", "weld"]


Point = tuple[float, float]


class Pattern(NamedTuple):
    """A flat plate as it is cut and drilled, in mm. Its outline runs anticlockwise."""

    outline: tuple[Point, ...]
    holes: tuple[tuple[float, float, float], ...] = ()  # centre and diameter
    axes: tuple[tuple[Point, Point], ...] = ()  # of the members, from the work point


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
    size: Numbers = 0.0  # a bolt's diameter, a plate's thickness or a fillet's leg
    surface: Numbers = 0.0  # mm² to paint, of them all
    cut: Numbers = 0.0  # mm² of the faces that are cut: a plate's perimeter times its thickness, of them all
    grip: Numbers = 0.0  # of one bolt: the steel that is drilled for it
    pretensioned: bool = False
    pattern: Pattern | None = None  # of each plate, where a result shows it
    welded: bool = False  # a profile that is built up: `count` and `cut` are then its plates'
    weld: Numbers = 0.0  # kg of a built-up's seams or a stitch's fillets, which `mass` leaves out
    on_site: bool = False  # of a weld


class SetUp(NamedTuple):
    """What is paid once in a job, for each different one. The plates are those of the joints."""

    section: float = 0.0  # by its name, as `Variety` counts them
    plate_thickness: float = 0.0
    plate_shape: float = 0.0  # by `blank_of`


class Prices(Protocol):
    """An objective. But for its set-up a price adds up: more of a piece costs more in proportion."""

    @property
    def set_up(self) -> SetUp: ...

    @property
    def least_for_a_kg(self) -> float:
        """No piece on offer costs less than this times its mass. Above 0, it turns a price into a weight."""

    def of(self, piece: Piece) -> Numbers: ...


@dataclass(frozen=True)
class ByMass:
    least_for_a_kg = 1.0
    set_up = SetUp()

    def of(self, piece: Piece) -> Numbers:
        return piece.mass
