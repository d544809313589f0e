"""What all bolted joints share."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.bolts import long_grip
from sizer.codes.citation import in_turn
from sizer.codes.joint_protocol import Bolt, Spacing
from sizer.model import Strength, Term

DENSITY = 7.85e-6  # of bolts and weld metal


def bolt_mass(diameter: Numbers, grip: Numbers) -> Numbers:
    """Head, nut, washer and the thread beyond the grip weigh as much as 5.5 diameters of shank."""
    return DENSITY * np.pi / 4 * diameter**2 * (grip + 5.5 * diameter)


def weld_mass(size: Numbers, length: Numbers) -> Numbers:
    return DENSITY * size**2 / 2 * length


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
