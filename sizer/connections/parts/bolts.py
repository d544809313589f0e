"""What all bolted joints share."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.bolts import long_grip
from sizer.codes.citation import in_turn
from sizer.codes.joint_protocol import Bolt, Spacing
from sizer.model import Material, Piece, Strength, Term

DENSITY = 7.85e-6  # of bolts and weld metal
# By diameter, from a bolt's centre to a face: the room for a socket. AISC Manual part 7, recalled.
_SOCKETS = {12: 20.0, 16: 25.0, 20: 32.0, 22: 35.0, 24: 37.0, 27: 40.0, 30: 43.0, 36: 51.0}


def bolt_mass(diameter: Numbers, grip: Numbers) -> Numbers:
    """Head, nut, washer and the thread beyond the grip weigh as much as 5.5 diameters of shank."""
    return DENSITY * np.pi / 4 * diameter**2 * (grip + 5.5 * diameter)


def weld_mass(size: Numbers, length: Numbers) -> Numbers:
    return DENSITY * size**2 / 2 * length


def bolt_piece(bolt: Bolt, count: Numbers, grip: Numbers, pretensioned: bool) -> Piece:
    """Undescribed, as are the next two."""
    mass = count * bolt_mass(bolt.diameter, grip)
    return Piece(
        "bolt", "", count, mass, 0.0, bolt.grade, size=bolt.diameter, grip=grip, pretensioned=pretensioned
    )


def weld_piece(count: Numbers, size: Numbers, length: Numbers) -> Piece:
    return Piece("weld", "", count, count * weld_mass(size, length), count * length, size=size)


def plate_piece(
    steel: Material, count: Numbers, length: Numbers, width: Numbers, thickness: Numbers, painted: bool = True
) -> Piece:
    """Rectangles."""
    area, cut = count * length * width, count * 2 * (length + width) * thickness
    mass = area * thickness * steel.density
    return Piece(
        "plate", "", count, mass, 0.0, steel.name, size=thickness, surface=2 * area * painted, cut=cut
    )


def socket_room(diameter: float) -> float:
    return float(np.interp(diameter, list(_SOCKETS), list(_SOCKETS.values())) * max(diameter / 36, 1.0))


def from_face(diameter: float, root: Numbers, least_edge: float, socket: bool) -> Numbers:
    """The washer must clear the fillet, and a plate that ends at the face needs its edge distance."""
    return np.maximum(root + 0.9 * diameter, max(least_edge, socket * socket_room(diameter)))


def rounded_up(length: Numbers, step: float = 5.0) -> Numbers:
    return np.ceil(length / step - 1e-9) * step


def usual_spacing(diameter: float, least: Spacing) -> tuple[float, float]:
    """The pitch and the end distance that a shop would use."""
    pitch, distance = max(3 * diameter, least.least_pitch), max(1.5 * diameter, least.least_edge)
    return float(rounded_up(pitch)), float(rounded_up(distance))


def through_grip(strength: Strength, bolt: Bolt, grip: Numbers) -> Strength:
    """A bolt's strength in shear or tension, where it clamps this thickness of steel."""
    share = long_grip(bolt, grip)
    return strength if np.all(share == 1) else times(strength, strength.name, share, "βg")


def times(strength: Strength, name: str, count: Numbers, symbol: str = "n") -> Strength:
    """The strength of `count` like bolts, welds or plates, as the check `name`."""
    if not strength.terms and strength.clause == "":  # it has no working
        return Strength(name, "", strength.value * count, strength.quantity)
    formula, terms = strength.formula, (Term(symbol, count), *strength.terms)
    if np.ndim(formula) == 0:
        formula = in_turn("", f"{symbol} × [", formula, "]")
    return replace(strength, name=name, value=strength.value * count, formula=formula, terms=terms)
